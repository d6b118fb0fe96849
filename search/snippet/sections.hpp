#pragma once

#include <string_view>

#include "search/engine.hpp"
#include "search/rank/retriever.hpp"
#include "search/snippet/page_texts.hpp"
#include "search/snippet/snippet.hpp"

namespace ragno {

/// Gives the results of one search their sections and snippets.
class SectionFinder {
 public:
  explicit SectionFinder(const Search& search) : search_(search), snippets_(search.plan) {}

  /// Sets the result's short title, snippet and sections. Without `places`, it searches the whole text for
  /// the best match.
  void describe(const ShownText& page, const MatchPlaces* places, SearchResult& result);

 private:
  using Start = ShownText::SectionStart;

  const Start* section_named(const ShownText& page) const;
  /// Returns the best match between two offsets, with its section. That has no URL at the top of the page.
  std::optional<Section> match_within(const ShownText& page, std::size_t from, std::size_t to,
                                      const SearchResult& result);
  Section section_at(const ShownText& page, std::size_t offset, const SearchResult& result);

  const Search& search_;
  SnippetGenerator snippets_;
};

}  // namespace ragno
