#include "crawler/render/resource_loader.hpp"

#include <algorithm>
#include <utility>

#include <nlohmann/json.hpp>

#include "base/base64.hpp"
#include "base/units.hpp"
#include "crawler/extract/content_encoding.hpp"
#include "crawler/limits.hpp"
#include "crawler/policy/machinery.hpp"
#include "crawler/render/devtools.hpp"

namespace ragno {
namespace {

constexpr std::size_t kMaxCachedResourceBytes = 96 * kMegabyte;

/// Calls `visit` with each field's name in lower case, and its value.
void for_each_field(const Headers& headers, const auto& visit) {
  for (const std::string_view line : split(headers.lines(), "\r\n")) {
    const auto [name, value] = cut(line, ':');
    visit(to_lower(name), trim(value));
  }
}

/// Keeps what the page's script has set. The fetcher has its own identity, cookies and encodings.
std::vector<std::string> forwarded_headers(const ResourceRequest& request) {
  std::vector<std::string> lines;
  for_each_field(request.headers, [&](const std::string& name, std::string_view value) {
    const bool is_set_by_browser =
        name.starts_with("sec-") || name.starts_with("if-") || name.starts_with("proxy-") ||
        contains(name, "method") ||
        is_one_of(name, {"host", "cookie", "user-agent", "accept-encoding", "accept-language",
                         "content-length", "connection", "range", "referer", "cache-control", "pragma"});
    if (!is_set_by_browser) lines.push_back(fmt::format("{}: {}", name, value));
  });
  return lines;
}

bool may_be_write(const ResourceRequest& request) {
  const std::string_view body = request.body;
  // GraphQL sends its reads and its writes alike by POST.
  const std::size_t mutation = body.find("mutation");
  const bool is_mutation =
      mutation != kNotFound && (mutation == 0 || body[mutation - 1] == '"' ||
                                body.substr(0, mutation).ends_with("\\n") || is_space(body[mutation - 1]));
  return !request.is_data() || is_mutation || contains(body, "_method=") ||
         contains(request.url, "_method=") || !request.headers.get("X-HTTP-Method-Override").empty();
}

/// Answers a CORS preflight, and allows all that it asks for. The request itself is judged when it comes.
Resource preflight_answer(const ResourceRequest& request) {
  return {
      fulfilment_of(204,
                    Headers(fmt::format("Access-Control-Allow-Origin: {}\r\nAccess-Control-Allow-Headers: "
                                        "{}\r\nAccess-Control-Allow-Credentials: true\r\n",
                                        request.headers.get("Origin"),
                                        request.headers.get("Access-Control-Request-Headers"))),
                    "")};
}

}  // namespace

std::string fulfilment_of(int status, const Headers& headers, std::string_view body) {
  auto fields = DevTools::Message::array();
  for_each_field(headers, [&](const std::string& name, std::string_view value) {
    if (is_one_of(name, {"content-type", "location", "last-modified", "link", "cache-control"}) ||
        name.starts_with("access-control-") || name.starts_with("x-"))
      fields.push_back({{"name", name}, {"value", value}});
  });
  return fmt::format(R"("responseCode":{},"responsePhrase":"Status","responseHeaders":{},"body":"{}")",
                     status, json_text_of(fields), to_base64(body));
}

std::string ResourceLoader::objection_to(const Url& page, const Url& url,
                                         const ResourceRequest& request) const {
  const bool is_own = url.origin() == page.origin();
  if (request.method != "GET" && (request.method != "POST" || !is_own || may_be_write(request)))
    return "a " + request.method + " may be a write";
  if (url.text().size() > limits::kMaxUrlLength) return std::string(reason::kUrlTooLong);
  if (request.is_data() && is_sign_out_url(url, crawl_scope_.scope().options().has_credentials))
    return "it signs out";
  if (!is_own && !has_consent_ && !crawl_scope_.allows_auxiliary_fetch(url))
    return "a private site's page uses another host only with --render auto";
  return {};
}

void ResourceLoader::load(const Url& page, const ResourceRequest& request, OnLoaded done) {
  const auto url = Url::parse(request.url);
  if (request.method == "OPTIONS") return done(preflight_answer(request));
  const bool is_needed =
      request.is_data() || is_one_of(request.type, {"Script", "Stylesheet"}) ||
      (request.type == "Other" && url && (url->path().ends_with("js") || url->path().ends_with(".wasm")));
  if (!url || !is_needed || !request.headers.get("Service-Worker").empty()) return done({});
  if (const std::string objection = objection_to(page, *url, request); !objection.empty())
    return done({.lack = url->bare().text() + ": " + objection});

  Request sent{.url = url->bare(),
               .max_size = max_size_,
               .headers = forwarded_headers(request),
               .is_anonymous = url->origin() != page.origin()};
  if (request.method == "POST") sent.post_body = request.body;
  if (request.is_data()) sent.timeout = limits::kMaxDataRequestTime;
  std::string key =
      fmt::format("{} {} {} ", request.method, sent.url.text(), sent.is_anonymous) + digest(request.body);
  for (const std::string& line : sent.headers) key += line;
  if (const auto cached = cache_.find(key); cached != cache_.end()) return done(cached->second);
  std::vector<OnLoaded>& waiting = loading_[key];
  waiting.push_back(std::move(done));
  if (waiting.size() > 1) return;
  const bool is_own = url->authority() == page.authority() || !crawl_scope_.scope().folders_at(*url).empty();
  fetcher_.fetch(std::move(sent),
                 [this, key, url = url->bare(), is_own, is_data = request.is_data()](Response response) {
                   Resource resource = resource_of(url, std::move(response), is_data);
                   resource.is_transient = resource.is_transient && is_own;
                   const auto all = loading_.extract(key);
                   for (const OnLoaded& each : all.mapped()) each(resource);
                   if (!resource.is_transient) remember(key, std::move(resource));
                 });
}

Resource ResourceLoader::resource_of(const Url& url, Response response, bool is_data) const {
  Resource resource{.is_transient = response.is_transient_failure(),
                    .has_timed_out = response.problem.reason == reason::kTimeout,
                    .is_data = is_data};
  const std::string body =
      decode_body(std::move(response.body), response.headers.get("Content-Encoding"), max_size_).bytes;
  if (body.size() > max_size_)
    response.problem = Problem(reason::kTooLarge, "over " + format_size(max_size_));
  if (response.problem || response.status >= 400)
    resource.lack = url.text() + ": " + response.failure().text();
  if (response.problem) return resource;
  Headers headers;
  // The browser then keeps a script in its compiled form, and does not ask for it again.
  if (!is_data && response.is_success()) headers.add_line("Cache-Control: max-age=86400\r\n");
  for (const std::string_view line : split(response.headers.lines(), "\r\n")) {
    if (!starts_with_ignoring_case(line, "Cache-Control")) headers.add_line(line);
  }
  resource.fulfilment = fulfilment_of(response.status, headers, body);
  return resource;
}

void ResourceLoader::remember(const std::string& key, Resource resource) {
  const auto size_of = [](const std::string& name, const Resource& it) {
    return name.size() + it.fulfilment.size() + it.lack.size();
  };
  cached_bytes_ += size_of(key, resource);
  cache_.emplace(key, std::move(resource));
  // A full cache first evicts the data, since most of that is for one page alone. If it is then still more
  // than half full, it evicts the scripts and style sheets too.
  for (const bool spares_scripts : {true, false}) {
    if (cached_bytes_ <= kMaxCachedResourceBytes / (spares_scripts ? 1 : 2)) return;
    std::erase_if(cache_, [&](const auto& entry) {
      if (spares_scripts && !entry.second.is_data) return false;
      cached_bytes_ -= size_of(entry.first, entry.second);
      return true;
    });
  }
}

}  // namespace ragno
