#pragma once

#include <nlohmann/json.hpp>

#include "tests/support/program.hpp"
#include "tests/support/test_crawl.hpp"

namespace ragno::test {

/// A fixture that runs the built program on a new database.
struct Cli : testing::Test {
  Strings command(Strings arguments) const {
    arguments.insert(arguments.begin(), {"ragno", "--db", db});
    return arguments;
  }

  Outcome ragno(Strings arguments) const { return run(command(std::move(arguments))); }

  nlohmann::json json(Strings arguments) const {
    arguments.emplace_back("--json");
    const Outcome outcome = ragno(std::move(arguments));
    EXPECT_EQ(outcome.status, 0) << outcome.err;
    return nlohmann::json::parse(outcome.out);
  }

  void expect_refusal(Strings arguments, int status, const std::string& cause) const {
    expect_exit(ragno(std::move(arguments)), status, cause);
  }

  std::string db = new_path(".db");
};

}  // namespace ragno::test
