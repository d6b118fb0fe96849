#pragma once

#include "base/time.hpp"

namespace ragno {

/// What a page in the browser is doing, as scripts/page_monitor.js and the page's requests tell.
struct PageActivity {
  bool is_loaded = false;
  bool has_text = false;
  bool has_timer = false;
  bool has_short_timer = false;
  bool awaits_response = false;
  Duration quiet{};     ///< The time since the document last changed or a response last came.
  Duration own_time{};  ///< The total time for which the page has run without waiting for a response.
};

/// Whether the page is finished. The load event says little: most applications only fetch their content after
/// it.
constexpr bool has_settled(const PageActivity& page) {
  constexpr Duration kQuiet{120};
  constexpr Duration kQuietWithoutText{1000};
  constexpr Duration kMaxTimeWithText{2500};  // A clock or a carousel never lets the page go quiet.
  constexpr Duration kMaxTimeWithoutText{6000};
  if (page.awaits_response) return false;
  if (page.own_time >= (page.has_text ? kMaxTimeWithText : kMaxTimeWithoutText)) return true;
  return page.is_loaded && (page.has_text ? page.quiet >= kQuiet && !page.has_short_timer
                                          : page.quiet >= kQuietWithoutText && !page.has_timer);
}

}  // namespace ragno
