#include "indexer/vectors/embedding.hpp"

#include <algorithm>
#include <iterator>
#include <optional>
#include <unordered_map>
#include <utility>
#include <vector>

#include "base/hash.hpp"
#include "base/interrupt.hpp"
#include "base/ordered_parallel_map.hpp"
#include "indexer/graph/boilerplate.hpp"
#include "indexer/vectors/quantisation.hpp"
#include "indexer/vectors/vector_store.hpp"
#include "schema/stored_pages.hpp"
#include "schema/transaction.hpp"

namespace ragno {
namespace {

/// Rises whenever the same page would be cut into other chunks.
constexpr std::uint64_t kChunkingVersion = 1;
constexpr std::size_t kTextsPerBatch = 16;
constexpr Duration kCommitInterval{3000};

/// Returns a hash of all that a page's chunks are made from. Its vectors are current while that is the same.
std::uint64_t basis_of(ContentId content, std::string_view boilerplate_blocks) {
  return hash_combine(hash64(boilerplate_blocks, kChunkingVersion), static_cast<std::uint64_t>(content));
}

/// A page on its way to the encoder. `vectors` has an empty string for each passage that is still to be
/// embedded.
struct PageUpdate {
  UrlId node;
  std::optional<std::uint64_t> basis;
  std::vector<TextChunk> chunks;
  std::vector<std::string> vectors;
};

struct EmbeddingBatch {
  std::vector<PageUpdate> pages;
  std::size_t texts = 0;
  std::size_t bytes = 0;
};

void embed_batch(const Encoder& encoder, EmbeddingBatch& batch) {
  std::vector<std::string> texts;
  std::vector<std::string*> destinations;
  for (PageUpdate& page : batch.pages) {
    for (std::size_t i = 0; i < page.chunks.size(); ++i) {
      if (!page.vectors[i].empty()) continue;
      texts.push_back(std::move(page.chunks[i].text));
      destinations.push_back(&page.vectors[i]);
    }
  }
  for (std::size_t first = 0; first < texts.size(); first += kTextsPerBatch) {
    throw_if_interrupted();
    const auto vectors = encoder.embed(
        std::span(texts).subspan(first, std::min(kTextsPerBatch, texts.size() - first)), TextRole::passage);
    for (std::size_t i = 0; i < vectors.size(); ++i) *destinations.at(first + i) = quantised(vectors[i]);
  }
}

class EmbeddingUpdate {
 public:
  explicit EmbeddingUpdate(Database& db) : db_(db) {
    for (const auto [node, content, boilerplate, basis] :
         db.rows<UrlId, ContentId, std::string_view, std::optional<std::uint64_t>>(
             R"(SELECT node, page.content, boilerplate, basis
                FROM indexed_page AS page JOIN indexed_source USING (node) LEFT JOIN page_embedding USING (node) LEFT JOIN node ON node.id = page.node
                LEFT JOIN current_pagerank AS rank USING (node) ORDER BY position NULLS LAST, in_links DESC)")) {
      if (basis != basis_of(content, boilerplate)) outdated_.push_back(node);
    }
  }

  std::size_t run(const Encoder& encoder, unsigned threads,
                  const std::function<void(const EmbeddingProgress&)>& on_progress) {
    EmbeddingBatch all;
    for (const UrlId node : outdated_) count(load(node, false), all);
    EmbeddingProgress progress{.total = all.texts};
    for (const bool is_first_pass : {true, false}) {
      auto next = outdated_.begin();
      const auto load_batch = [&] {
        EmbeddingBatch batch;
        while (next != outdated_.end() && batch.texts < kTextsPerBatch &&
               batch.pages.size() < 4 * kTextsPerBatch) {
          // A page that has vectors from an earlier text keeps them until it has all new ones.
          const UrlId node = *next++;
          if (!is_first_pass || !db_.exists("SELECT 1 FROM page_embedding WHERE node = ?", node))
            count(batch.pages.emplace_back(load(node, is_first_pass)), batch);
        }
        return batch.pages.empty() ? std::nullopt : std::optional(std::move(batch));
      };
      ordered_parallel_map(
          threads, load_batch,
          [&](EmbeddingBatch& batch, std::size_t /*thread*/) { embed_batch(encoder, batch); },
          [&](EmbeddingBatch& batch) {
            std::ranges::move(batch.pages, std::back_inserter(finished_));
            if (SteadyClock::now() - committed_at_ >= kCommitInterval) commit();
            progress.passages += batch.texts;
            progress.share_done +=
                static_cast<double>(batch.bytes) / static_cast<double>(std::max<std::size_t>(all.bytes, 1));
            if (on_progress) on_progress(progress);
          });
      commit();
    }
    return progress.passages;
  }

 private:
  /// Adds the page's passages that have no vector yet to the batch's totals.
  static void count(const PageUpdate& page, EmbeddingBatch& batch) {
    for (std::size_t i = 0; i < page.chunks.size(); ++i) {
      batch.texts += page.vectors[i].empty() ? 1 : 0;
      batch.bytes += page.vectors[i].empty() ? page.chunks[i].text.size() : 0;
    }
  }

  /// A page that an index job has removed meanwhile comes without chunks.
  PageUpdate load(UrlId node, bool takes_first_only) {
    throw_if_interrupted();
    PageUpdate page{node};
    for (
        const auto [content, boilerplate, title, blob] :
        db_.rows<ContentId, std::string_view, std::string_view, std::string_view>(
            R"(SELECT page.content, boilerplate, title, packed FROM indexed_page AS page JOIN indexed_source USING (node)
                JOIN content ON content.id = page.content JOIN content_data ON content_data.content = page.content WHERE node = ?)",
            node)) {
      const std::string text = pages_.text_in(blob);
      page.chunks =
          chunks_of(title_without_site_name(title, text, boilerplate), content_blocks_of(text, boilerplate));
      page.basis = basis_of(content, boilerplate);
    }
    if (takes_first_only && page.chunks.size() > 1) {
      page.chunks.resize(1);
      page.basis.reset();
    }
    std::unordered_map<std::uint64_t, std::size_t> known;
    const std::vector<EmbeddedPassage> stored = stored_passages(db_, node);
    for (std::size_t i = 0; i < stored.size(); ++i) known.emplace(stored[i].digest, i);
    for (const TextChunk& chunk : page.chunks) {
      const auto found = known.find(chunk.passage.digest);
      page.vectors.push_back(found == known.end() ? "" : stored_vector(db_, node, found->second));
    }
    return page;
  }

  /// No transaction is open while the encoder works, so other writers never wait for it.
  void commit() {
    committed_at_ = SteadyClock::now();
    if (finished_.empty()) return;
    WriteTransaction transaction(db_);
    for (const PageUpdate& page : std::exchange(finished_, {})) {
      std::vector<EmbeddedPassage> passages;
      for (const TextChunk& chunk : page.chunks) passages.push_back(chunk.passage);
      passages.empty() ? delete_vectors(db_, page.node)
                       : store_vectors(db_, page.node, page.basis, passages, page.vectors);
    }
    note_new_vectors(db_);
    transaction.commit();
  }

  Database& db_;
  StoredPages pages_{db_};
  std::vector<UrlId> outdated_;
  std::vector<PageUpdate> finished_;
  Instant committed_at_ = SteadyClock::now();
};

void delete_vectors_of_lost_pages(Database& db) {
  WriteTransaction transaction(db);
  const auto lost = db.list<UrlId>("SELECT node FROM page_embedding EXCEPT SELECT node FROM indexed_page");
  for (const UrlId node : lost) delete_vectors(db, node);
  if (!lost.empty()) note_new_vectors(db);
  transaction.commit();
}

}  // namespace

std::size_t update_embeddings(Database& db, const Encoder& encoder, unsigned threads,
                              const std::function<void(const EmbeddingProgress&)>& on_progress) {
  delete_vectors_of_lost_pages(db);
  return EmbeddingUpdate(db).run(encoder, threads, on_progress);
}

}  // namespace ragno
