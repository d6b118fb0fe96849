#include "base/strings.hpp"
#include "crawler/policy/robots.hpp"
#include "tests/fuzz/fuzzing.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace ragno;
  const auto [path, text] = cut(test::as_text(data, size), '\n');
  const RobotsRules rules(text);
  test::require(rules.allows("/robots.txt") && rules.crawl_delay() >= Duration(0));
  if (!rules.allows(path)) test::require(contains(text, ':') || contains(text, ' ') || contains(text, '\t'));
  return 0;
}
