#include "schema/database.hpp"

#include <atomic>
#include <filesystem>
#include <thread>

#include <gmock/gmock.h>
#include <sqlite3.h>

#include "base/error.hpp"
#include "schema/batch.hpp"
#include "schema/delta_varint.hpp"
#include "schema/job_log.hpp"
#include "schema/json_array.hpp"
#include "schema/transaction.hpp"
#include "tests/support/files.hpp"

namespace ragno::test {
namespace {

using testing::HasSubstr;

Database new_database() { return Database(new_path(".db"), IfMissing::create); }

TEST(Database, IsNotCreatedByAReader) {
  const std::string path = new_path();
  EXPECT_THAT(message_of<InputError>([&] { Database{path}; }), HasSubstr("ragno run"));
  EXPECT_FALSE(std::filesystem::exists(path));
}

TEST(Database, RefusesOtherFilesUntouched) {
  const std::string foreign = new_path();
  Connection(foreign, true).execute("CREATE TABLE mine (x)");
  const std::string newer = new_path();
  Database(newer, IfMissing::create).execute("PRAGMA user_version = 999");

  for (const auto& [path, cause] : {std::pair(foreign, "not a Ragno database"),
                                    {saved(std::string(500, 'x')), "not a Ragno database"},
                                    {newer, "newer Ragno"}}) {
    const std::string before = contents_of(path);
    EXPECT_THAT(message_of<InputError>([file = path] { Database(file, IfMissing::create); }),
                HasSubstr(cause));
    EXPECT_EQ(contents_of(path), before);
  }
}

TEST(Database, ValuesComeBackAsTheyWent) {
  Database db = new_database();
  const Timestamp time = now();
  const std::string text("it's\0; --", 9);
  EXPECT_EQ((db.row<std::string, std::optional<int>, Timestamp, UrlId, double>(
                "SELECT ?, ?, ?, ?, ?", text, std::optional<int>(), time, UrlId{7}, 0.1)),
            std::tuple(text, std::optional<int>(), time, UrlId{7}, 0.1));
  EXPECT_EQ(db.value<std::string>("SELECT typeof(?)", std::string_view()), "text");
}

TEST(Database, AQueryCanRunInsideItself) {
  Database db = new_database();
  constexpr std::string_view kQuery = "SELECT ?1 UNION ALL SELECT ?1 + 1";
  int sum = 0;
  for (const auto [outer] : db.rows<int>(kQuery, 10)) {
    for (const auto [inner] : db.rows<int>(kQuery, outer)) sum += inner;
  }
  EXPECT_EQ(sum, 10 + 11 + 11 + 12);
}

TEST(Transaction, RollsBackUnlessCommitted) {
  Database db = new_database();
  {
    const WriteTransaction abandoned(db);
    db.set_meta("answer", 1);
  }
  EXPECT_EQ(db.get_meta<int>("answer"), std::nullopt);
}

TEST(Transaction, ASnapshotAndABackupSeeOneMoment) {
  Database writer = new_database();
  Database reader(writer.path());
  writer.set_meta("answer", 1);
  WriteTransaction transaction(writer);
  writer.set_meta("answer", 2);
  const std::string copy = new_path();
  reader.back_up_to(copy);
  const Snapshot snapshot(reader);
  EXPECT_EQ(reader.get_meta<int>("answer"), 1);
  transaction.commit();
  EXPECT_EQ(reader.get_meta<int>("answer"), 1);
  EXPECT_EQ(Database(copy).get_meta<int>("answer"), 1);
  EXPECT_THROW(writer.back_up_to(copy), InputError);
}

TEST(Transaction, ABusyWriterDoesNotStarveAnother) {
  Database db = new_database();
  std::atomic<int> turns = 0;
  const std::jthread busy([&, path = db.path()](const std::stop_token& stop) {
    Database own(path);
    for (; !stop.stop_requested() && turns < 500; ++turns) {
      WriteTransaction transaction(own);
      std::this_thread::sleep_for(Duration(20));
      transaction.commit();
    }
  });
  while (turns == 0) std::this_thread::yield();
  const WriteTransaction transaction(db);
  EXPECT_LT(turns, 100);
}

TEST(Batch, StaysOpenLongerAfterASlowCommitButNotPastItsLimit) {
  Database db = new_database();
  const auto slow_commit = [](void* /*unused*/) {
    std::this_thread::sleep_for(Duration(400));
    return 0;
  };
  sqlite3_commit_hook(db.handle(), slow_commit, nullptr);
  const auto is_due_after_commit = [&](Duration longest) {
    Batch batch(db, Duration(0), longest);
    EXPECT_TRUE(batch.is_due());
    db.increment_meta("commits");
    batch.commit();
    batch.open();
    std::this_thread::sleep_for(Duration(2));
    return batch.is_due();
  };
  EXPECT_FALSE(is_due_after_commit(std::chrono::hours(1)));
  EXPECT_TRUE(is_due_after_commit(Duration(1)));
}

TEST(JobLog, RecordsOutcomesAndRefusesASecondJobOfTheSameKind) {
  Database db = new_database();
  std::string refusal;
  run_job(db, "crawl", [&] {
    refusal = message_of([&] { run_job(db, "crawl", [] { return ""; }); });
    return "fine";
  });
  EXPECT_THAT(refusal, HasSubstr("another crawl is running"));
  EXPECT_THROW(run_job(db, "rank", []() -> std::string { throw Error("no luck"); }), Error);

  const auto jobs = latest_jobs(db);
  ASSERT_EQ(jobs.size(), 2U);
  EXPECT_EQ(jobs[0].outcome + ' ' + jobs[0].summary, "done fine");
  EXPECT_EQ(jobs[1].outcome + ' ' + jobs[1].summary, "failed no luck");
}

TEST(JsonArray, IsReadAlikeByUsAndBySqlite) {
  const std::vector<std::string> texts{"", "say \"hi\"", "back\\", "è\\n", "c,\\\""};
  EXPECT_EQ(parse_json_strings(to_json_array(texts)), texts);
  EXPECT_EQ(new_database().list<std::string>("SELECT value FROM json_each(?)", to_json_array(texts)), texts);
}

TEST(DeltaVarint, RoundTrips) {
  const std::vector<std::uint32_t> numbers{0, 0, 127, 128, 16'511, 3'000'000, 4'294'967'295};
  std::string blob;
  std::uint32_t last = 0;
  for (const std::uint32_t number : numbers) append_varint(blob, number - std::exchange(last, number));
  EXPECT_EQ(decode_delta_varints(blob), numbers);
  EXPECT_EQ(blob.size(), 1U + 1 + 1 + 1 + 2 + 4 + 5);
}

}  // namespace
}  // namespace ragno::test
