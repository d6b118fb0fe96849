#pragma once

#include <optional>
#include <string>

#include "base/descriptor.hpp"
#include "base/time.hpp"

namespace ragno {

/// An exclusive lock between processes and between threads. It is a file beside the database that exists
/// while the lock is held; one left by a killed process holds nothing.
///
/// The database file itself cannot serve: closing a second descriptor on it would drop SQLite's locks.
class FileLock {
 public:
  /// Nothing if another holder has not let go within `patience`.
  static std::optional<FileLock> acquire(const std::string& database, std::string_view purpose,
                                         Duration patience = {});

  /// Only a glimpse: it may change at once.
  static bool is_held(const std::string& database, std::string_view purpose);

  FileLock(FileLock&&) = default;
  FileLock& operator=(FileLock&&) = delete;
  ~FileLock();

 private:
  FileLock(std::string path, Descriptor file) : path_(std::move(path)), file_(std::move(file)) {}

  std::string path_;
  Descriptor file_;
};

}  // namespace ragno
