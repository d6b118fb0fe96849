// Usage: gumbo_bench CRAWL.db PROCESSES
// Prints how many pages a crawl holds, and the seconds that Gumbo takes to parse them and do nothing else. It
// has them in memory, and is set up as in the crawler: linked statically, with an arena, and recording no
// errors.

#include <fmt/format.h>
#include <sys/wait.h>
#include <unistd.h>

#include "base/time.hpp"
#include "bench/main.hpp"
#include "crawler/extract/gumbo_tree.hpp"
#include "schema/database.hpp"
#include "schema/stored_pages.hpp"

namespace ragno::bench {
namespace {

/// Partitions the pages into `count` shares of about the same size in bytes.
std::vector<std::vector<std::string>> load_shares(const std::string& path, std::size_t count) {
  Database db(path);
  StoredPages pages(db);
  std::vector<std::vector<std::string>> shares(count);
  std::vector<std::size_t> bytes(count);
  for (const auto [blob] : db.rows<std::string_view>(
           "SELECT packed FROM content_data JOIN content ON id = content WHERE content_type LIKE '%html%'")) {
    const auto smallest = std::ranges::min_element(bytes);
    *smallest += shares[smallest - bytes.begin()].emplace_back(pages.body_in(blob)).size();
  }
  return shares;
}

void run(const std::string& path, std::size_t processes) {
  const auto shares = load_shares(path, processes);
  std::size_t pages = 0;
  const Stopwatch clock;
  for (const auto& share : shares) {
    pages += share.size();
    if (::fork() != 0) continue;
    for (const std::string& html : share) const GumboTree tree(html, GumboTree::Input::whole);
    std::_Exit(0);
  }
  for (std::size_t i = 0; i < processes; ++i) {
    if (int status = 0; ::wait(&status) < 0 || status != 0) throw Error("a process did not parse its share");
  }
  fmt::print("{} {:.2f}\n", pages, clock.seconds());
}

}  // namespace
}  // namespace ragno::bench

int main(int argc, char** argv) {
  return ragno::bench::run_main(argc, argv, [](const std::vector<std::string>& words) {
    if (words.size() != 2) throw ragno::Error("usage: gumbo_bench CRAWL.db PROCESSES");
    ragno::bench::run(words[0], std::stoul(words[1]));
  });
}
