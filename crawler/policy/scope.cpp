#include "crawler/policy/scope.hpp"

#include <fmt/format.h>
#include <libpsl.h>

#include "crawler/limits.hpp"
#include "crawler/policy/ip_address.hpp"
#include "crawler/policy/machinery.hpp"

namespace ragno {

bool matches_any(const Url& url, const std::optional<std::vector<std::string>>& patterns) {
  if (!patterns) return false;
  const std::string_view path = url.path_and_route();
  for (const std::string& pattern : *patterns) {
    for (const std::string_view part :
         {std::string_view(url.text()), without_scheme(url.text()), path, path.substr(1)}) {
      if (matches_wildcards(part, pattern) || matches_wildcards(percent_decoded(part), pattern)) return true;
    }
  }
  return false;
}

namespace {

/// "/docs" and "/docs/" both give the folder "/docs/", and so does "/docs/index.html".
std::string folder_of(const Url& url) {
  const std::string_view name = url.path().substr(url.directory().size());
  return name.empty() || contains(name, '.') ? std::string(url.directory()) : std::string(url.path()) + '/';
}

}  // namespace

// The scheme is left out, so http and https on their usual ports are one site.
std::string Scope::site_of(const Url& url) const {
  if (kind() == ScopeKind::any) return {};
  if (kind() != ScopeKind::domain) return std::string(url.authority());
  const std::string host(url.host());
  const char* domain = IpAddress::parse(host) ? nullptr : psl_registrable_domain(psl_builtin(), host.c_str());
  return domain == nullptr ? host : domain;
}

void Scope::add_root(const Url& root, bool is_folder) {
  auto& folders = folders_by_site_[site_of(root)];
  std::string folder =
      kind() == ScopeKind::prefix || (is_folder && kind() == ScopeKind::host) ? folder_of(root) : "/";
  if (std::ranges::find(folders, folder) == folders.end()) folders.push_back(std::move(folder));
}

std::vector<std::string> Scope::folders_at(const Url& url) const {
  const auto found = folders_by_site_.find(site_of(url));
  return found == folders_by_site_.end() ? std::vector<std::string>() : found->second;
}

bool Scope::is_under_root(const Url& url) const {
  const auto found = folders_by_site_.find(site_of(url));
  return found != folders_by_site_.end() && std::ranges::any_of(found->second, [&](std::string_view folder) {
           return url.path().starts_with(folder) || url.path() == folder.substr(0, folder.size() - 1);
         });
}

bool Scope::is_excluded(const Url& url) const { return matches_any(url, options_.exclude); }

bool Scope::allows_trap(const Url& url, std::string_view url_shape) const {
  const auto& allowed = options_.allowed_traps;
  return matches_any(url, allowed) || (allowed && std::ranges::count(*allowed, url_shape) > 0);
}

Problem Scope::judge_machinery(const Url& url) const {
  const auto software = software_.find(origin_of(url.text()));
  const auto found = machinery_of(url, software == software_.end() ? "" : std::string_view(software->second),
                                  options_.has_credentials);
  if (!found || allows_trap(url, found->pattern)) return {};
  return Problem(reason::kTrap, fmt::format("{} is {}", found->pattern, found->what));
}

Problem Scope::judge(const Url& url, Depth depth) const {
  if (depth == 0) return {};
  if (!is_under_root(url)) return Problem(reason::kOutOfScope);
  if (url.text().size() > limits::kMaxUrlLength) return Problem(reason::kUrlTooLong);
  if (is_excluded(url)) return Problem(reason::kExcluded, "by --exclude");
  if (options_.include && !options_.include->empty() && !matches_any(url, options_.include)) {
    return Problem(reason::kExcluded, "not in --include");
  }
  if (depth.value_or(ScopeOptions::kAnyDepth) > max_depth()) return Problem(reason::kTooDeep);
  return judge_machinery(url);
}

}  // namespace ragno
