#include "audit/targets.hpp"

#include <algorithm>

#include "crawler/limits.hpp"

namespace ragno {

Target& Targets::operator[](const std::string& url) { return targets_[url]; }

void Targets::need(const std::string& url, const Target& needs) {
  Target& target = targets_[url];
  if (!std::exchange(target.is_referred_to, true)) added_.push_back(url);
  target.is_asset = target.is_asset || needs.is_asset;
  target.is_style_sheet = target.is_style_sheet || needs.is_style_sheet;
  target.needs_ids = target.needs_ids || needs.needs_ids;
  target.pagerank = std::max(target.pagerank, needs.pagerank);
}

void Targets::add(const Reference& reference, double pagerank) {
  using enum Reference::Kind;
  if (reference.kind == wanted_page || reference.kind == malformed) return;
  need(reference.url, {.is_asset = reference.kind >= image && reference.kind <= font,
                       .is_style_sheet = reference.kind == style,
                       .needs_ids = reference.kind == link && !reference.fragment.empty(),
                       .pagerank = pagerank});
}

void Targets::add_redirect(const Target& from) { need(from.redirect, from); }

Destination Targets::destination_of(const std::string& url) const {
  auto entry = targets_.find(url);
  int redirects = 0;
  bool keeps_fragment = true;
  for (int hop = 0; entry->second.state == Target::State::redirects; ++hop) {
    if (hop == limits::kMaxRedirects) return {entry->second, entry->first, redirects, false, true};
    redirects += entry->second.is_own_redirect ? 0 : 1;
    keeps_fragment = keeps_fragment && entry->second.keeps_fragment;
    entry = targets_.find(entry->second.redirect);
  }
  return {entry->second, entry->first, redirects, keeps_fragment};
}

}  // namespace ragno
