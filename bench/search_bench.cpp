// Usage: search_bench CRAWL.db FOLDER [PAGES]
//        search_bench --web WEB.db FOLDER PAGES
// Compares Ragno's search with Xapian's BM25, on the same pages and queries. The pages are excerpts of a
// crawl's text, or those of the generated web that WEB.db has crawled. Missing indexes are built in FOLDER.
// The pages and the queries are left there for tantivy_peer.py.

#include <filesystem>
#include <fstream>
#include <map>
#include <numeric>
#include <thread>

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <xapian.h>

#include "base/ordered_parallel_map.hpp"
#include "base/output_file.hpp"
#include "base/units.hpp"
#include "base/utf8.hpp"
#include "bench/excerpts.hpp"
#include "bench/main.hpp"
#include "bench/web.hpp"
#include "schema/allocation.hpp"
#include "search/searcher.hpp"

namespace ragno::bench {
namespace {

constexpr std::size_t kQueriesPerKind = 500;
constexpr std::size_t kMaxPagesScored = 200'000'000;  // Bounds the exhaustive searches.
enum class Kind : std::uint8_t { rare_word, common_word, several_words, phrase };
constexpr std::array<std::string_view, 4> kKinds{"rare word", "common word", "several words", "phrase"};

using Texts = std::function<PageText(std::size_t)>;

/// Indexes stems with positions, as Ragno does. Titles count three times.
void build_xapian_part(const Texts& texts, std::size_t first, std::size_t end, const std::string& folder) {
  Xapian::WritableDatabase db(folder,
                              Xapian::DB_CREATE_OR_OVERWRITE | Xapian::DB_NO_SYNC | Xapian::DB_NO_TERMLIST);
  Xapian::TermGenerator terms;
  terms.set_stemmer(Xapian::Stem("en"));
  terms.set_stemming_strategy(Xapian::TermGenerator::STEM_ALL);
  for (std::size_t number = first; number < end; ++number) {
    const auto [title, body] = texts(number);
    Xapian::Document document;
    terms.set_document(document);
    terms.index_text(title, 3);
    terms.increase_termpos();
    terms.index_text(body);
    document.set_data(fmt::format("http://bench.test/{} {}", number, title));
    db.add_document(document);
  }
  db.commit();
}

/// Xapian slows down as a database grows, so it is built in parts, which are compacted into one.
void build_xapian(const Texts& texts, std::size_t pages, const std::string& folder) {
  constexpr std::size_t kPagesPerPart = 10'000;
  const std::string parts_folder = folder + ".parts/";
  std::filesystem::create_directories(parts_folder);
  Xapian::Database all;
  std::size_t next = 0;
  ordered_parallel_map(
      std::thread::hardware_concurrency(),
      [&] { return next < pages ? std::optional(std::exchange(next, next + kPagesPerPart)) : std::nullopt; },
      [&](std::size_t first, std::size_t /*thread*/) {
        build_xapian_part(texts, first, std::min(pages, first + kPagesPerPart),
                          parts_folder + std::to_string(first));
      },
      [&](std::size_t first) { all.add_database(Xapian::Database(parts_folder + std::to_string(first))); });
  all.compact(folder);
  std::filesystem::remove_all(parts_folder);
}

void write_pages(const Texts& texts, std::size_t pages, const std::string& path) {
  OutputFile file(path);
  for (std::size_t number = 0; number < pages; ++number) {
    const auto [title, body] = texts(number);
    file.print("{}\t{}\n", one_line(title), one_line(body));
  }
  file.commit();
}

void build_ragno(const Excerpts& excerpts, std::size_t pages, const std::string& file) {
  excerpts.write_warc(file + ".warc", pages);
  const std::string ragno = fmt::format("'{}' --db '{}'", RAGNO_PROGRAM, file);
  if (std::system(
          fmt::format("{0} import '{1}.warc' && {0} index && {0} rank >/dev/null", ragno, file).c_str()) != 0)
    throw Error("ragno could not index the pages");
  std::filesystem::remove(file + ".warc");
}

class XapianPeer {
 public:
  explicit XapianPeer(const std::string& folder) : db_(folder), enquire_(db_) {
    parser_.set_stemmer(stem_);
    parser_.set_stemming_strategy(Xapian::QueryParser::STEM_ALL);
    parser_.set_default_op(Xapian::Query::OP_AND);
  }

  std::vector<std::string> search(const std::string& query) {
    enquire_.set_query(parser_.parse_query(query));
    const Xapian::MSet top = enquire_.get_mset(0, 10);
    std::vector<std::string> results;
    for (auto hit = top.begin(); hit != top.end(); ++hit) results.push_back(hit.get_document().get_data());
    return results;
  }

  void match_any() { parser_.set_default_op(Xapian::Query::OP_OR); }

  double relative_doc_freq(const std::string& word) const {
    return static_cast<double>(db_.get_termfreq(stem_(word))) / db_.get_doccount();
  }

 private:
  Xapian::Database db_;
  Xapian::Enquire enquire_;
  Xapian::Stem stem_{"en"};
  Xapian::QueryParser parser_;
};

/// Samples a query from the words of a random page. A rare word is on at most 0.1% of pages, and a common one
/// on at least 5%.
std::string draw_query(Kind kind, const Texts& texts, std::size_t pages, const XapianPeer& peer,
                       std::mt19937_64& random) {
  while (true) {
    const std::string body = to_lower(texts(random() % pages).body);
    const auto words = split(body);
    const std::size_t count = kind < Kind::several_words ? 1 : 2 + (random() % 2);
    const std::size_t first = random() % (words.size() - count);
    std::vector<std::string> drawn;
    for (std::size_t i = 0; i < count; ++i)
      drawn.emplace_back(words[kind == Kind::phrase ? first + i : random() % words.size()]);
    if (!std::ranges::all_of(drawn,
                             [](const std::string& word) { return std::ranges::all_of(word, is_alpha); }))
      continue;
    if ((kind == Kind::rare_word && peer.relative_doc_freq(drawn[0]) > 0.001) ||
        (kind == Kind::common_word && peer.relative_doc_freq(drawn[0]) < 0.05))
      continue;
    const std::string text = fmt::format("{}", fmt::join(drawn, " "));
    return kind == Kind::phrase ? '"' + text + '"' : text;
  }
}

struct Timings {
  std::vector<double> ragno;
  std::vector<double> xapian;
  std::vector<double> overlap;  ///< How many of the exhaustive search's top ten were found.
};

void report(std::string_view name, Timings& timings) {
  const auto mean_and_p99 = [](std::vector<double>& seconds) {
    std::ranges::sort(seconds);
    return std::pair(1000 * std::reduce(seconds.begin(), seconds.end()) / static_cast<double>(seconds.size()),
                     1000 * seconds[seconds.size() * 99 / 100]);
  };
  const auto [mean, p99] = mean_and_p99(timings.ragno);
  const auto [peer_mean, peer_p99] = mean_and_p99(timings.xapian);
  fmt::print(
      "{:<14} mean {:6.2f} ms, Xapian {:6.2f} ({:.2f} of it)   99th {:6.2f} ms, Xapian {:6.2f} ({:.2f} of "
      "it)   top ten shared {:.2f}\n",
      name, mean, peer_mean, mean / peer_mean, p99, peer_p99, p99 / peer_p99,
      std::reduce(timings.overlap.begin(), timings.overlap.end()) /
          static_cast<double>(timings.overlap.size()));
  std::fflush(stdout);
}

double overlap_at_ten(const SearchAnswer& pruned, const SearchAnswer& exhaustive) {
  const auto overlap = std::ranges::count_if(exhaustive.results, [&](const SearchResult& result) {
    return std::ranges::count(pruned.results, result.url, &SearchResult::url) > 0;
  });
  return exhaustive.results.empty()
             ? 10
             : 10.0 * static_cast<double>(overlap) / static_cast<double>(exhaustive.results.size());
}

/// Makes a visitor's query from a few neighbouring words of a random page.
std::string draw_visitor_query(std::string_view kind, const Texts& texts, std::size_t pages,
                               std::mt19937_64& random) {
  std::vector<std::string> words;
  while (words.size() < 8 || words[0].size() < 5 || (kind == "typo" && words[0][2] == words[0][3])) {
    const std::string body = texts(random() % pages).body;
    const auto all = split(body);
    words.clear();
    for (std::size_t i = random() % all.size(); i < all.size() && words.size() < 8; ++i) {
      if (std::ranges::all_of(all[i], is_alpha)) words.push_back(to_lower(all[i]));
    }
  }
  const auto first = [&](std::size_t count) {
    return fmt::format("{}", fmt::join(std::span(words).first(count), " "));
  };
  if (kind == "question") return "how do I " + first(5) + '?';
  if (kind == "pasted")
    return fmt::format("Error: {} \"qz{}\" at line {}", first(8), random() % 1000, random() % 1000);
  if (kind == "key press") return first(3).substr(0, 1 + (random() % first(3).size()));
  if (kind == "typo") std::swap(words[0][2], words[0][3]);
  return first(2);
}

/// Times `--match auto` with snippets, beside Xapian's OR of the same words without them.
void compare_forgiving(Searcher& searcher, XapianPeer& peer, const Texts& texts, std::size_t pages) {
  constexpr std::size_t kTimed = 200;
  std::mt19937_64 random(2);
  peer.match_any();
  for (const std::string_view kind : {"keywords", "question", "typo", "pasted", "key press"}) {
    SearchOptions options{.match = Match::automatic, .is_prefix = kind == "key press"};
    Timings timings;
    std::vector<std::pair<std::string, SearchAnswer>> answers;
    for (std::size_t i = 0; i < 2 * kTimed; ++i) {
      const std::string query = draw_visitor_query(kind, texts, pages, random);
      const Stopwatch clock;
      SearchAnswer answer = searcher.search(query, options);
      const double ours = clock.seconds();
      peer.search(query);
      const double theirs = clock.seconds() - ours;
      if (i < kTimed) continue;
      timings.ragno.push_back(ours);
      timings.xapian.push_back(theirs);
      answers.emplace_back(query, std::move(answer));
    }
    options.exhaustive = true;
    for (const auto& [query, answer] : std::span(answers).first(kTimed / 8))
      timings.overlap.push_back(overlap_at_ten(answer, searcher.search(query, options)));
    report(fmt::format("auto {}", kind), timings);
  }
}

/// Brings a file into the system's cache, so that neither engine is timed on the disk.
void read_through(const std::filesystem::path& path) {
  std::ifstream file(path, std::ios::binary);
  for (std::vector<char> buffer(kMegabyte); file.read(buffer.data(), std::ssize(buffer));) {
  }
}

void compare(const std::string& database, const Texts& texts, std::size_t pages, const std::string& folder) {
  if (!std::filesystem::exists(folder + "/xapian")) build_xapian(texts, pages, folder + "/xapian");
  if (!std::filesystem::exists(folder + "/pages.tsv")) write_pages(texts, pages, folder + "/pages.tsv");
  read_through(database);
  for (const auto& file : std::filesystem::directory_iterator(folder + "/xapian")) read_through(file);
  XapianPeer peer(folder + "/xapian");
  Database db(database);
  Searcher searcher(db);
  SearchOptions options{.snippets = false, .suggestions = false};

  // All are drawn first, because drawing looks a word up in Xapian, which would warm it for that word alone.
  std::mt19937_64 random(1);
  std::vector<std::string> queries(2 * kKinds.size() * kQueriesPerKind);
  for (std::size_t i = 0; i < queries.size(); ++i)
    queries[i] = draw_query(static_cast<Kind>(i % kKinds.size()), texts, pages, peer, random);

  // The first half of the queries warms both, and the second is timed.
  std::array<Timings, kKinds.size() + 1> timings;
  std::vector<std::pair<std::string, SearchAnswer>> answers;
  std::size_t unanswered = 0;
  OutputFile query_file(folder + "/queries.txt");
  for (std::size_t i = 0; i < queries.size(); ++i) {
    const std::string& query = queries[i];
    query_file.print("{}\n", query);
    const Stopwatch clock;
    SearchAnswer answer = searcher.search(query, options);
    const double ours = clock.seconds();
    const bool peer_has_none = peer.search(query).empty();
    const double theirs = clock.seconds() - ours;
    if (i < kKinds.size() * kQueriesPerKind) continue;
    unanswered += peer_has_none || answer.results.empty() ? 1 : 0;
    answers.emplace_back(query, std::move(answer));
    for (Timings* sum : {&timings[i % kKinds.size()], &timings.back()}) {
      sum->ragno.push_back(ours);
      sum->xapian.push_back(theirs);
    }
  }
  query_file.commit();
  if (unanswered * 100 > answers.size())
    throw Error("{} queries found nothing in one of the two", unanswered);

  options.exhaustive = true;
  for (std::size_t i = 0; i < std::min(answers.size(), kMaxPagesScored / pages); ++i) {
    const double overlap = overlap_at_ten(answers[i].second, searcher.search(answers[i].first, options));
    timings[i % kKinds.size()].overlap.push_back(overlap);
    timings.back().overlap.push_back(overlap);
  }
  fmt::print("{}, {} queries\n", counted(text_statistics(db).pages, "page"), format_count(answers.size()));
  for (std::size_t kind = 0; kind < timings.size(); ++kind)
    report(kind < kKinds.size() ? kKinds[kind] : "all", timings[kind]);
  compare_forgiving(searcher, peer, texts, pages);
}

void run(const std::vector<std::string>& words) {
  tune_allocation();
  if (words.size() == 4 && words[0] == "--web") {
    const Web web = Web::of_pages(std::stoul(words[3]), 0);
    return compare(words[1], [&](std::size_t page) { return web.text_of(page); }, web.pages(), words[2]);
  }
  if (words.size() < 2) throw Error("usage: search_bench [--web] CRAWL.db FOLDER [PAGES]");
  const Excerpts excerpts(words[0]);
  const std::size_t pages = words.size() > 2 ? std::stoul(words[2]) : 100'000;
  const std::string database = words[1] + "/ragno.db";
  if (!std::filesystem::exists(database)) build_ragno(excerpts, pages, database);
  compare(database, [&](std::size_t page) { return excerpts.page(page); }, pages, words[1]);
}

}  // namespace
}  // namespace ragno::bench

int main(int argc, char** argv) {
  try {
    return ragno::bench::run_main(argc, argv, ragno::bench::run);
  } catch (const Xapian::Error& error) {
    fmt::print(stderr, "{}\n", error.get_description());
    return 1;
  }
}
