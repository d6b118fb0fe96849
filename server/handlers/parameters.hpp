#pragma once

// What the API and the pages both read from a request. A wrong value is thrown as a Refusal.

#include <span>

#include "reports/page_facts.hpp"
#include "search/profile/profile.hpp"
#include "server/routes.hpp"

namespace ragno {

inline constexpr std::size_t kMostResults = 100;
inline constexpr std::size_t kDeepestOffset = 1000;
inline constexpr std::string_view kProfileCookie = "ragno_profile";

std::size_t number_in(const http::Fields& fields, std::string_view name, std::size_t usual, std::size_t least,
                      std::size_t most);

/// The position of the value among `names`; 0 if it is not given.
std::size_t choice_in(const http::Fields& fields, std::string_view name,
                      std::span<const std::string_view> names);

/// The visitor's own profile, or one that the owner names. Empty if there is none, or profiles are off.
std::string profile_of(const Call& call);

/// Does nothing without a profile. While another writer is busy, the note is lost rather than the answer.
void note_in_profile(const Call& call, const std::function<void(Profile&)>& note);

/// Whether a search would write to the database.
bool may_write(const Call& call);

SearchOptions search_options_of(const Call& call);

/// Searches for `q`, and logs it if the options name a profile.
SearchAnswer answer_search(const Call& call, const SearchOptions& options);

/// About the page that `url` names.
PageFacts requested_page(const Call& call);

/// Throws Refusal (409) if a job could not start.
void require_started(bool has_started);

}  // namespace ragno
