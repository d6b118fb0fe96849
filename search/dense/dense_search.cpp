#include "search/dense/dense_search.hpp"

#include <algorithm>
#include <map>
#include <mutex>
#include <utility>

#include "indexer/vectors/quantisation.hpp"
#include "indexer/vectors/vector_store.hpp"
#include "indexer/words/scanner.hpp"
#include "schema/url_text.hpp"
#include "search/query/free_words.hpp"
#include "search/rank/node_sets.hpp"

namespace ragno {
namespace {

constexpr double kMinScaledCosine = 0.35;
constexpr float kMinGainOverTypical = 0.12F;
constexpr float kMinGainForUnknownWords = 0.55F;
/// After a failure, searches go by words alone for this long, and do not each wait for the same failure.
constexpr Duration kRetryModelAfter = std::chrono::seconds(15);

/// Embeds a query with the process's one copy of the model.
Embedding embed_query(const StoredModel& model, const std::string& text) {
  struct Opened {
    std::shared_ptr<const Encoder> encoder;
    std::string failure;
    Instant failed_at;
  };
  static std::mutex mutex;
  static std::map<std::string, Opened> opened;
  std::unique_lock lock(mutex);
  Opened& entry = opened[model.identity + model.choice.model + model.choice.server_url];
  if (!entry.failure.empty() && SteadyClock::now() - entry.failed_at < kRetryModelAfter)
    throw ModelError("{}", entry.failure);
  try {
    if (!entry.encoder) entry.encoder = open_encoder(model.choice, {.is_interactive = true});
    const auto encoder = entry.encoder;
    lock.unlock();
    if (encoder->identity() != model.identity)
      throw ModelError("{} has changed since the pages were embedded. Run `ragno index`", model.choice.model);
    return encoder->embed(std::span(&text, 1), TextRole::query).at(0);
  } catch (const ModelError& error) {
    if (!lock.owns_lock()) lock.lock();
    entry = {nullptr, error.what(), SteadyClock::now()};
    throw;
  }
}

/// A query without its syntax, and what that syntax asks of a page.
struct PlainQuery {
  std::string sentence;
  Query conditions;
};

PlainQuery plain_query_of(const Search& search) {
  const std::string line =
      normalise_query(search.interpretation.corrected.value_or(std::string(search.text)));
  PartedQuery parted = part_query(line);
  if (parted.strict.empty()) return {line, with_filters({}, search.options.filters)};
  PlainQuery plain{"",
                   with_filters(Query::parse(std::move(parted.strict), Match::all), search.options.filters)};
  for (const Query* leaf : positive_leaves(plain.conditions)) plain.sentence.append(leaf->text) += ' ';
  for (const PartedQuery::Word& word : parted.words) plain.sentence.append(word.text) += ' ';
  return plain;
}

bool has_real_word(std::string_view sentence, IndexReader& index) {
  return std::ranges::any_of(words_in(sentence), [&](std::string_view word) {
    return !index.dictionary().is_stop_word(word) &&
           (index.dictionary().doc_freq_of(word) > 0 || !index.thesaurus().related_to(word).empty());
  });
}

}  // namespace

double Meaning::scaled(float cosine) const {
  // The range has a floor, so that a nearest page which is far from the query stays below 1.
  const float range = std::max(pages.front().cosine - typical_cosine, 2 * kMinGainOverTypical);
  return std::max(0.0F, cosine - typical_cosine) / range;
}

bool Meaning::is_result(const Neighbour& page) const {
  return scaled(page.cosine) >= kMinScaledCosine &&
         page.cosine - typical_cosine >= (has_real_word ? kMinGainOverTypical : kMinGainForUnknownWords);
}

std::optional<Meaning> DenseSearch::find(const Search& search, std::span<const UrlId> wanted) {
  IndexReader& index = search.index;
  Database& db = index.db();
  vectors_ = VectorIndex::of(db);
  if (!vectors_) return std::nullopt;
  const PlainQuery plain = plain_query_of(search);
  if (trim(plain.sentence).empty()) return Meaning();
  const Embedding query = embed_query(stored_model(db).value(), plain.sentence);
  index.check_time();

  VectorIndex::Request request{
      query, std::max(vectors_->default_rescored(), 4 * std::min(search.options.end(), vectors_->passages())),
      wanted};
  if (search.options.exhaustive) request.rescored = vectors_->passages();
  if (!plain.conditions.empty())
    request.is_allowed = [allowed = nodes_matching(plain.conditions, index)](UrlId node) {
      return std::ranges::binary_search(allowed, node);
    };
  Meaning meaning{vectors_->nearest(db, request), vectors_->typical_cosine(db, query),
                  has_real_word(plain.sentence, index)};
  // The vectors may be behind the text index.
  std::erase_if(meaning.pages, [&](const Neighbour& it) { return !index.page(it.node).is_indexed; });
  return meaning;
}

std::vector<std::string> DenseSearch::related_to(IndexReader& index, UrlId node, std::size_t count) {
  constexpr std::size_t kMaxPassagesAveraged = 8;
  Database& db = index.db();
  vectors_ = VectorIndex::of(db);
  Embedding centre;
  for (std::size_t passage = 0; passage < kMaxPassagesAveraged; ++passage) {
    const Embedding vector = dequantised(stored_vector(db, node, passage));
    centre.resize(std::max(centre.size(), vector.size()));
    for (std::size_t i = 0; i < vector.size(); ++i) centre[i] += vector[i];
  }
  if (!vectors_ || centre.empty()) return {};
  const UrlId duplicate_group = index.page(node).duplicate_group;
  std::vector<std::string> urls;
  for (const Neighbour& other : vectors_->nearest(
           db, {centre, vectors_->default_rescored(), {}, [node](UrlId it) { return it != node; }})) {
    const PageInfo& page = index.page(other.node);
    if (urls.size() < count && page.is_indexed &&
        (duplicate_group == UrlId() || page.duplicate_group != duplicate_group))
      urls.push_back(url_text(db, other.node));
  }
  return urls;
}

MatchPlaces places_of(Database& db, const Neighbour& page) {
  const std::vector<EmbeddedPassage> passages = stored_passages(db, page.node);
  const EmbeddedPassage& nearest = passages.at(page.passage);
  return {.passages = {{nearest.first_block, nearest.end_block, page.cosine}}, .is_by_meaning = true};
}

}  // namespace ragno
