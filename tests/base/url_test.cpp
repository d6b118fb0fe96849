#include "base/url.hpp"

#include <gmock/gmock.h>
#include <nlohmann/json.hpp>
#include <rapidcheck/gtest.h>

#include "base/error.hpp"
#include "base/strings.hpp"
#include "base/url_host.hpp"
#include "tests/support/files.hpp"

namespace ragno::test {
namespace {

std::string text_of(const std::optional<Url>& url) { return url ? url->text() : "invalid"; }

std::string resolved(std::string_view reference, Encoding encoding = Encoding::utf8()) {
  return text_of(Url::from_user("http://a.test/b/c?q#f").resolve(reference, encoding));
}

TEST(Url, ResolvesReferencesAsBrowsersDo) {
  EXPECT_EQ(resolved(""), "http://a.test/b/c?q");
  EXPECT_EQ(resolved("#x"), "http://a.test/b/c?q#x");
  EXPECT_EQ(resolved("?x"), "http://a.test/b/c?x");
  EXPECT_EQ(resolved("d/./e/../f"), "http://a.test/b/d/f");
  EXPECT_EQ(resolved("../../../%2E%2e/x/.."), "http://a.test/");
  EXPECT_EQ(resolved("  \\\\B.TEST:80\\x\n y\t "), "http://b.test/x%20y");
  EXPECT_EQ(resolved("http:d"), "http://a.test/b/d");
  EXPECT_EQ(resolved("https:d.test"), "https://d.test/");
  EXPECT_EQ(resolved("/a%2Fb?x=1%262&y=%u011f"), "http://a.test/a%2Fb?x=1%262&y=%u011f");
  EXPECT_EQ(resolved("/città"), "http://a.test/citt%C3%A0");
  for (const char* other : {"mailto:a@b.test", "javascript:go()", "http://", "//a b/", "//a.test:65536/"})
    EXPECT_EQ(resolved(other), "invalid");
}

TEST(Url, EncodesOnlyTheQueryInThePagesEncoding) {
  EXPECT_EQ(resolved("/山?q=山", *Encoding::labelled("gb2312")), "http://a.test/%E5%B1%B1?q=%C9%BD");
  EXPECT_EQ(resolved("?q=山", Encoding::windows1252()), "http://a.test/b/c?q=%26%2323665%3B");
}

TEST(Url, CanonicalisesHosts) {
  EXPECT_EQ(parse_host("Bücher.TEST"), "xn--bcher-kva.test");
  EXPECT_EQ(parse_host("0x7f.1"), "127.0.0.1");
  EXPECT_EQ(parse_host("2130706433"), "127.0.0.1");
  EXPECT_EQ(parse_host("[0:0:0:0:0:FFFF:127.0.0.1]"), "[::ffff:7f00:1]");
  EXPECT_EQ(parse_host("1.2.3.256"), std::nullopt);
}

TEST(Url, BareDropsCredentialsAndFragment) {
  const Url url = Url::from_user("https://me:p%40ss@a.test:8443/d/p?q#f");
  EXPECT_EQ(url.credentials(), "me:p%40ss");
  EXPECT_EQ(url.bare().text(), "https://a.test:8443/d/p?q");
  EXPECT_EQ(url.bare().origin(), "https://a.test:8443");
  EXPECT_EQ(url.bare().directory(), "/d/");
}

TEST(Url, ReadsWhatPeopleType) {
  EXPECT_EQ(Url::from_user(" example.test ").text(), "https://example.test/");
  EXPECT_EQ(Url::from_user("localhost:8000/a?to=http://b").text(), "https://localhost:8000/a?to=http://b");
  for (const char* invalid :
       {"", "ftp://a.test", "./index.html", "/srv/www", "http:/a.test", "me@a.test", "two words"}) {
    EXPECT_THROW(Url::from_user(invalid), InputError) << invalid;
  }
  EXPECT_THAT(message_of([] { Url::from_user("http://me:secret@[bad/"); }),
              testing::Not(testing::HasSubstr("secret")));
}

RC_GTEST_PROP(Url, SerialisationRoundTrips, ()) {
  const auto pieces = rc::gen::element<std::string>("/", "\\", ".", "..", "%2e", "?", "#", "@", ":", " ", "é",
                                                    "a", "0x1", "[::1]", "%", "http:");
  std::string reference;
  for (const auto& piece : *rc::gen::container<std::vector<std::string>>(pieces)) reference += piece;
  const std::string text = resolved(reference);
  if (text != "invalid") RC_ASSERT(text_of(Url::parse(text)) == text);
}

/// Reads the cases in a file of the web platform tests. A lone surrogate becomes U+FFFD, as in a browser.
std::vector<nlohmann::json> web_platform_cases(const std::string& path) {
  std::string text = contents_of(path);
  const auto is_surrogate = [&](std::size_t at, std::string_view digits) {
    return to_lower(text.substr(at, 3)) == "\\ud" && contains(digits, to_lower(text[at + 3]));
  };
  for (std::size_t at = text.find("\\u"); at != kNotFound; at = text.find("\\u", at + 6)) {
    if (is_surrogate(at, "89ab") && is_surrogate(at + 6, "cdef")) {
      at += 6;
    } else if (is_surrogate(at, "89abcdef")) {
      text.replace(at, 6, "\\uFFFD");
    }
  }
  std::vector<nlohmann::json> cases = nlohmann::json::parse(text);
  std::erase_if(cases, [](const auto& entry) { return !entry.is_object(); });
  return cases;
}

TEST(UrlConformance, WebPlatformTests) {
  const std::string path = public_data("conformance/wpt-url/urltestdata.json");
  if (path.empty()) GTEST_SKIP() << "no conformance files";
  int http_cases = 0;
  for (const auto& entry : web_platform_cases(path)) {
    const std::string input = entry["input"];
    const auto base = entry["base"].is_null() ? std::nullopt : Url::parse(entry["base"].get<std::string>());
    const bool is_http =
        entry.value("href", "").starts_with("http:") || entry.value("href", "").starts_with("https:");
    EXPECT_EQ(text_of(base ? base->resolve(input) : Url::parse(input)),
              is_http ? entry["href"].get<std::string>() : "invalid")
        << entry;
    const bool fails_as_http = entry.contains("failure") && (starts_with_ignoring_case(input, "http") ||
                                                             (base && !contains(input, "://")));
    http_cases += is_http || fails_as_http ? 1 : 0;
  }
  fmt::print("{} http(s) cases\n", http_cases);
  EXPECT_GT(http_cases, 400);
}

TEST(UrlConformance, InternationalDomains) {
  const std::string path = public_data("conformance/wpt-url/toascii.json");
  if (path.empty()) GTEST_SKIP() << "no conformance files";
  const auto cases = web_platform_cases(path);
  for (const auto& entry : cases) {
    EXPECT_EQ(parse_host(entry["input"].get<std::string>()).value_or("invalid"),
              entry["output"].is_null() ? "invalid" : entry["output"].get<std::string>())
        << entry.dump(-1, ' ', true);
  }
  EXPECT_GE(cases.size(), 87U);
}

TEST(UrlConformance, QueryEncodings) {
  const std::string path = public_data("conformance/wpt-url/percent-encoding.json");
  if (path.empty()) GTEST_SKIP() << "no conformance files";
  int count = 0;
  for (const auto& entry : web_platform_cases(path)) {
    for (const auto& [label, output] : entry["output"].items()) {
      EXPECT_EQ(resolved("?" + entry["input"].get<std::string>(), *Encoding::labelled(label)),
                "http://a.test/b/c?" + output.get<std::string>())
          << label;
      ++count;
    }
  }
  EXPECT_GE(count, 16);
}

}  // namespace
}  // namespace ragno::test
