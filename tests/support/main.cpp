#include <cstdlib>
#include <string>
#include <vector>

#include <gtest/gtest.h>
#include <unistd.h>

namespace {

/// A setting such as RAGNO_PROXY or RAGNO_CONFIG could lead a test's crawl off this machine.
void unset_settings() {
  std::vector<std::string> variables;
  for (char** entry = environ; *entry != nullptr; ++entry) variables.emplace_back(*entry);
  for (const std::string& variable : variables) {
    if (variable.starts_with("RAGNO_")) ::unsetenv(variable.substr(0, variable.find('=')).c_str());
  }
}

}  // namespace

int main(int argc, char** argv) {
  unset_settings();
  ::setenv("RC_PARAMS", "seed=1 max_success=300", 0);  // Property tests are the same on every run.
  testing::InitGoogleTest(&argc, argv);
  return RUN_ALL_TESTS();
}
