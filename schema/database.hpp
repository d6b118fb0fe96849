#pragma once

#include <cstdint>
#include <functional>
#include <string>

#include "base/error.hpp"
#include "schema/connection.hpp"

namespace ragno {

/// Is thrown if the database file is missing or empty.
class NoCrawl : public InputError {
 public:
  using InputError::InputError;
};

enum class IfMissing : std::uint8_t { refuse, create };

/// A connection to a crawl's file, in the current format. An older file is migrated. A newer one, or another
/// program's, is refused with an InputError and left unchanged. If an older file cannot be written, a
/// temporary copy is migrated and read in its place.
class Database : public Connection {
 public:
  explicit Database(const std::string& path, IfMissing if_missing = IfMissing::refuse);

  static int format_version();

  /// Returns the size in bytes, including what is still in the write-ahead log.
  std::size_t size() { return count("PRAGMA page_count") * count("PRAGMA page_size"); }

  /// Reads the key-value table `metadata`, in which the stages keep small values about their own work.
  template <class T>
  std::optional<T> get_meta(std::string_view name) {
    return value<T>("SELECT value FROM metadata WHERE name = ?", name);
  }
  void set_meta(std::string_view name, const auto& new_value) {
    run("REPLACE INTO metadata VALUES (?, ?)", name, new_value);
  }

  /// Adds one to a counter in `metadata`, such as a version number.
  void increment_meta(std::string_view name) { set_meta(name, get_meta<std::int64_t>(name).value_or(0) + 1); }

  /// Writes a consistent, compact copy, while others go on reading and writing. Never overwrites.
  void back_up_to(const std::string& file);

  /// Turns to a temporary copy that `upgrade` has changed so that `is_needed` no longer holds. The process's
  /// connections share the copy until the file changes, and it is deleted at exit. The connection stays
  /// read-only. REQUIRES: it is read-only, and nothing has been registered on its handle.
  void use_upgraded_copy(const std::function<bool(Database&)>& is_needed,
                         const std::function<void(Database&)>& upgrade);

 private:
  int checked_version();
  void migrate();
};

/// For its lifetime, raises the page cache from 48 MB to 128 MB, which holds all that a long batch changes.
class LargeCache {
 public:
  explicit LargeCache(Database& db);
  LargeCache(const LargeCache&) = delete;
  LargeCache& operator=(const LargeCache&) = delete;
  ~LargeCache();

 private:
  Database& db_;
};

}  // namespace ragno
