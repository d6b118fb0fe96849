#include "schema/wal_checkpointer.hpp"

#include <filesystem>
#include <thread>

#include <gmock/gmock.h>

#include "schema/database.hpp"
#include "schema/transaction.hpp"
#include "tests/support/files.hpp"

namespace ragno::test {
namespace {

constexpr std::size_t kMegabytesInCommit = 10;

void commit_a_batch(Database& db) {
  WriteTransaction transaction(db);
  for (std::size_t i = 0; i < kMegabytesInCommit; ++i)
    db.run("INSERT INTO ballast VALUES (randomblob(1000000))");
  transaction.commit();
}

TEST(BackgroundCheckpointer, CopiesACommitWhileTheNextIsOpenAndKeepsTheLogShort) {
  Database db(new_path(".db"), IfMissing::create);
  db.execute("CREATE TABLE ballast (bytes)");
  const auto megabytes_in = [&](const char* suffix) {
    return std::filesystem::file_size(db.path() + suffix) / 1'000'000;
  };
  BackgroundCheckpointer checkpointer(db);
  commit_a_batch(db);
  {
    const WriteTransaction next(db);
    for (int wait = 0; wait < 3000 && megabytes_in("") < kMegabytesInCommit; ++wait)
      std::this_thread::sleep_for(Duration(10));
    EXPECT_GE(megabytes_in(""), kMegabytesInCommit);
  }
  for (int batch = 1; batch < 20; ++batch) commit_a_batch(db);
  EXPECT_LE(megabytes_in("-wal"), 8 * kMegabytesInCommit);
  Database reader(db.path());
  EXPECT_EQ(reader.count("SELECT count(*) FROM ballast"), 20 * kMegabytesInCommit);
  EXPECT_EQ(reader.value<std::string>("PRAGMA integrity_check"), "ok");
}

}  // namespace
}  // namespace ragno::test
