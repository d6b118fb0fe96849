#include "tests/cluster/rig.hpp"

namespace ragno::test {
namespace {

Outcome crawl_with_broker_settings(const std::string& settings) {
  const Nats nats({"--jetstream", "--config", saved(settings)});
  const MockSite site({{"/", page("a")}});
  return run(Shards(nats, site.url(), 1).crawl_command(0));
}

std::string permitting(const std::string& subjects) {
  return "no_auth_user: ann\nauthorization { users: [{user: ann, password: x, permissions: {publish: [" +
         subjects + "], subscribe: [" + subjects + "]}}] }\n";
}

TEST(Broker, TheAdvisedPermissionsAreEnough) {
  expect_exit(crawl_with_broker_settings(permitting("'ragno.main.>', '$JS.>'")), 1,
              "ragno.main.>, $JS.> and _INBOX.>");
  expect_success(crawl_with_broker_settings(permitting("'ragno.main.>', '$JS.>', '_INBOX.>'")));
}

TEST(Broker, ALowMaxPayloadIsRefusedAtOnce) {
  expect_exit(crawl_with_broker_settings("max_payload: 64KB\n"), 1, "max_payload");
}

}  // namespace
}  // namespace ragno::test
