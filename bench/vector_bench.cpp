// Usage: vector_bench EMBEDDED.db QUERIES.tsv SCRATCH.db [PASSAGES]
//
// Times the search for a query's nearest pages among a million passages, beside an exact search. Embedding so
// many would take hours, so each vector is a random blend of three from a real crawl, which keeps the model's
// distribution.

#include <algorithm>
#include <cmath>
#include <numeric>
#include <random>
#include <string>
#include <vector>

#include <fmt/format.h>

#include "base/input_file.hpp"
#include "base/strings.hpp"
#include "base/units.hpp"
#include "bench/main.hpp"
#include "indexer/vectors/quantisation.hpp"
#include "indexer/vectors/vector_store.hpp"
#include "schema/transaction.hpp"
#include "search/dense/vector_index.hpp"

namespace ragno::bench {
namespace {

constexpr std::size_t kPassagesOfPage = 10;
constexpr std::size_t kTop = 10;

Embedding blend_of(const std::vector<Embedding>& real, std::mt19937_64& random) {
  Embedding blend(real.front().size());
  for (const float weight : {1.0F, 0.7F, 0.5F}) {
    const Embedding& part = real[random() % real.size()];
    for (std::size_t i = 0; i < blend.size(); ++i) blend[i] += weight * part[i];
  }
  const float length = std::sqrt(std::inner_product(blend.begin(), blend.end(), blend.begin(), 0.0F));
  for (float& value : blend) value /= length;
  return blend;
}

void fill(Database& db, Database& source, std::size_t passages) {
  std::vector<Embedding> real;
  for (const auto [bytes] : source.rows<std::string_view>("SELECT vector FROM passage_vector"))
    real.push_back(dequantised(bytes));
  std::mt19937_64 random(1);
  WriteTransaction transaction(db);
  for (std::size_t page = 1; page <= passages / kPassagesOfPage; ++page) {
    std::vector<std::string> vectors;
    while (vectors.size() < kPassagesOfPage) vectors.push_back(quantised(blend_of(real, random)));
    store_vectors(db, static_cast<UrlId>(page), 1, std::vector<EmbeddedPassage>(kPassagesOfPage), vectors);
  }
  note_new_vectors(db);
  transaction.commit();
}

void run(const std::vector<std::string>& words) {
  if (words.size() < 3) throw Error("usage: vector_bench EMBEDDED.db QUERIES.tsv SCRATCH.db [PASSAGES]");
  Database source(words[0]);
  const auto model = stored_model(source);
  if (!model) throw Error("{} is not embedded", words[0]);
  Database db(words[2], IfMissing::create);
  if (!vectors_version(db)) fill(db, source, words.size() > 3 ? std::stoul(words[3]) : 1'000'000);
  const auto encoder = open_encoder(model->choice, {.is_interactive = true});
  const Snapshot snapshot(db);
  const auto index = VectorIndex::of(db);

  std::vector<double> seconds;
  double exact_seconds = 0;
  std::vector<double> overlap;
  const std::string file = read_text_file(words[1]);
  for (const std::string_view line : split(file, "\n")) {
    const auto columns = split(line, "\t");
    if (columns.size() < 3) continue;
    const Stopwatch clock;
    const Embedding query = encoder->embed(std::vector{std::string(columns[1])}, TextRole::query).at(0);
    index->typical_cosine(db, query);  // A real search computes this too, so it is timed.
    auto found = index->nearest(db, {query, index->default_rescored()});
    seconds.push_back(clock.seconds());
    found.resize(kTop);
    const auto exact = index->nearest(db, {query, index->passages()});
    exact_seconds += clock.seconds() - seconds.back();
    overlap.push_back(
        static_cast<double>(std::ranges::count_if(std::span(exact).first(kTop), [&](const Neighbour& it) {
          return std::ranges::count(found, it.node, &Neighbour::node) > 0;
        })));
  }
  const auto mean = [](const std::vector<double>& all) {
    return std::reduce(all.begin(), all.end()) / static_cast<double>(all.size());
  };
  fmt::print(
      "{}, {} queries: mean {:.1f} ms with the query's embedding, exact {:.0f} ms; {:.1f} of the exact top "
      "ten\n",
      counted(index->passages(), "passage"), seconds.size(), 1000 * mean(seconds),
      1000 * exact_seconds / static_cast<double>(overlap.size()), mean(overlap));
}

}  // namespace
}  // namespace ragno::bench

int main(int argc, char** argv) { return ragno::bench::run_main(argc, argv, ragno::bench::run); }
