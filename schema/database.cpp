#include "schema/database.hpp"

#include <filesystem>
#include <map>
#include <mutex>

#include <sqlite3.h>
#include <unistd.h>

#include "base/embedded_file.hpp"
#include "base/error.hpp"
#include "base/handle.hpp"
#include "base/temporary_folder.hpp"
#include "schema/read_only.hpp"
#include "schema/transaction.hpp"
#include "schema/wal_checkpointer.hpp"

namespace ragno {

std::span<const EmbeddedFile> migration_files();

namespace {

constexpr const char* kDefaultCache = "PRAGMA cache_size = -48000";
constexpr int kApplicationId = 0x52676E6F;  // "Rgno"

NoCrawl no_crawl_in(const std::string& path) {
  return NoCrawl("there is no crawl in {}. Start one with `ragno run URL`, or name another file with --db",
                 path);
}

std::string checked_path(const std::string& path, IfMissing if_missing) {
  std::error_code error;
  if (if_missing == IfMissing::refuse && !std::filesystem::exists(path, error) && !error) {
    throw no_crawl_in(path);
  }
  return path;
}

/// A place for a database in a private temporary folder, which the destructor removes.
struct TemporaryCopy {
  explicit TemporaryCopy(std::string original_stamp) : stamp(std::move(original_stamp)) {}

  std::string file() const { return folder.path() + "/copy.db"; }

  std::string stamp;
  TemporaryFolder folder;
};

}  // namespace

Database::Database(const std::string& path, IfMissing if_missing)
    : Connection(checked_path(path, if_missing), if_missing == IfMissing::create) {
  const int version = checked_version();
  if (version == 0 && if_missing == IfMissing::refuse) throw no_crawl_in(path);
  if (is_read_only()) {
    if (version == 0) throw ReadOnlyDatabase(path);
    execute(kDefaultCache);
    // Opening the copy migrates it.
    const auto is_old = [](Database& db) { return db.checked_version() < format_version(); };
    if (version < format_version()) use_upgraded_copy(is_old, [](Database& /*copy*/) {});
    return;
  }
  if (version == 0) {
    const auto lock = FileLock::acquire(path, "write", std::chrono::seconds(10));
    execute("PRAGMA journal_mode = WAL");
  }
  // In WAL mode NORMAL cannot corrupt the file; a power cut may lose the last commits, which are redone.
  // Crawled pages are no secrets, so freed space is not overwritten.
  execute(R"(
    PRAGMA synchronous = NORMAL;
    PRAGMA secure_delete = OFF)");
  execute(kDefaultCache);
  use_blocking_checkpoints(*this);
  if (version < format_version()) migrate();
}

int Database::format_version() { return static_cast<int>(migration_files().size()); }

int Database::checked_version() {
  const Snapshot snapshot(*this);
  const int application = value<int>("PRAGMA application_id").value_or(0);
  const int version = value<int>("PRAGMA user_version").value_or(0);
  const bool blank = application == 0 && version == 0 && !exists("SELECT 1 FROM sqlite_master");
  if (!blank && application != kApplicationId) {
    throw InputError("{} is not a Ragno database: another program made it. Name another file with --db",
                     path());
  }
  if (version > format_version()) {
    throw InputError("{} was written by a newer Ragno (format {}; this one reads up to {}). Upgrade Ragno",
                     path(), version, format_version());
  }
  return version;
}

void Database::migrate() {
  WriteTransaction transaction(*this);
  for (const EmbeddedFile& migration : migration_files().subspan(checked_version())) {
    execute(std::string(migration.text));
  }
  execute(
      fmt::format("PRAGMA application_id = {}; PRAGMA user_version = {}", kApplicationId, format_version()));
  transaction.commit();
}

void Database::use_upgraded_copy(const std::function<bool(Database&)>& is_needed,
                                 const std::function<void(Database&)>& upgrade) {
  static std::mutex mutex;
  static std::map<std::string, std::unique_ptr<TemporaryCopy>> copies;
  const std::scoped_lock lock(mutex);
  std::unique_ptr<TemporaryCopy>& latest = copies[path()];
  const auto switch_to_latest = [&] {
    switch_to_copy(latest->file(), latest->stamp);
    execute(kDefaultCache);
  };
  // The copy of a stale connection is stale too, so it gets a stamp that no file has.
  const std::string stamp = is_stale() ? "stale" : file_stamp(path());
  if (latest && latest->stamp == stamp) switch_to_latest();
  if (!is_needed(*this)) return;
  try {
    auto copy = std::make_unique<TemporaryCopy>(stamp);
    back_up_to(copy->file());
    Database writable(copy->file());
    upgrade(writable);
    latest = std::move(copy);  // Connections to the previous copy keep its file open.
  } catch (const Error& error) {
    throw Error(
        "{} is read-only and needs an upgrade, which failed in a temporary copy: {}. TMPDIR names the "
        "folder for that copy",
        path(), error.what());
  }
  switch_to_latest();
}

void Database::back_up_to(const std::string& file) {
  namespace fs = std::filesystem;
  if (fs::exists(fs::symlink_status(file))) {
    throw InputError("{} exists already. Remove it, or choose another name", file);
  }
  const std::string temporary = fmt::format("{}.{}.part", fs::absolute(file).string(), ::getpid());
  const Handle<const char, ::unlink> remove_temporary(temporary.c_str());
  try {
    run("VACUUM INTO ?", temporary);
    Connection(temporary, false).execute("PRAGMA journal_mode = WAL");
  } catch (const Error&) {
    throw Error("cannot back up to {}: {}. Check its folder and the free space", file,
                sqlite3_errmsg(handle()));
  }
  fs::rename(temporary, file);
}

LargeCache::LargeCache(Database& db) : db_(db) { db_.execute("PRAGMA cache_size = -128000"); }
LargeCache::~LargeCache() { db_.try_to_execute(kDefaultCache); }

}  // namespace ragno
