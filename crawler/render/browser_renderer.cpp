#include "crawler/render/browser_renderer.hpp"

#include <algorithm>
#include <deque>
#include <map>
#include <utility>
#include <vector>

#include <nlohmann/json.hpp>
#include <unistd.h>

#include "base/utf8.hpp"
#include "crawler/render/browser_process.hpp"
#include "crawler/render/devtools.hpp"
#include "crawler/render/resource_loader.hpp"
#include "crawler/render/tab.hpp"

namespace ragno {
namespace {

constexpr std::string_view kInstallAdvice =
    "no browser was found. Install the package chromium-headless-shell, or name a Chromium with --browser";

/// Returns the browser that the database names. A database may be someone else's, so a program whose name is
/// not that of a browser is ignored.
std::string remembered_browser(Database& db) {
  const std::string path = db.get_meta<std::string>("browser").value_or("");
  const std::string name = to_lower(path.substr(path.rfind('/') + 1));
  return std::ranges::any_of(split("chrom browser headless edge brave"),
                             [&](std::string_view it) { return contains(name, it); })
             ? path
             : "";
}

class BrowserRenderer final : public Renderer {
 public:
  struct Settings {
    RenderMode mode;
    std::string program;
    bool has_sandbox;
    std::size_t tabs;
    std::size_t max_size;
  };

  BrowserRenderer(EventLoop& loop, ResourceLoader loader, Settings settings)
      : Renderer(settings.mode, ""),
        loop_(loop),
        loader_(std::move(loader)),
        settings_(std::move(settings)) {}

  void render(RenderRequest request, OnRendered done) override {
    waiting_.push_back({std::move(request), std::move(done)});
    alarm_.set(Duration(0));
  }

 private:
  struct Job {
    RenderRequest request;
    OnRendered done;
    /// The browser died while this page was open, so the page is tried again on its own.
    bool is_suspect = false;
  };

  /// The members are destroyed from the last to the first, as they must be.
  struct Browser {
    explicit Browser(const Settings& settings) : process(settings.program, settings.has_sandbox) {}
    BrowserProcess process;
    std::optional<DevTools> devtools;
    std::vector<std::shared_ptr<Tab>> tabs;
    bool is_ready = false;
    bool has_closed = false;
  };

  void advance() {
    if (browser_ && browser_->has_closed) recover();
    if (!browser_ && !waiting_.empty() && is_available()) launch();
    while (!is_available() && !waiting_.empty())
      take_waiting().done({.problem = Problem(reason::kNotRendered, obstacle())});
    if (!browser_ || !browser_->is_ready) return;
    for (const auto& tab : browser_->tabs) {
      const auto is_suspect = [](const auto& entry) { return entry.second.is_suspect; };
      if (waiting_.empty() || std::ranges::any_of(active_, is_suspect) ||
          (waiting_.front().is_suspect && !active_.empty()))
        return;
      if (!tab->is_busy()) start(*tab);
    }
  }

  Job take_waiting() {
    Job job = std::move(waiting_.front());
    waiting_.pop_front();
    return job;
  }

  void start(Tab& tab) {
    const Job& job = active_.emplace(&tab, take_waiting()).first->second;
    tab.render(job.request, [this, &tab](RenderResult result) {
      const OnRendered done = std::move(active_.extract(&tab).mapped().done);
      advance();
      done(std::move(result));
    });
  }

  void launch() {
    try {
      browser_ = std::make_unique<Browser>(settings_);
    } catch (const Error& error) {
      return give_up(error.what());
    }
    // A JSON escape may take six bytes for one byte of a document.
    DevTools& devtools = browser_->devtools.emplace(
        loop_, browser_->process.socket(), 6 * settings_.max_size + kMegabyte,
        DevTools::Events{std::bind_front(&BrowserRenderer::on_event, this), [this] { on_close(); }});
    while (browser_->tabs.size() < settings_.tabs)
      browser_->tabs.push_back(std::make_shared<Tab>(loop_, devtools, loader_, settings_.max_size));
    // On a page's own session, this would miss the requests of workers and frames.
    devtools.send("Fetch.enable", {}, {}, [this](const DevTools::Message& /*result*/) {
      browser_->is_ready = true;
      launch_deadline_.cancel();
      alarm_.set(Duration(0));
    });
    launch_deadline_.set(std::chrono::seconds(30));
  }

  void on_close() {
    browser_->has_closed = true;
    launch_deadline_.cancel();
    alarm_.set(Duration(0));
  }

  void recover() {
    if (!browser_->is_ready) give_up(why_it_did_not_start(browser_->process.error_output()));
    browser_.reset();
    const bool is_certain = active_.size() == 1 && active_.begin()->second.is_suspect;
    for (auto& [tab, job] : std::exchange(active_, {})) {
      job.is_suspect = true;
      if (is_certain) {
        job.done({.problem = Problem(reason::kNotRendered, "it ends the browser")});
      } else {
        waiting_.push_front(std::move(job));
      }
    }
  }

  std::string why_it_did_not_start(std::string_view error_output) const {
    if (settings_.has_sandbox && find_ignoring_case(error_output, "sandbox") != kNotFound)
      return "Chromium cannot set up its sandbox here. Install the package chromium-sandbox, or for a site "
             "that you trust pass --no-browser-sandbox";
    return fmt::format(
        "{} does not start as a headless Chromium: {}", settings_.program,
        error_output.empty() ? "it gives no answer" : one_line(utf8_prefix(error_output, 300)));
  }

  void on_event(const std::string& method, const DevTools::Message& parameters, const std::string& session) {
    const auto& tabs = browser_->tabs;
    if (method != "Fetch.requestPaused") {
      const auto tab = std::ranges::find_if(tabs, [&](const auto& it) { return it->has_session(session); });
      if (tab != tabs.end()) (*tab)->on_event(method);
      return;
    }
    const auto tab = std::ranges::find_if(
        tabs, [&](const auto& it) { return it->has_frame(parameters.value("frameId", "")); });
    if (tab != tabs.end()) return (*tab)->on_request(parameters);
    browser_->devtools->send("Fetch.failRequest",
                             {{"requestId", parameters.value("requestId", "")}, {"errorReason", "Aborted"}});
  }

  EventLoop& loop_;
  ResourceLoader loader_;
  Settings settings_;
  std::deque<Job> waiting_;
  std::map<Tab*, Job> active_;
  std::unique_ptr<Browser> browser_;
  Timer alarm_{loop_, [this] { advance(); }};
  Timer launch_deadline_{loop_, [this] { on_close(); }};
};

}  // namespace

std::unique_ptr<Renderer> make_renderer(EventLoop& loop, Fetcher& fetcher, CrawlScope& crawl_scope,
                                        Database& db, const CrawlOptions& options) {
  const RenderOptions& given = options.render;
  const auto chosen = given.mode ? given.mode : db.get_meta<RenderMode>("render");
  const RenderMode mode = chosen.value_or(RenderMode::automatic);
  const std::string name = given.browser.value_or(remembered_browser(db));
  const auto program = find_browser(name);
  const std::string why_missing = name.empty()
                                      ? std::string(kInstallAdvice)
                                      : "there is no program " + name + ". Name a Chromium with --browser";
  if (!program && (given.mode == RenderMode::always || (given.browser && !name.empty())))
    throw InputError("{}", why_missing);
  if (given.mode) db.set_meta("render", given.mode);
  if (given.browser) db.set_meta("browser", contains(name, '/') ? program.value() : name);

  const bool is_root = ::geteuid() == 0;
  if (mode == RenderMode::never) return std::make_unique<Renderer>();
  if (!program) return std::make_unique<Renderer>(mode, why_missing);
  if (is_root && !chosen && given.has_sandbox)
    return std::make_unique<Renderer>(mode,
                                      "as root, Chromium has no sandbox. Run as another user, or for a site "
                                      "that you trust pass --render auto");
  return std::make_unique<BrowserRenderer>(
      loop, ResourceLoader(fetcher, crawl_scope, options.max_size, chosen.has_value()),
      BrowserRenderer::Settings{mode, *program, given.has_sandbox && !is_root,
                                std::clamp<std::size_t>(2 * options.workers, 4, 6), options.max_size});
}

bool stops_rendering(Database& db, const RenderOptions& options) {
  return options.mode == RenderMode::never && db.get_meta<RenderMode>("render") != RenderMode::never &&
         db.exists("SELECT 1 FROM visit WHERE headers LIKE '%Ragno-Rendered%'");
}

void make_unrendered_pages_due(Database& db, const Renderer& renderer) {
  const RenderMode now_in_use = renderer.is_available() ? renderer.mode() : RenderMode::never;
  const bool renders_more =
      now_in_use != RenderMode::never && db.get_meta<RenderMode>("rendered_with") != now_in_use;
  db.set_meta("rendered_with", now_in_use);
  if (!renders_more) return;
  db.run(R"(UPDATE visit SET due_at = fetched_at WHERE headers NOT LIKE '%Ragno-Rendered%'
            AND url IN (SELECT id FROM url WHERE state = 'ok' AND (reason = ? OR ?)))",
         reason::kJavaScriptShell, now_in_use == RenderMode::always);
}

}  // namespace ragno
