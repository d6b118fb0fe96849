#pragma once

// A large site with real text: each page is a stretch of a smaller crawl's text, from a seeded place.

#include <cstdint>
#include <random>
#include <string>
#include <vector>

#include "bench/page_text.hpp"

namespace ragno::bench {

class Excerpts {
 public:
  /// Takes the paragraphs of the pages in a crawl's database.
  explicit Excerpts(const std::string& database);

  /// The same for the same number. Lengths are log-normal, with a mean of about 300 words.
  PageText page(std::uint64_t number) const;

  /// Pages from 0 as a WARC file. Each links to five others, and low numbers draw most of the links.
  void write_warc(const std::string& path, std::size_t pages) const;

 private:
  std::vector<std::string> words_;
};

}  // namespace ragno::bench
