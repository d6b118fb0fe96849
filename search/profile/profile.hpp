#pragma once

#include <string>
#include <vector>

#include "base/url.hpp"
#include "schema/database.hpp"

namespace ragno {

struct Bookmark {
  std::string url;
  std::string title;
};

/// What one user has asked to be remembered. It exists from its first entry until it is erased.
class Profile {
 public:
  struct Record {
    struct Asked {
      std::string query;
      std::size_t times;
      Timestamp last_at;
    };
    struct Chosen {
      std::string url;
      std::string query;
      Timestamp at;
    };

    std::vector<Asked> queries;  ///< The latest first.
    std::vector<Chosen> choices;
    std::vector<Bookmark> bookmarks;
  };

  /// Throws InputError for a name that is empty, too long or not one clean line.
  Profile(Database& db, std::string name);

  static std::vector<std::string> names_in(Database& db);

  void log_query(std::string_view query);
  void log_choice(const Url& url, std::string_view query);
  /// Returns how many of them are pages of the crawl. The others are kept for when they are.
  std::size_t add_bookmarks(const std::vector<Bookmark>& bookmarks);
  bool remove_bookmark(const Url& url);

  Record record() const;
  /// Overwrites its rows in the file. Returns whether there were any.
  bool erase();

  /// PageRank that teleports to the bookmarks and, less, to the chosen results, by node id. It is empty if
  /// none of those is a page, and is computed only when they or the graph have changed.
  std::vector<float> ranks();

  /// Its earlier queries and its bookmarks' titles that start so.
  std::vector<std::string> completions(std::string_view typed, std::size_t most) const;

 private:
  Database& db_;
  std::string name_;
};

}  // namespace ragno
