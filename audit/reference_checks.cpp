#include "audit/reference_checks.hpp"

#include <fmt/format.h>

namespace ragno {
namespace {

using Kind = Reference::Kind;

std::string_view check_of(Kind kind, bool is_external) {
  switch (kind) {
    case Kind::frame: return "frame";
    case Kind::image: return "image";
    case Kind::script: return "script";
    case Kind::style: return "style";
    case Kind::media: return "media";
    case Kind::font: return "font";
    default: return is_external ? "external" : "link";
  }
}

/// Whether a visitor would meet the failure too. A refusal may be meant for robots alone, and a failure may
/// be transient, so of another site's answers only 404 and 410 count.
bool is_certain(const Problem& problem, bool is_external) {
  if (is_one_of(problem.reason, {"HTTP 404", "HTTP 410"})) return true;
  return !is_external &&
         is_one_of(problem.reason, {"HTTP 400", "HTTP 414", "HTTP 500", "HTTP 501", reason::kSoft404,
                                    reason::kRedirectLoop, reason::kTooManyRedirects});
}

std::string describe_failure(const Problem& problem) {
  if (problem.reason == reason::kRobots) return "not checked: robots.txt forbids it";
  if (problem.reason == reason::kPrivateAddress)
    return "not checked: it is a private address. --allow-private allows that";
  return problem.reason == reason::kOutsideFolder ? "not checked: a symbolic link leads out of the folder"
                                                  : problem.text();
}

std::optional<Fault> fault_of_target(const Reference& reference, const Destination& end, bool is_external) {
  const Target& target = end.target;
  Fault fault{check_of(reference.kind, is_external), Severity::error, reference.url, "", target.is_external};
  if (end.is_loop) {
    fault.problem = reason::kRedirectLoop;
    if (target.is_external)
      fault.severity = Severity::warning;  // It may end for a browser that runs its scripts.
  } else if (target.state == Target::State::fails) {
    // The site's own robots.txt is its owner's choice, and no fault.
    if (target.problem.reason == reason::kRobots && !target.is_external) return std::nullopt;
    fault.problem = describe_failure(target.problem);
    if (!is_certain(target.problem, target.is_external)) fault.severity = Severity::warning;
  } else if (target.is_html && (reference.kind == Kind::image || reference.kind == Kind::script ||
                                reference.kind == Kind::style || reference.kind == Kind::font)) {
    fault.problem = "it is an HTML page";
    if (target.is_external) fault.severity = Severity::warning;
  } else {
    return std::nullopt;
  }
  if (end.redirects > 0 && !end.is_loop) fault.problem += fmt::format(", after a redirect to {}", end.url);
  if (reference.is_optional) fault.severity = Severity::warning;
  return fault;
}

std::optional<Fault> fault_of_fragment(const Reference& reference, const Destination& end) {
  const PageReferences* page = end.target.page.get();
  if (reference.kind != Kind::link || page == nullptr || !end.keeps_fragment ||
      page->has_place(reference.fragment))
    return std::nullopt;
  // "#!" and "#/" are common spellings of a link that goes nowhere.
  if (is_one_of(reference.fragment, {"!", "/"}) || reference.is_optional) return std::nullopt;
  const bool is_doubtful = page->may_script_place(reference.fragment);
  return Fault{"fragment", is_doubtful ? Severity::warning : Severity::error,
               reference.url + '#' + reference.fragment,
               is_doubtful ? "the page has no such id, unless a script makes it" : "the page has no such id"};
}

}  // namespace

void check_reference(const Reference& reference, const FaultSource& source, const Targets& targets,
                     Findings& findings) {
  const auto add = [&](const Fault& fault) { findings.add(fault, source, reference.text); };
  if (reference.kind == Kind::canonical || reference.kind == Kind::hreflang) return;
  if (reference.kind == Kind::malformed)
    return add({"link", Severity::error, reference.url, "it is no valid URL"});
  if (reference.kind == Kind::wanted_page)
    return add({"link", Severity::error, reference.url, "the wiki has no such page"});

  const bool is_external = targets.all().at(reference.url).is_external;
  const Destination end = targets.destination_of(reference.url);
  if (const auto fault = fault_of_target(reference, end, is_external)) return add(*fault);
  if (const auto fault = fault_of_fragment(reference, end)) add(*fault);
  if (end.redirects > 1 && !is_external)
    add({"redirect", Severity::warning, reference.url,
         fmt::format("{} redirects in a row, to {}", end.redirects, end.url)});
  if (reference.kind != Kind::link && source.url.starts_with("https:") && reference.url.starts_with("http:"))
    add({"mixed-content", Severity::warning, reference.url,
         "a page on HTTPS loads it over plain HTTP, which browsers block or upgrade"});
}

}  // namespace ragno
