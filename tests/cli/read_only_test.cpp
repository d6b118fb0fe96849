#include <filesystem>

#include "tests/server/served.hpp"

namespace ragno::test {
namespace {

namespace fs = std::filesystem;

/// Runs the program on a read-only mount of `folder`, in a mount namespace of its own. The test itself can
/// still write there.
struct ReadOnly : Served {
  ReadOnly() {
    fs::create_directory(folder);
    fs::create_directory(temporary);
    db = folder + "/crawl.db";
  }

  void SetUp() override {
    if (run(confined({"true"})).status != 0) GTEST_SKIP() << "no mount namespaces";
  }

  Strings confined(Strings line) const {
    line.insert(line.begin(), {"env", "TMPDIR=" + temporary, "unshare", "--map-root-user", "--mount", "sh",
                               "-c", R"(mount --bind -o ro "$0" "$0" && exec "$@")", folder});
    return line;
  }
  Outcome reader(Strings arguments) const { return run(confined(command(std::move(arguments)))); }

  std::string folder = new_path(" 100%?");
  std::string temporary = new_path();
};

TEST_F(ReadOnly, ReadersWorkAndWritersSayWhyTheyCannot) {
  crawl();
  for (const Strings& arguments : {Strings{"search", "walrus"},
                                   {"search", "walrus", "--profile", "ann"},
                                   {"top"},
                                   {"page", site.url()},
                                   {"report", "broken"},
                                   {"status"},
                                   {"export", "links"},
                                   {"check"},
                                   {"backup", new_path()}}) {
    const Outcome outcome = reader(arguments);
    EXPECT_EQ(outcome.status, 0) << arguments[0] << ": " << outcome.err;
  }
  for (const Strings& arguments :
       {Strings{"crawl"}, {"index"}, {"rank"}, {"search", "a", "--order", "lsi"}}) {
    const Outcome outcome = reader(arguments);
    EXPECT_EQ(outcome.status, 1) << arguments[0];
    EXPECT_THAT(outcome.err, HasSubstr("read-only"));
  }
  const Outcome shell =
      run(confined({"env", std::string("LD_PRELOAD=") + SANITIZER_LIBRARY, "sh", "-c",
                    R"(cd "$0" && exec sqlite3 'file:crawl.db?immutable=1' "$@")", folder,
                    std::string(".load ") + RAGNO_EXTENSION, "SELECT title FROM ragno_search('tusks')"}));
  EXPECT_EQ(shell.out, "Walrus facts\n") << shell.err;
}

TEST_F(ReadOnly, CommitsInTheLogAreSeen) {
  Database open_elsewhere(db, IfMissing::create);  // It keeps the log from being checkpointed away.
  crawl();
  EXPECT_THAT(reader({"search", "tusks"}).out, HasSubstr("Walrus facts"));

  for (const Strings& suffixes : {Strings{"", "-wal"}, {"", "-wal", "-shm"}}) {
    const std::string copy = fmt::format("{}/copy{}.db", folder, suffixes.size());
    for (const std::string& suffix : suffixes) run({"cp", db + suffix, copy + suffix});
    const Outcome outcome = run(confined({"ragno", "--db", copy, "search", "tusks"}));
    EXPECT_THAT(outcome.out, HasSubstr("Walrus facts")) << outcome.err;
  }
}

TEST_F(ReadOnly, TheServerFollowsALaterCrawl) {
  crawl();
  server.emplace(confined(command({"serve", "--listen", "127.0.0.1:0"})));
  port = wait_for_port(*server);
  for (int i = 0; i < 8; ++i) EXPECT_EQ(get("/api/search?q=zebra").json()["total"], 0);
  site.set("/b", page("zebra"));
  ASSERT_EQ(ragno({"run", "--refresh"}).status, 0);
  for (int i = 0; i < 8; ++i) EXPECT_EQ(get("/api/search?q=zebra").json()["total"], 1);
}

TEST_F(ReadOnly, AnOldDatabaseIsUpgradedInACopy) {
  fs::copy_file(unpacked_fixture("format-1.db"), db);
  for (const bool needs_new_text_index : {false, true}) {
    if (needs_new_text_index) {
      Database(db).execute(R"(UPDATE metadata SET value = 0 WHERE name IN ('index_version', 'text_format');
                              DELETE FROM term; DELETE FROM word)");
    }
    const Outcome outcome = reader({"search", "neap"});
    EXPECT_THAT(outcome.out, HasSubstr("tides.html")) << outcome.err;
    EXPECT_THAT(reader({"status", "--json"}).out, HasSubstr("crawl.db"));
    EXPECT_THAT(reader({"rank"}).err, HasSubstr("read-only"));
    EXPECT_TRUE(fs::is_empty(temporary));
  }
}

}  // namespace
}  // namespace ragno::test
