// The first run downloads the English model to the user's cache.

#include <atomic>
#include <numeric>
#include <random>

#include <fmt/format.h>
#include <gtest/gtest.h>

#include "api/service.hpp"
#include "indexer/vectors/embedding.hpp"
#include "indexer/vectors/quantisation.hpp"
#include "indexer/vectors/vector_store.hpp"
#include "reports/integrity.hpp"
#include "schema/transaction.hpp"
#include "search/dense/vector_index.hpp"
#include "search/searcher.hpp"
#include "tests/support/files.hpp"
#include "tests/support/test_crawl.hpp"

namespace ragno::test {
namespace {

const ModelChoice kModel{std::string(kEnglishModel)};

/// Passes texts on to the real model, and fails after a number of them.
class CountingEncoder final : public Encoder {
 public:
  std::string identity() const override { return model_->identity(); }
  std::vector<Embedding> embed(std::span<const std::string> texts, TextRole role) const override {
    if ((embedded += texts.size()) > limit) throw ModelError("the limit is reached");
    return model_->embed(texts, role);
  }

  mutable std::atomic<std::size_t> embedded = 0;
  std::size_t limit = 1000;

 private:
  std::unique_ptr<Encoder> model_ = open_encoder(kModel, {.may_download = true});
};

struct Semantic : testing::Test {
  Semantic() {
    site.set("/",
             reply("<title>Shop</title>" + links({"/returns", "/hours", "/visit", "/printer", "/toner"})));
    set("/returns", "Returns",
        "Send the parcel to us within thirty days, and we will reimburse the full price.");
    set("/hours", "Opening times", "The shop is open from nine until five, Monday to Friday.");
    set("/printer", "KX-T4410DN", "It does forty sheets a minute, on both sides of the paper.");
    set("/toner", "Toner", "Cartridges for laser printers such as the KX-T4410DN, for printing on paper.");
    set_visit("Dogs and cats are welcome in the café if they are on a lead.");
    crawl.run();
    store_model(crawl.db, {kModel, encoder.identity()});
  }

  void set(const std::string& path, std::string_view title, std::string_view text) {
    site.set(path, reply(fmt::format("<title>{0}</title><h1>{0}</h1><p>{1}", title, text)));
  }

  void set_visit(std::string_view animals) {
    set("/visit", "Your visit",
        fmt::format("Trains stop at the station across the square, and buses run from there to the harbour "
                    "every ten minutes "
                    "from early in the morning.<h2 id=animals>Animals</h2><p>{}",
                    animals));
  }

  SearchAnswer ask(const std::string& query, SearchOptions options = {.match = Match::automatic}) {
    return Service({.db = crawl.db.path()}).search({query, std::move(options)});
  }
  std::string first(const std::string& query, const SearchOptions& options = {.match = Match::automatic}) {
    const SearchAnswer answer = ask(query, options);
    if (answer.results.empty()) return "nothing";
    return crawl.shortened(answer.results[0].section ? answer.results[0].section->url
                                                     : answer.results[0].url);
  }

  MockSite site;
  TestCrawl crawl{site};
  CountingEncoder encoder;
};

TEST_F(Semantic, FindsPagesWithNoWordInCommonAndKeepsWhatIsStrictStrict) {
  update_embeddings(crawl.db, encoder, 2);
  EXPECT_EQ(first("get my money back"), "/returns");
  EXPECT_EQ(first("bring puppy"), "/visit#animals");
  EXPECT_EQ(first("refund", {.order = Order::semantic}), "/returns");
  EXPECT_EQ(first("KX-T4410DN"), "/printer");
  for (const char* query : {"zyxwvuts qponmlk", "the zyxwvuts", "\"money back\"", "refund type:pdf"})
    EXPECT_EQ(first(query), "nothing") << query;
  EXPECT_NE(first("get my money back -parcel"), "/returns");
  EXPECT_EQ(first("puppy", {}), "nothing");
  EXPECT_EQ(crawl.shortened(Service({.db = crawl.db.path()}).page(site.url("/toner")).value().related.at(0)),
            "/printer");
  EXPECT_THAT(check_integrity(crawl.db), IsEmpty());
}

TEST_F(Semantic, TheSearcherDoesNotWrite) {
  update_embeddings(crawl.db, encoder, 2);
  crawl.db.execute("PRAGMA query_only = ON");
  EXPECT_GE(Searcher(crawl.db).search("refund", {.order = Order::semantic}).total, 1U);
}

TEST_F(Semantic, ThePartsOfEachScoreAddUpToIt) {
  update_embeddings(crawl.db, encoder, 2);
  for (const char* query : {"printing paper", "when can I come to the shop", "refund", "toner"}) {
    const SearchAnswer answer = ask(query, {.match = Match::automatic, .explain = true});
    EXPECT_EQ(std::ranges::count(answer.results.at(0).explanation, "meaning", &ScorePart::name), 1) << query;
    for (const SearchResult& result : answer.results) {
      double sum = 0;
      for (const ScorePart& part : result.explanation) sum += part.value;
      EXPECT_NEAR(sum, result.score, 1e-5) << query << ' ' << result.url;
    }
  }
}

TEST_F(Semantic, CarriesOnAfterAFailureAndEmbedsOnlyWhatHasChanged) {
  encoder.limit = 6;
  EXPECT_THROW(update_embeddings(crawl.db, encoder, 1), ModelError);
  EXPECT_EQ(first("refund"), "/returns") << "each page's first passage comes before any other";
  encoder.limit = 1000;
  EXPECT_EQ(update_embeddings(crawl.db, encoder, 2), 1U);
  EXPECT_EQ(update_embeddings(crawl.db, encoder, 2), 0U);
  set_visit("Parrots and canaries may come along in their cages.");
  site.set("/returns", status(404));
  crawl.refresh();
  EXPECT_NE(first("refund"), "/returns");
  EXPECT_EQ(update_embeddings(crawl.db, encoder, 2), 1U);
  EXPECT_EQ(first("pet bird"), "/visit#animals");
  EXPECT_THAT(check_integrity(crawl.db), IsEmpty());
}

TEST_F(Semantic, WordsAnswerWithAWarningIfTheModelIsGone) {
  EXPECT_THAT(message_of([&] { ask("toner", {.order = Order::semantic}); }), HasSubstr("--semantic"));
  update_embeddings(crawl.db, encoder, 2);
  store_model(crawl.db, {{new_path()}, encoder.identity()});
  for (const Order order : {Order::best, Order::semantic}) {
    const SearchAnswer answer = ask("cartridges", {.order = order, .match = Match::automatic});
    EXPECT_EQ(answer.total, 1U);
    EXPECT_THAT(answer.warnings, ElementsAre(HasSubstr("Only words")));
  }
}

TEST(VectorIndex, FindsWhatAnExactSearchFindsAndIsShared) {
  std::mt19937 random(1);
  const auto random_vector = [&] {
    Embedding vector(100);
    for (float& value : vector) value = std::normal_distribution<float>(0, 0.1F)(random);
    return vector;
  };
  Database db(new_path(".db"), IfMissing::create);
  WriteTransaction transaction(db);
  std::vector<Embedding> all;
  for (std::int64_t node = 1; node <= 3000; ++node)
    store_vectors(db, UrlId{node}, 1, std::vector<EmbeddedPassage>(1),
                  std::vector{quantised(all.emplace_back(random_vector()))});
  note_new_vectors(db);
  transaction.commit();

  const auto index = VectorIndex::of(db);
  Database other(db.path());
  EXPECT_EQ(VectorIndex::of(other), index);
  for (int round = 0; round < 20; ++round) {
    const Embedding query = random_vector();
    const auto dot = [&](const Embedding& it) {
      return std::inner_product(it.begin(), it.end(), query.begin(), 0.0F);
    };
    const float best = dot(std::ranges::max(all, {}, dot));
    EXPECT_NEAR(index->nearest(db, {query, all.size()}).at(0).cosine, best, 0.005);

    // The signs alone find a vector that the query resembles, which no random one does.
    Embedding similar = all[round];
    std::ranges::transform(similar, query, similar.begin(), std::plus());
    const auto found = index->nearest(db, {similar, 30});
    EXPECT_EQ(found.size(), 30U);
    EXPECT_EQ(found.at(0).node, UrlId{round + 1});
  }
}

}  // namespace
}  // namespace ragno::test
