#pragma once

// Spelling correction from the crawl's own vocabulary.

#include <optional>
#include <string>
#include <string_view>

#include "search/query/dictionary.hpp"
#include "search/query/query.hpp"

namespace ragno {

/// Returns the crawl's word that a typed one most likely stands for, among those within `max_edits` of it:
/// the one with the likeliest typo, weighted by its frequency. It must be on at least `min_doc_freq` pages.
std::optional<std::string> nearest_word(std::string_view word, Dictionary& dictionary, std::size_t max_edits,
                                        std::size_t min_doc_freq = 1);

/// Returns the word with "ue" for "ü" and the like undone, or done, if the crawl has it so.
std::optional<std::string> transliterated(std::string_view word, Dictionary& dictionary);

/// Returns the two words of the crawl, with a space between them, that a typed one runs together.
std::optional<std::string> split_in_two(std::string_view word, Dictionary& dictionary);

/// "Did you mean": returns the query with each word that is on no page replaced by its `nearest_word`, or
/// `std::nullopt` if there is nothing to replace.
std::optional<std::string> correct_spelling(std::string_view text, const Query& query,
                                            Dictionary& dictionary);

/// Returns the normalised query with these words replaced.
std::string with_replacements(std::string_view text, const StringMap<std::string>& replacements);

}  // namespace ragno
