#include "cli/stages/crawl_job.hpp"
#include "crawler/extract/selector.hpp"

namespace ragno {
namespace {

constexpr std::array<std::string_view, 4> kScopeNames{"host", "prefix", "domain", "any"};
constexpr std::array<std::string_view, 3> kRenderModeNames{"auto", "always", "never"};

auto positive(auto parse) {
  return [parse](std::string_view given) {
    const auto value = parse(given);
    if (value == decltype(value){}) throw InputError("it must be above zero");
    return value;
  };
}

void add_patterns(OptionList& options, std::string name, std::optional<std::vector<std::string>>& patterns,
                  std::string help) {
  const auto add = [&patterns](const std::string& pattern) {
    (patterns ? *patterns : patterns.emplace()).push_back(pattern);
  };
  options.add(std::move(name), "GLOB", std::move(help), add).repeats = true;
}

}  // namespace

void CrawlJob::declare(OptionList& options) {
  options.section("crawl");
  declare_scope(options);
  declare_owner_options(options);
  declare_rendering(options);
  declare_limits(options);
  declare_requests(options);
}

void CrawlJob::declare_scope(OptionList& options) {
  options.group("What to crawl");
  seeds_.declare(options);

  ScopeOptions& scope = options_.scope;
  options.choice<ScopeKind>("scope", scope.kind, kScopeNames,
                            "How far from the seeds to go (default: host). Remembered");
  add_patterns(options, "include", scope.include,
               "Fetch only URLs or paths that match. Remembered; '' clears");
  add_patterns(options, "exclude", scope.exclude,
               "Never fetch URLs or paths that match. Remembered; '' clears");
  add_patterns(options, "allow-trap", scope.allowed_traps,
               "Crawl matching URLs even if they look like a trap. Remembered; '' clears");
  const auto parse_depth = [](std::string_view given) {
    const auto depth = given == "none" ? ScopeOptions::kAnyDepth : to_number<int>(given);
    if (!depth || *depth < 0) throw InputError("'{}' is not a whole number, or 'none'", given);
    return *depth;
  };
  options.parsed("max-depth", "N", scope.max_depth, parse_depth,
                 "Clicks from a seed. Remembered; 'none' clears");
  options.flag("allow-private", options_.allow_private, "Let pages lead to loopback and private addresses");
}

void CrawlJob::declare_owner_options(OptionList& options) {
  options.group("For a site's owner");
  ScopeOptions& scope = options_.scope;
  const auto add_checked = [&](std::string name, std::string value, auto& list, auto check,
                               std::string help) {
    const auto add = [&list, check](const std::string& given) {
      if (!given.empty()) check(given);
      (list ? *list : list.emplace()).emplace_back(trim(given, " ,"));
    };
    options.add(std::move(name), std::move(value), std::move(help), add).repeats = true;
  };
  const auto check_ignorable = [](std::string_view given) {
    if (std::ranges::count(ScopeOptions::kIgnorable, given) == 0)
      throw InputError("'{}' is not one of noindex, nofollow, robots-txt", given);
  };
  const auto check_selector = [](std::string_view given) { [[maybe_unused]] const Selector readable(given); };
  add_checked("ignore", "noindex|nofollow|robots-txt", scope.ignored, check_ignorable,
              "For a site's owner, on the seeds' origins only. Remembered; '' forgets");
  add_checked("content", "SELECTOR", scope.content_selectors, check_selector,
              "Where a page's own text is, in CSS. Remembered; '' forgets");
  add_checked("drop", "SELECTOR", scope.drop_selectors, check_selector,
              "What is never a page's text. Remembered; '' forgets");
}

void CrawlJob::declare_rendering(OptionList& options) {
  options.group("JavaScript");
  RenderOptions& render = options_.render;
  options.choice<RenderMode>(
      "render", render.mode, kRenderModeNames,
      "Run pages in Chromium: those that are empty without it (the default), all, or none. Remembered");
  options.add("browser", "PATH", "The Chromium to use (default: the first on PATH). Remembered; '' forgets",
              [&render](const std::string& given) { render.browser = given; });
  options.add("no-browser-sandbox", "",
              "Run it without its sandbox, as a container may need. For sites that you trust",
              [&render](const std::string& given) { render.has_sandbox = !parse_switch(given); });
}

void CrawlJob::declare_limits(OptionList& options) {
  options.group("Limits and politeness");
  options.number<std::size_t>("max-pages", options_.max_pages, {1},
                              "Stop when the database holds this many pages");
  options.parsed("max-time", "D", options_.max_time, positive(parse_duration),
                 "Stop after this long, such as 15m");
  options.parsed(
      "delay", "D", options_.politeness.delay, parse_duration,
      "Between requests to one host (default: twice its response time, at least 100ms; loopback 0)");
  options.number<int>("per-host", options_.politeness.per_host, {1, 10'000},
                      "Requests in flight to one host (default: 2; loopback 8)");
  options.number<std::size_t>("concurrency", options_.fetch.concurrency, {1, 100'000},
                              "Requests in flight over all hosts (default: 1024)");
  options.parsed("max-rate", "SIZE", options_.fetch.max_rate, parse_size,
                 "Download at most this much a second");
  options.parsed("max-size", "SIZE", options_.max_size, positive(parse_size),
                 "Largest document, after decompression (default: 32MB)");
  options.parsed("timeout", "D", options_.fetch.timeout, positive(parse_duration),
                 "For a whole request (default: 30s)");
  options.number<int>("retries", options_.retries, {0, 100}, "After a transient failure (default: 3)");
  options.flag("checkpoints", takes_checkpoints_,
               "Index and rank a first crawl while it runs, as --serve does");

  options.group("Revisits");
  options.flag("refresh", options_.revisit.refresh_all, "Revisit everything now, due or not");
  options.flag("accept-loss", options_.accept_loss, "Let this crawl remove most of a host's pages");
  options.parsed("min-revisit", "D", options_.revisit.min_interval, parse_duration,
                 "Shortest time between visits to a page (default: 1h)");
  options.parsed("max-revisit", "D", options_.revisit.max_interval, parse_duration,
                 "Longest time between visits to a page (default: 30d)");
}

void CrawlJob::declare_requests(OptionList& options) {
  options.group("Requests");
  FetchOptions& fetch = options_.fetch;
  options.text("user-agent", "TEXT", fetch.user_agent,
               "The User-Agent header (default: " + fetch.user_agent + ")");
  options.list("header", "'NAME: VALUE'", fetch.headers, "Sent to the seeds' origins only, and never stored");
  options.text("auth", "USER:PASSWORD", fetch.credentials,
               "Basic authentication, likewise. RAGNO_AUTH keeps it off the command line");
  options.text("cookies", "FILE", fetch.cookie_file, "A cookies.txt, likewise");
  options.text("proxy", "URL", fetch.proxy, "An HTTP or SOCKS proxy. None is taken from the environment");
  options.text("ca-file", "FILE", fetch.ca_file, "Certificates to trust in addition to the system's");
}

void CrawlJob::declare_cluster(OptionList& options) {
  const auto parse_name = [](const std::string& given) {
    const auto is_allowed = [](char c) { return is_alnum(c) || c == '-' || c == '_'; };
    if (given.empty() || given.size() > 64 || !std::ranges::all_of(given, is_allowed))
      throw InputError("a name has up to 64 ASCII letters, digits, - and _");
    return given;
  };
  options.section("cluster");
  options.parsed("shard", "K/N", shard_, Shard::parse, "Crawl the hosts of shard K, from 0, of N in all");
  options.text("nats", "URL", broker_.urls,
               "The shards' broker: nats://HOST:PORT or tls://..., with USER:PASSWORD@ or TOKEN@");
  options.parsed("cluster", "NAME", broker_.cluster, parse_name,
                 "Separates crawls that share a broker (default: main)");
  options.text("nats-creds", "FILE", broker_.credentials_file, "A NATS credentials file");
  options.text("nats-ca", "FILE", broker_.ca_file, "The certificates to trust for the broker");
  options.text("nats-cert", "FILE", broker_.certificate_file, "This shard's own certificate");
  options.text("nats-key", "FILE", broker_.key_file, "Its private key");
}

}  // namespace ragno
