#include <boost/crc.hpp>
#include <fmt/format.h>

#include "tests/cluster/rig.hpp"

namespace ragno::test {
namespace {

using Json = nlohmann::json;

TEST(Broker, AnUnusableBrokerGetsAClearMessage) {
  const MockSite site({{"/", page("a")}});
  Nats nats(Strings{});
  const Shards shards(nats, site.url(), 1);
  expect_exit(run(shards.crawl_command(0)), 1, "--jetstream");
  nats.kill();
  const Outcome outcome = run(shards.crawl_command(0) + Strings{"--nats", nats.url("nats://ann:hunter2@")});
  expect_exit(outcome, 1, "cannot connect to the broker at " + nats.url());
  EXPECT_THAT(outcome.err, testing::Not(HasSubstr("hunter2")));
  expect_exit(run({"ragno", "crawl", site.url(), "--shard", "0/1", "--db", new_path()}), 2, "go together");
  EXPECT_THAT(site.hits(), IsEmpty());
}

TEST(Broker, TakesCredentialsAndTls) {
  const std::string key = new_path();
  const std::string certificate = new_path();
  make_certificate(key, certificate, "IP:127.0.0.1,DNS:localhost");
  const Nats nats({"--jetstream", "--user", "ann", "--pass", "hunter2", "--tlsverify", "--tlscert",
                   certificate, "--tlskey", key, "--tlscacert", certificate});
  const MockSite site({{"/", page("a")}});
  const Shards shards(nats, site.url(), 1);
  const auto crawl = [&](std::string_view prefix, const Strings& flags) {
    return run(shards.crawl_command(0) + Strings{"--nats", nats.url(prefix, "localhost")} + flags);
  };
  const Strings client_certificate{"--nats-cert", certificate, "--nats-key", key};
  const Strings all = client_certificate + Strings{"--nats-ca", certificate};
  expect_exit(crawl("tls://ann:hunter2@", client_certificate), 1, "--nats-ca");
  expect_exit(crawl("tls://ann:wrong@", all), 1, "credentials");
  expect_exit(crawl("tls://ann:hunter2@", {"--nats-ca", new_path()}), 2, "cannot read");
  expect_success(crawl("tls://ann:hunter2@", all));
  EXPECT_THAT(contents_of(shards.path_of(0)), testing::Not(HasSubstr("hunter2")));
}

/// Encodes the bytes without padding. `base` is one of basenc's flags.
std::string encoded(std::string_view bytes, const char* base) {
  return std::string(trim(run({"basenc", base, "--wrap=0", saved(bytes)}).out, "="));
}

/// An Ed25519 key of an operator, an account or a user, in the forms that NATS writes.
class Nkey {
 public:
  explicit Nkey(char role) : role_(role - 'A') {
    expect_success(run({"openssl", "genpkey", "-algorithm", "ed25519", "-out", file_}));
  }

  std::string name() const { return encode_key({static_cast<char>(role_ << 3)}, {"-pubout"}); }
  std::string seed() const {
    return encode_key({static_cast<char>(('S' - 'A') << 3 | role_ >> 2), static_cast<char>(role_ << 6)}, {});
  }

  std::string token_for(const Nkey& subject, Json claims) const {
    claims["version"] = 2;
    const Json payload{{"iss", name()}, {"sub", subject.name()}, {"nats", claims}};
    const std::string text = encoded(R"({"typ":"JWT","alg":"ed25519-nkey"})", "--base64url") + '.' +
                             encoded(payload.dump(), "--base64url");
    const Outcome signature =
        run({"openssl", "pkeyutl", "-sign", "-rawin", "-inkey", file_, "-in", saved(text)});
    return text + '.' + encoded(signature.out, "--base64url");
  }

 private:
  std::string encode_key(std::string bytes, const Strings& flags) const {
    const std::string der = run(Strings{"openssl", "pkey", "-in", file_, "-outform", "DER"} + flags).out;
    bytes += der.substr(der.size() - 32);
    const auto check = boost::crc<16, 0x1021, 0, 0, false, false>(bytes.data(), bytes.size());
    return encoded(bytes + static_cast<char>(check) + static_cast<char>(check >> 8), "--base32");
  }

  int role_;
  std::string file_ = new_path();
};

std::string credentials_from(const Nkey& account) {
  const Nkey user('U');
  return fmt::format(
      "-----BEGIN NATS USER JWT-----\n{}\n------END NATS USER JWT------\n\n"
      "-----BEGIN USER NKEY SEED-----\n{}\n------END USER NKEY SEED------\n",
      account.token_for(user, {{"type", "user"}, {"subs", -1}, {"data", -1}, {"payload", -1}}), user.seed());
}

TEST(Broker, TakesACredentialsFile) {
  const Nkey owner('O');
  const Nkey system('A');
  const Nkey account('A');
  Json limits;
  for (const char* limit : {"subs", "data", "payload", "conn", "imports", "exports"}) limits[limit] = -1;
  const std::string system_token = owner.token_for(system, {{"type", "account"}, {"limits", limits}});
  for (const char* limit : {"mem_storage", "disk_storage", "streams", "consumer"}) limits[limit] = -1;
  const std::string settings = fmt::format(
      "operator: {}\nsystem_account: {}\nresolver: MEMORY\nresolver_preload: {{ {}: {}, {}: {} }}\n",
      owner.token_for(owner, {{"type", "operator"}}), system.name(), system.name(), system_token,
      account.name(), owner.token_for(account, {{"type", "account"}, {"limits", limits}}));
  const Nats nats({"--jetstream", "--config", saved(settings)});
  const MockSite site({{"/", page("a")}});
  const Shards shards(nats, site.url(), 1);
  const auto crawl = [&](const std::string& credentials) {
    return run(shards.crawl_command(0) + Strings{"--nats-creds", saved(credentials)});
  };
  expect_exit(run(shards.crawl_command(0)), 1, "--nats-creds");
  expect_exit(crawl(credentials_from(Nkey('A'))), 1, "--nats-creds");
  expect_exit(crawl("no credentials"), 2, "--nats-creds");

  const std::string credentials = credentials_from(account);
  expect_all_done(crawl(credentials));
  std::string from_notepad = "\xEF\xBB\xBF";
  for (const std::string_view line : split(credentials, "\n")) from_notepad.append(line) += "\r\n";
  expect_all_done(crawl(from_notepad));
  expect_all_done(crawl(as_utf16(credentials)));
}

}  // namespace
}  // namespace ragno::test
