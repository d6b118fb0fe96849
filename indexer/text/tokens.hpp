#pragma once

// The tokens that the text index holds besides terms: tags, names and impact tiers. Each kind starts with a
// character that no term can start with.

#include <string>
#include <string_view>

namespace ragno {

/// Text reaches FTS5 already analysed. A space ends each position, and this character separates the terms
/// that share a position.
inline constexpr char kSamePosition = '|';

/// The characters that start a tag, a name and an impact tier.
inline constexpr std::string_view kTokenMarks = "@=^";

/// The tag that every page has.
inline constexpr std::string_view kAllPagesTag = "@";

/// Returns the tag for a filter. `kind` is "site", "lang", "type" or "folder".
std::string tag_of(std::string_view kind, std::string_view value);

/// Returns one token that stands for exactly these words, unstemmed, as a name. Returns an empty string if
/// there are too many words.
std::string name_token_of(std::string_view text);

/// A tiered index: a page on which a term has a high weight also gets a token for that term's impact tier,
/// counted from 0. Only the pages in the top tiers of a common term can rank first for it.
inline constexpr int kImpactTiers = 20;
std::string impact_token_of(std::string_view term, int tier);

}  // namespace ragno
