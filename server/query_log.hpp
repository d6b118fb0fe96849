#pragma once

#include <condition_variable>
#include <functional>
#include <mutex>
#include <string>
#include <thread>

#include "schema/query_counts.hpp"

namespace ragno {

/// A write-behind buffer for the counts of `--log-queries`. A search only adds to a bounded map in memory,
/// and a thread of the log's own stores that map from time to time, so no search waits for the database. It
/// is thread-safe.
class QueryLog {
 public:
  static constexpr std::size_t kMaxQueryBytes = 200;
  /// While this many different queries wait to be stored, further new ones are dropped.
  static constexpr std::size_t kMaxPending = 2000;

  QueryLog(std::string db, std::function<void(const std::string&)> on_failure);
  QueryLog(const QueryLog&) = delete;
  QueryLog& operator=(const QueryLog&) = delete;
  /// Stores what is still in memory, unless another writer holds the database.
  ~QueryLog() = default;

  void record(std::string_view query, std::size_t results);

  /// Stores what is in memory. If another writer holds the database, the counts wait for the next call.
  void flush();

  /// Forgets every query. Throws WriteTimeout if another writer holds the database.
  void erase();

 private:
  StringMap<QueryCount> take_pending();
  void put_back(const StringMap<QueryCount>& unstored);
  void flush_until_stopped(const std::stop_token& stop);

  std::string db_;
  std::function<void(const std::string&)> on_failure_;
  std::mutex writing_;  ///< It is held while the database is written. `record` never takes it.
  bool is_failing_ = false;
  std::mutex mutex_;  ///< It guards `pending_`.
  StringMap<QueryCount> pending_;
  std::jthread flusher_;  // Declared last, so that it is joined first.
};

}  // namespace ragno
