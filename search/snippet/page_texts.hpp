#pragma once

#include <map>
#include <string>

#include "schema/database.hpp"
#include "schema/ids.hpp"
#include "schema/stored_pages.hpp"

namespace ragno {

/// What visitors see of indexed pages, without their templates. Long pages match many queries and are slow
/// to unpack, so a bounded number of them is kept.
class PageTexts {
 public:
  explicit PageTexts(Database& db) : db_(db) {}

  /// In the form of base/page_text.hpp. It lasts until the next call.
  std::string_view of(UrlId node);

 private:
  Database& db_;
  StoredPages stored_{db_};
  std::map<std::uint64_t, std::string> kept_;  ///< By a hash of what the text is made from.
  std::size_t kept_bytes_ = 0;
  std::string last_;
};

}  // namespace ragno
