#include "audit/link_checker.hpp"

#include <utility>

#include "base/url_normalisation.hpp"
#include "crawler/extract/content_encoding.hpp"
#include "crawler/extract/css_references.hpp"
#include "schema/url_state.hpp"

namespace ragno {
namespace {

using State = Target::State;

constexpr std::size_t kMaxInFlight = 5000;
constexpr std::size_t kMaxReadBytes = 16 * kMegabyte;

void settle(Target& target, State state, Problem problem = {}) {
  target.state = state;
  target.problem = std::move(problem);
}

bool starts_as_html(const Response& response) {
  const std::string start = decode_body(response.body, response.headers.get("Content-Encoding"), 1024).bytes;
  return starts_with_ignoring_case(trim_left(start), "<!doctype html") ||
         starts_with_ignoring_case(trim_left(start), "<html");
}

}  // namespace

void LinkChecker::check_internal(SideRequests& requests) { run(requests); }

void LinkChecker::check_external(SideRequests& requests) {
  is_in_external_pass_ = true;
  store_.batch.open();
  store_.db.run("DELETE FROM working_link WHERE checked_at <= ?", now() - options_.external_lifetime);
  for (const std::string& url : std::exchange(external_, {})) classify(url);
  run(requests);
}

void LinkChecker::run(SideRequests& requests) {
  requests_ = &requests;
  finished_ = 0;
  requests.run_until([this] {
    for (auto added = targets_.take_added(); !added.empty(); added = targets_.take_added()) {
      for (const std::string& url : added) classify(url);
    }
    for (; !queue_.empty() && in_flight_ < kMaxInFlight; queue_.pop_front()) {
      const Target& target = targets_[queue_.front().text()];
      send_request(queue_.front(), !target.is_external && (target.is_style_sheet || target.needs_ids)
                                       ? Method::whole_body
                                       : Method::head);
    }
    options_.on_progress(is_in_external_pass_ ? "Checking other sites" : "Checking links and assets",
                         finished_, finished_ + in_flight_ + queue_.size());
    return in_flight_ == 0;
  });
}

// An asset belongs to the site wherever it lies on its host. A folder knows only what lies under its base
// URL.
bool LinkChecker::is_external(const Url& url, const Target& target) const {
  if (const SiteFolder* folder = folder_for(url, folders_))
    return !(std::string(url.path()) + '/').starts_with(folder->base().path());
  const Scope& scope = store_.crawl_scope.scope();
  return target.is_asset ? scope.folders_at(url).empty() : scope.judge(url, 1).reason == reason::kOutOfScope;
}

void LinkChecker::classify(const std::string& text) {
  Target& target = targets_[text];
  const Url url = Url::parse(text).value();
  const Scope& scope = store_.crawl_scope.scope();
  const SiteFolder* folder = folder_for(url, folders_);
  // A folder's hidden files are never looked at, though its server may publish them.
  if (folder != nullptr && contains(url.path(), "/.well-known/"))
    return settle(target, State::not_checked, Problem(reason::kExcluded));
  if (settle_by_crawl(url, target)) return;
  target.is_external = is_in_external_pass_ || is_external(url, target);
  const Problem machinery =
      target.is_asset || (folder != nullptr && !target.is_external) ? Problem() : scope.judge_machinery(url);
  if (scope.is_excluded(url) || findings_.is_set_aside("external", text))
    return settle(target, State::not_checked, Problem(reason::kExcluded));
  if (machinery && (!target.is_external || contains(machinery.detail, "sign-out")))
    return settle(target, State::not_checked, machinery);
  if (target.is_external && !is_in_external_pass_) {
    external_.push_back(text);
    return settle(target, State::not_checked, Problem(reason::kOutOfScope));
  }
  if (target.is_external && settle_by_cache(url, target)) return;
  settle(target, State::pending);
  queue_.push_back(url);
}

bool LinkChecker::settle_by_crawl(const Url& url, Target& target) {
  const auto known =
      store_.db.row<std::string, std::string, std::string, int, bool, std::string, std::string>(
          R"(SELECT url.state, url.reason, url.detail, http_status, noindex, next.text,
                (SELECT text FROM merged_url JOIN url AS node ON node.id = merged_url.node WHERE merged_url.url = url.id AND merged_url.reason = 'identical')
         FROM url LEFT JOIN visit ON visit.url = url.id LEFT JOIN url AS next ON next.id = redirect WHERE url.text = ? AND url.kind = 0)",
          url.text());
  if (!known) return false;
  const auto& [url_state, why, detail, status, is_noindex, location, original] = *known;
  // The crawl has kept neither a style sheet's body nor a redirect's fragment.
  const bool is_in_folder = folder_for(url, folders_) != nullptr;
  if (target.is_style_sheet ||
      (url_state == state::kRedirect && status >= 300 && target.needs_ids && !is_in_folder))
    return false;
  if (url_state == state::kRedirect) {
    target.keeps_fragment = status >= 300;
    target.is_own_redirect = is_in_folder && status >= 300;
    redirect(target, location);
  } else if (url_state == state::kOk && !target.page && !original.empty()) {
    target.is_own_redirect = true;
    redirect(target, original);
  } else if (url_state == state::kOk ||
             (status / 100 == 2 &&
              is_one_of(why, {reason::kUnsupportedType, reason::kTooLarge, reason::kUnreadable}))) {
    target.is_noindex = is_noindex;
    target.is_html = target.page != nullptr;
    settle(target, State::works);
  } else if (url_state == state::kFailed || why == reason::kOutsideFolder) {
    settle(target, State::fails, Problem(why, detail));
  } else if (url_state == state::kQueued || (why == reason::kTrap && !target.is_asset && !is_in_folder)) {
    settle(target, State::not_checked, Problem(why.empty() ? url_state : why, detail));
  }
  return target.state != State::unknown && target.problem.reason != reason::kOutOfScope;
}

bool LinkChecker::settle_by_cache(const Url& url, Target& target) {
  auto location = store_.db.value<std::string>("SELECT redirect FROM working_link WHERE url = ?", url.text());
  if (location) location->empty() ? settle(target, State::works) : redirect(target, std::move(*location));
  return location.has_value();
}

void LinkChecker::redirect(Target& target, std::string location) {
  settle(target, State::redirects);
  target.redirect = std::move(location);
  targets_.add_redirect(target);
}

void LinkChecker::send_request(const Url& url, Method method) {
  Request request{.url = url.bare(),
                  .max_size = kMaxReadBytes,
                  .headers = {"Accept: */*"},
                  .is_head = method == Method::head};
  const bool is_style_sheet = targets_[url.text()].is_style_sheet;
  request.check_body_start = [=](const Headers& headers, std::string_view /*start*/) {
    const bool is_read =
        method == Method::whole_body && (is_style_sheet || contains(headers.get("Content-Type"), "html"));
    return is_read ? Problem() : Problem(reason::kUnsupportedType);
  };
  ++in_flight_;
  requests_->fetcher().fetch(std::move(request), [this, url, method](Response response) {
    --in_flight_;
    on_response(url, method, std::move(response));
  });
}

void LinkChecker::on_response(const Url& url, Method method, Response response) {
  Target& target = targets_[url.text()];
  const bool may_be_error_page =
      target.is_asset && response.is_success() && contains(response.headers.get("Content-Type"), "text/html");
  const bool may_refuse_head = (response.status >= 400 && response.status != 429) ||
                               response.problem.reason == reason::kBrokenResponse;
  if (method == Method::head && (may_refuse_head || may_be_error_page))
    return send_request(url, Method::start_of_body);
  ++finished_;
  if (response.is_success()) {
    target.is_html = may_be_error_page && starts_as_html(response);
    settle(target, State::works);
    if (method == Method::whole_body && !response.problem && !target.is_html)
      read_body(url, target, std::move(response));
  } else if (const auto location = response.is_redirect() ? response.location(url) : std::nullopt) {
    target.keeps_fragment = !contains(response.headers.get("Location"), '#');
    target.is_own_redirect = folder_for(url, folders_) != nullptr && !target.is_external;
    // A site that sends a visitor round to the same URL is setting a cookie or a session id.
    normalised_url(*location) == url ? settle(target, State::works)
                                     : redirect(target, normalised_url(*location).text());
  } else {
    return settle(target, State::fails, response.failure());
  }
  if (!target.is_external || target.is_html) return;
  store_.batch.open();
  store_.db.run("REPLACE INTO working_link VALUES (?, ?, ?)", url.text(), target.redirect, now());
}

void LinkChecker::read_body(const Url& url, Target& target, Response response) {
  if (target.is_style_sheet) {
    const std::string css =
        decode_body(std::move(response.body), response.headers.get("Content-Encoding"), kMaxReadBytes).bytes;
    for (Reference& reference : references_in_css(Encoding::detect(css).decode(css))) {
      const auto resolved = url.resolve(reference.url);
      if (!resolved) continue;
      reference.url = normalised_url(*resolved).text();
      targets_.add(target.references.emplace_back(std::move(reference)), target.pagerank);
    }
    return;
  }
  ++in_flight_;
  requests_->parser().submit({.url = url.text(),
                              .headers = std::move(response.headers),
                              .body = std::move(response.body),
                              .max_size = kMaxReadBytes,
                              .wants_references = true},
                             std::make_shared<const PageCoder>(), [this, &target](const ParseResult& parsed) {
                               --in_flight_;
                               if (parsed.packed.empty()) return;
                               auto page = std::make_unique<PageReferences>(unpack_references(parsed.packed));
                               page->references.clear();
                               // A page with scripts and hardly an id may be a shell, which has not been
                               // rendered.
                               if (!page->has_script || page->ids.size() > 2) target.page = std::move(page);
                             });
}

}  // namespace ragno
