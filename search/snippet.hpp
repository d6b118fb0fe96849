#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "indexer/analyzer.hpp"

namespace ragno {

struct Snippet {
  struct Mark {
    std::size_t start;
    std::size_t length;
  };

  std::string text;         ///< Plain, as the page has it.
  std::vector<Mark> marks;  ///< The matching words, in bytes, in order.
};

/// The stretch of a page's main text that holds the most different words of the query, or else its start.
/// `analyzer` is for the page's language.
Snippet make_snippet(std::string_view page_text, const std::vector<std::string>& phrases, Analyzer& analyzer);

}  // namespace ragno
