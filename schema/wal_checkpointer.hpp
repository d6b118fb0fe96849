#pragma once

#include <future>

#include "schema/connection.hpp"

namespace ragno {

/// Makes the connection start its write-ahead log over whenever that has grown long. SQLite's automatic
/// checkpoints never wait for readers. Beside a server whose searches always overlap, the log would therefore
/// never start over (checkpoint starvation). These wait briefly for the running searches.
void use_blocking_checkpoints(Connection& connection);

/// For its lifetime, copies the connection's commits from the write-ahead log to the database on another
/// thread, so that a long job seldom waits for the disk. SQLite starts the log over only if a transaction
/// begins with all of it copied, so every few commits still end with a blocking checkpoint.
class BackgroundCheckpointer {
 public:
  explicit BackgroundCheckpointer(Connection& connection);
  BackgroundCheckpointer(const BackgroundCheckpointer&) = delete;
  BackgroundCheckpointer& operator=(const BackgroundCheckpointer&) = delete;
  ~BackgroundCheckpointer();

 private:
  void on_commit(int log_pages);

  Connection& connection_;
  std::future<void> running_;
  // These are lengths of the log, in pages.
  int last_length_ = 0;
  int length_at_checkpoint_ = 0;
};

}  // namespace ragno
