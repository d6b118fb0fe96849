#include "crawler/render/tab.hpp"

#include <span>
#include <utility>

#include <nlohmann/json.hpp>

#include "base/base64.hpp"
#include "base/embedded_file.hpp"
#include "base/units.hpp"
#include "base/url_normalisation.hpp"
#include "base/utf8.hpp"
#include "crawler/limits.hpp"
#include "crawler/render/settling.hpp"

namespace ragno {

std::span<const EmbeddedFile> page_scripts();

namespace {

using Message = DevTools::Message;

constexpr Duration kTick{40};
/// A tab's process grows with the pages that it has seen.
constexpr int kMaxPagesPerTab = 100;
/// A page that asks for one path more often is polling.
constexpr int kMaxRequestsPerPath = 25;

ResourceRequest request_in(const Message& paused) {
  const Message& given = paused.at("request");
  ResourceRequest request{given.value("url", ""), given.value("method", ""),
                          paused.value("resourceType", "")};
  for (const auto& [name, value] : given.at("headers").items()) {
    std::string line = name + ": " + value.get<std::string>();
    if (line.find_first_of("\r\n") == kNotFound) request.headers.add_line(line);
  }
  for (const Message& entry : given.value("postDataEntries", Message::array()))
    request.body += from_base64(entry.value("bytes", ""));
  if (request.body.empty()) request.body = given.value("postData", "");
  return request;
}

/// Applications add parameters to their address as they start, and still show the same page.
bool is_same_page(const Url& a, const Url& b) {
  return a.origin() == b.origin() && a.path() == b.path() &&
         cut(a.fragment(), '?').first == cut(b.fragment(), '?').first;
}

}  // namespace

/// One page, from its navigation to its rendered document.
struct Tab::Load {
  bool awaits_response() const { return pending_requests > 0 && !is_long_polling; }

  RenderRequest request;
  Renderer::OnRendered done;
  RenderResult result;
  PageActivity activity;
  Instant started = SteadyClock::now();
  Instant last_response = started;
  /// How long the browser has left a command unanswered while the page was waiting for no response.
  Duration unanswered{};
  bool has_document = false;
  bool has_pending_command = true;
  bool is_long_polling = false;
  int requests = 0;
  int pending_requests = 0;
  StringMap<int> requests_by_path;
};

Tab::Tab(EventLoop& loop, DevTools& devtools, ResourceLoader& loader, std::size_t max_size)
    : devtools_(devtools), loader_(loader), max_size_(max_size), ticker_(loop, [this] { tick(); }) {}

Tab::~Tab() = default;

DevTools::OnResult Tab::for_this_load(DevTools::OnResult handler) {
  return [load = std::weak_ptr(load_), handler = std::move(handler)](const Message& result) {
    if (!load.expired()) handler(result);
  };
}

void Tab::ask(std::string_view method, const Message& parameters, DevTools::OnResult done) {
  devtools_.send(method, parameters, session_, for_this_load(std::move(done)));
}

void Tab::render(RenderRequest request, Renderer::OnRendered done) {
  expects(!is_busy());
  load_ = std::make_shared<Load>(Load{std::move(request), std::move(done)});
  ticker_.set(kTick);
  if (session_.empty()) return open();
  // The last page must have gone, or a route of the same document would load nothing.
  ask("Page.navigate", {{"url", "about:blank"}}, [this](const Message& /*result*/) { navigate(); });
}

void Tab::open() {
  const auto prepare = [this](const Message& result) {
    session_ = result.value("sessionId", "");
    if (session_.empty()) return fail("the browser opens no tab");
    for (const char* method : {"Inspector.enable", "Page.enable"}) devtools_.send(method, {}, session_);
    ask("Page.addScriptToEvaluateOnNewDocument", {{"source", page_scripts().front().text}},
        [this](const Message& /*result*/) { navigate(); });
  };
  const auto attach = [this, prepare](const Message& result) {
    target_ = result.value("targetId", "");
    ask("Target.attachToTarget", {{"targetId", target_}, {"flatten", true}}, prepare);
  };
  ask("Target.createBrowserContext", {}, [this, attach](const Message& result) {
    context_ = result.value("browserContextId", "");
    devtools_.send("Browser.setDownloadBehavior", {{"behavior", "deny"}, {"browserContextId", context_}});
    ask("Target.createTarget", {{"url", "about:blank"}, {"browserContextId", context_}}, attach);
  });
}

void Tab::close() {
  if (!context_.empty()) devtools_.send("Target.disposeBrowserContext", {{"browserContextId", context_}});
  context_ = target_ = session_ = "";
  pages_ = 0;
}

void Tab::navigate() {
  load_->requests = 1;
  ask("Page.navigate", {{"url", load_->request.url.text()}}, [this](const Message& result) {
    if (result.contains("errorText") || result.empty())
      return fail("the browser does not open it: " + result.value("errorText", "no cause"));
    load_->has_pending_command = false;
  });
}

void Tab::on_event(const std::string& method) {
  if (method == "Page.javascriptDialogOpening")
    devtools_.send("Page.handleJavaScriptDialog", {{"accept", false}}, session_);
  if (method != "Inspector.targetCrashed") return;
  is_busy()
      ? fail("it crashes the browser, or takes more than " + format_size(limits::kMaxBrowserProcessMemory))
      : close();
}

void Tab::answer(const std::string& id, std::string_view fulfilment) {
  if (fulfilment.empty())
    return devtools_.send("Fetch.failRequest", {{"requestId", id}, {"errorReason", "Aborted"}});
  devtools_.send_text("Fetch.fulfillRequest",
                      fmt::format(R"({{"requestId":{},{}}})", json_text_of(id), fulfilment));
}

void Tab::on_request(const Message& paused) {
  const std::string id = paused.value("requestId", "");
  if (!is_busy() || load_->requests == 0) return answer(id, "");  // It is from the last page.
  const ResourceRequest request = request_in(paused);
  // A frame is a page of its own, which the crawl reaches by its link.
  if (request.type == "Document")
    return has_frame(paused.value("frameId", "")) ? on_navigation(id, request) : answer(id, "");
  if (++load_->requests > limits::kMaxRequestsOfPage ||
      ++load_->requests_by_path[std::string(cut(request.url, '?').first)] > kMaxRequestsPerPath)
    return answer(id, "");
  ++load_->pending_requests;
  loader_.load(load_->request.url, request,
               [tab = weak_from_this(), load = std::weak_ptr(load_), id](const Resource& resource) {
                 if (const auto self = tab.lock())
                   load.expired() ? self->answer(id, "") : self->on_resource(id, resource);
               });
}

void Tab::on_navigation(const std::string& id, const ResourceRequest& request) {
  if (!std::exchange(load_->has_document, true)) {
    const RenderRequest& page = load_->request;
    return answer(id, fulfilment_of(200, Headers("Content-Type: " + page.content_type + "\r\n"), page.shell));
  }
  answer(id, "");
  const auto target = request.method == "GET" ? Url::parse(request.url) : std::nullopt;
  if (target && normalised_url(*target) != load_->request.url.bare())
    finish({.redirect = normalised_url(*target)});
}

void Tab::on_resource(const std::string& id, const Resource& resource) {
  Load& load = *load_;
  --load.pending_requests;
  load.last_response = SteadyClock::now();
  // A page that has its text and still waits for data is long polling.
  const bool is_long_poll = resource.has_timed_out && resource.is_data && load.activity.has_text;
  load.is_long_polling = load.is_long_polling || is_long_poll;
  if (resource.is_transient && !is_long_poll && !std::exchange(load.result.is_partial, true))
    load.result.lacked = resource.lack;
  if (load.result.lacked.empty()) load.result.lacked = resource.lack;
  answer(id, resource.fulfilment);
}

// Time is counted in ticks, so that a crawler which was itself held up blames no page for it.
void Tab::tick() {
  Load& load = *load_;
  ticker_.set(kTick);
  load.activity.awaits_response = load.awaits_response();
  if (!load.activity.awaits_response)
    (load.has_pending_command ? load.unanswered : load.activity.own_time) += kTick;
  if (load.unanswered > limits::kMaxScriptTime)
    return fail("it keeps the browser busy for over " + format_duration(limits::kMaxScriptTime));
  if (SteadyClock::now() - load.started > limits::kMaxRenderTime)
    return fail("it is still loading after " + format_duration(limits::kMaxRenderTime));
  if (std::exchange(load.has_pending_command, true)) return;
  ask("Runtime.evaluate", {{"expression", "ragnoStatus()"}, {"returnByValue", true}},
      [this](const Message& result) {
        on_status(result.value("/result/value"_json_pointer, Message::object()));
      });
}

void Tab::on_status(const Message& status) {
  Load& load = *load_;
  PageActivity& page = load.activity;
  load.unanswered = {};
  // The page's scripts can change what the monitor reports, so each field's type is checked.
  const auto field = [&](const char* name) {
    return status.is_object() && status.contains(name) ? status[name] : Message();
  };
  page.is_loaded = field("is_loaded") == true;
  page.has_text = field("has_text") == true;
  page.has_timer = field("has_timer") == true;
  page.has_short_timer = field("has_short_timer") == true;
  page.awaits_response = load.awaits_response();
  page.quiet = std::min(Duration(field("quiet_ms").is_number_integer() ? field("quiet_ms").get<int>() : 0),
                        std::chrono::duration_cast<Duration>(SteadyClock::now() - load.last_response));
  if (!has_settled(page)) {
    load.has_pending_command = false;
    return;
  }
  if (load.result.lacked.empty() && field("error").is_string() && !field("error").get<std::string>().empty())
    load.result.lacked = "a script that works: " + one_line(field("error").get<std::string>());
  const auto url = field("url").is_string() ? Url::parse(field("url").get<std::string>()) : std::nullopt;
  if (url && !is_same_page(routed_url(*url), load.request.url)) return finish({.redirect = routed_url(*url)});
  take_document();
}

void Tab::take_document() {
  const auto keep = [this](const Message& result) {
    RenderResult& rendered = load_->result;
    rendered.html = result.value("outerHTML", "");
    if (rendered.html.empty()) return fail("the browser gives no document");
    if (rendered.html.size() > max_size_)
      return fail("its rendered document is over " + format_size(max_size_));
    finish(std::move(rendered));
  };
  ask("DOM.getDocument", {{"depth", 0}}, [this, keep](const Message& result) {
    ask("DOM.getOuterHTML",
        {{"backendNodeId", result.value("/root/backendNodeId"_json_pointer, 0)}, {"includeShadowDOM", true}},
        keep);
    devtools_.send("DOM.disable", {}, session_);
  });
}

void Tab::fail(std::string_view why) {
  close();
  finish({.problem = Problem(reason::kNotRendered, why)});
}

void Tab::finish(RenderResult result) {
  const Renderer::OnRendered done = std::move(load_->done);
  load_.reset();
  ticker_.cancel();
  if (++pages_ >= kMaxPagesPerTab) close();
  done(std::move(result));
  // An idle tab would go on running the page.
  if (!is_busy() && !session_.empty()) devtools_.send("Page.navigate", {{"url", "about:blank"}}, session_);
}

}  // namespace ragno
