#include "schema/wal_checkpointer.hpp"

#include <algorithm>
#include <utility>

#include <sqlite3.h>

#include "base/error.hpp"

namespace ragno {
namespace {

constexpr int kLongLogPages = 8000;
/// A job with large commits lets the log hold several, up to this length.
constexpr int kCommitsInLog = 6;
constexpr int kMaxLogPages = 100'000;
constexpr int kMinBackgroundPages = 2000;

void restart_log(sqlite3* connection) {
  constexpr int kReaderTimeoutMs = 250;
  sqlite3_busy_timeout(connection, kReaderTimeoutMs);
  sqlite3_wal_checkpoint_v2(connection, "main", SQLITE_CHECKPOINT_RESTART, nullptr, nullptr);
  sqlite3_busy_timeout(connection, Connection::kBusyTimeoutMs);
}

void copy_log(const std::string& path) {
  try {
    Connection(path, false).execute("PRAGMA wal_checkpoint(PASSIVE)");
  } catch (const Error&) {
    return;  // The log still holds the commits, and the next blocking checkpoint copies them.
  }
}

}  // namespace

void use_blocking_checkpoints(Connection& connection) {
  const auto on_commit = [](void* /*unused*/, sqlite3* handle, const char* /*name*/, int log_pages) {
    if (log_pages >= kLongLogPages) restart_log(handle);
    return SQLITE_OK;
  };
  sqlite3_wal_hook(connection.handle(), on_commit, nullptr);
  connection.try_to_execute("PRAGMA journal_size_limit = 128000000");
}

BackgroundCheckpointer::BackgroundCheckpointer(Connection& connection) : connection_(connection) {
  const auto forward = [](void* self, sqlite3* /*handle*/, const char* /*name*/, int log_pages) {
    static_cast<BackgroundCheckpointer*>(self)->on_commit(log_pages);
    return SQLITE_OK;
  };
  connection.execute("PRAGMA journal_size_limit = 512000000");
  sqlite3_wal_hook(connection.handle(), forward, this);
}

BackgroundCheckpointer::~BackgroundCheckpointer() { use_blocking_checkpoints(connection_); }

void BackgroundCheckpointer::on_commit(int log_pages) {
  if (log_pages < last_length_) last_length_ = length_at_checkpoint_ = 0;
  const int committed = log_pages - std::exchange(last_length_, log_pages);
  const bool is_idle =
      !running_.valid() || running_.wait_for(std::chrono::seconds(0)) == std::future_status::ready;
  if (log_pages >= kMaxLogPages || log_pages >= std::max(kLongLogPages, kCommitsInLog * committed)) {
    if (!is_idle) running_.wait();
    restart_log(connection_.handle());
  } else if (is_idle && log_pages - length_at_checkpoint_ >= kMinBackgroundPages) {
    length_at_checkpoint_ = log_pages;
    // If no thread can be started, the task is deferred, so that no exception passes through SQLite.
    running_ = std::async(std::launch::async | std::launch::deferred, copy_log, connection_.path());
  }
}

}  // namespace ragno
