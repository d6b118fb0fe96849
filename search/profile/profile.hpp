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

/// One user's search history, chosen results and bookmarks, for personalised search. A profile exists from
/// its first entry until it is erased.
class Profile {
 public:
  struct Record {
    struct LoggedQuery {
      std::string query;
      std::size_t times;
      Timestamp last_at;
    };
    struct LoggedChoice {
      std::string url;
      std::string query;
      Timestamp at;
    };

    std::vector<LoggedQuery> queries;  ///< The most recent comes first.
    std::vector<LoggedChoice> choices;
    std::vector<Bookmark> bookmarks;
  };

  /// Throws InputError for a name that is empty, too long or not one clean line.
  Profile(Database& db, std::string name);

  static std::vector<std::string> names_in(Database& db);

  void log_query(std::string_view query);
  void log_choice(const Url& url, std::string_view query);
  /// Returns how many of them are pages of the crawl. The others are stored too, in case they are crawled
  /// later.
  std::size_t add_bookmarks(const std::vector<Bookmark>& bookmarks);
  bool remove_bookmark(const Url& url);

  Record record() const;
  /// Deletes the profile and overwrites its rows in the file. Returns whether there were any.
  bool erase();

  /// Returns personalised PageRank, indexed by node id. It teleports to the bookmarks and, with less weight,
  /// to the chosen results. The vector is empty if none of those is a page. It is as `update_ranks` left it.
  std::vector<float> ranks() const;
  /// Computes and stores those ranks, if the bookmarks, the choices or the graph have changed.
  void update_ranks();

  /// Returns the earlier queries and the bookmark titles that start with `typed`.
  std::vector<std::string> completions(std::string_view typed, std::size_t limit) const;

 private:
  Database& db_;
  std::string name_;
};

}  // namespace ragno
