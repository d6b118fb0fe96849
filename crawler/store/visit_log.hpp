#pragma once

#include <optional>

#include "crawler/http/http.hpp"
#include "crawler/options.hpp"
#include "crawler/store/link_log.hpp"
#include "schema/database.hpp"
#include "schema/ids.hpp"

namespace ragno {

/// What one answer amounts to.
struct Visit {
  Timestamp time = now();
  int http_status = 0;
  Headers headers;
  std::optional<ContentId> content;
  std::optional<UrlId> redirect;
  std::optional<UrlId> canonical;
  bool noindex = false;
  bool due_at_once = false;
  LinkRange links;
};

/// Each URL's last answer, and when to ask again.
class VisitLog {
 public:
  VisitLog(Database& db, const RevisitOptions& options) : db_(db), options_(options) {}

  void write(UrlId url, const Visit& visit);
  /// The stored version still holds. `headers` may bring new validators.
  void confirm(UrlId url, Timestamp time, const Headers& stored, const Headers& headers);
  void make_due(UrlId url);

 private:
  Database& db_;
  RevisitOptions options_;
};

/// The headers that change what a body means: with these equal, equal bodies read the same.
Headers meaningful_headers(const Headers& headers);

/// The request headers that ask for a page only if it differs from the stored one.
std::vector<std::string> conditions_from(const Headers& stored);

}  // namespace ragno
