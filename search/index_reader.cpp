#include "search/index_reader.hpp"

#include <cmath>

#include "base/interrupt.hpp"
#include "base/units.hpp"
#include "indexer/text/tokens.hpp"
#include "ranker/store/rank_runs.hpp"
#include "schema/packed.hpp"

namespace ragno {

IndexReader::IndexReader(Database& db, const std::vector<std::string>& thesaurus_files,
                         const GlobalTermStats* global_stats)
    : db_(db),
      version_(version_of(db)),
      run_(current_run(db)),
      is_shard_(global_stats != nullptr),
      statistics_(global_stats != nullptr ? global_stats->statistics : text_statistics(db)),
      local_pages_(is_shard_ ? text_statistics(db).pages : statistics_.pages),
      last_node_(db.value<UrlId>("SELECT max(node) FROM indexed_page").value_or(UrlId())),
      nodes_(db.value<double>("SELECT nodes FROM rank_run WHERE id = ?", run_)
                 .value_or(db.get_meta<double>("nodes").value_or(1))),
      topics_(stored_topics(db)),
      dictionary_(
          [this](const Lookup& lookup) {
            const DocFreqs* global = global_counts(lookup);
            return global != nullptr ? *global : look_up(db_, lookup);
          },
          statistics_),
      thesaurus_(thesaurus_files, statistics_.languages) {}

IndexReader::Version IndexReader::version_of(Database& db) {
  return db
      .row<std::int64_t, std::int64_t, std::int64_t, std::int64_t>(
          R"(SELECT (SELECT value FROM metadata WHERE name = 'text_version'),
                    (SELECT value FROM metadata WHERE name = 'grouped_version'),
                    (SELECT value FROM metadata WHERE name = 'lsi_version'), (SELECT max(id) FROM rank_run))")
      .value();
}

bool IndexReader::is_current() const { return version_of(db_) == version_; }

bool IndexReader::uses_statistics(const GlobalTermStats* global_stats) const {
  return global_stats == nullptr ? !is_shard_ : is_shard_ && global_stats->statistics == statistics_;
}

void IndexReader::set_global_counts(std::map<Lookup, DocFreqs> counts) {
  global_counts_ = std::move(counts);
  dictionary_.clear_cache();
}

const DocFreqs* IndexReader::global_counts(const Lookup& lookup) const {
  const auto found = global_counts_.find(lookup);
  return found == global_counts_.end() ? nullptr : &found->second;
}

std::size_t IndexReader::local_doc_freq(const Terms& terms) const {
  if (!is_shard_) return terms.doc_freq;
  std::size_t pages = 0;
  for (const std::string& term : terms.alternatives)
    pages += db_.count("SELECT doc_freq FROM term WHERE text = ?", term);
  return pages;
}

std::size_t IndexReader::impact_tier_size(const std::string& term, int tier) {
  const auto [known, is_new] = tier_sizes_.try_emplace(impact_token_of(term, tier));
  if (is_new) known->second = db_.count("SELECT count(*) FROM text_index(?)", '"' + known->first + " \"");
  return known->second;
}

const PageInfo& IndexReader::page(UrlId node) {
  // A whole block costs more than a few single pages, which are all that a single search may need.
  constexpr int kMaxSingleLoads = 3;
  const std::size_t index = static_cast<std::size_t>(node) / PageInfoBlock::kPages;
  if (index >= blocks_.size()) blocks_.resize(index + 1);
  if (!blocks_[index]) blocks_[index] = std::make_unique<PageInfoBlock>();
  PageInfoBlock& block = *blocks_[index];
  PageInfo& info = block.pages[static_cast<std::size_t>(node) % PageInfoBlock::kPages];
  if (info.is_loaded) return info;
  if (++block.misses > kMaxSingleLoads) {
    load(static_cast<UrlId>(index * PageInfoBlock::kPages), block.pages);
  } else {
    load(node, {&info, 1});
  }
  return info;
}

void IndexReader::load(UrlId first, std::span<PageInfo> pages) {
  std::vector<RankEntry> ranks(pages.size());
  read_rank_entries(db_, run_, first, ranks);
  for (
      const auto [at, blob, norm, is_spam, is_in_farm, duplicate_group] :
      db_.rows<std::size_t, std::string_view, float, bool, bool, UrlId>(
          R"(SELECT node - ?1, lengths, norm, spam NOTNULL, node IN (SELECT node FROM farm_page), duplicate_group
              FROM indexed_page WHERE node >= ?1 AND node < ?1 + ?2)",
          first, pages.size())) {
    const auto [position, pagerank] = ranks[at];
    PageInfo& info = pages[at];
    info = {.is_indexed = true,
            .is_text_spam = is_spam,
            .is_in_farm = is_in_farm,
            .position = position == 0 ? PageInfo::kUnranked : static_cast<std::uint32_t>(position),
            .pagerank = pagerank,
            .normalised_rank = normalise_rank(pagerank),
            .norm = norm,
            .duplicate_group = duplicate_group};
    PerField<std::uint32_t> lengths{};
    unpack_into(blob, lengths);
    for (std::size_t field = 0; field < kFieldCount; ++field)
      info.field_weight[field] =
          occurrence_weight(field, static_cast<float>(lengths[field]), statistics_.mean_length[field]);
  }
  for (PageInfo& info : pages) info.is_loaded = true;
}

const IndexReader::Layout& IndexReader::layout(UrlId node) {
  constexpr std::size_t kMaxCachedLayouts = 200'000;
  if (const auto found = layouts_.find(node); found != layouts_.end()) return found->second;
  if (layouts_.size() >= kMaxCachedLayouts) layouts_.clear();
  const auto interned = [this](std::string_view value) { return &*filter_values_.emplace(value).first; };
  Layout& loaded = layouts_[node];
  for (const auto [passages, lengths, language, type, folder] :
       db_.rows<std::string_view, std::string_view, std::string_view, std::string_view, std::string_view>(
           "SELECT passages, lengths, language, type, folder FROM page_layout JOIN indexed_page USING (node) "
           "WHERE node = ?",
           node)) {
    PerField<std::uint32_t> words{};
    unpack_into(lengths, words);
    loaded = {unpacked<Passage>(passages), words[kBody], interned(language), interned(type),
              interned(folder)};
  }
  return loaded;
}

std::size_t IndexReader::shared_folder_levels() {
  if (shared_folder_levels_) return *shared_folder_levels_;
  const auto [first, last] =
      db_.row<std::string, std::string>("SELECT min(folder || '/'), max(folder || '/') FROM page_layout")
          .value();
  const auto lowest = split(first, "/");
  const auto highest = split(last, "/");
  return shared_folder_levels_.emplace(std::ranges::mismatch(lowest, highest).in1 - lowest.begin());
}

float IndexReader::normalise_rank(double rank) const {
  const double root = std::sqrt(rank * nodes_);
  return static_cast<float>(root / (root + 1));
}

const std::vector<std::pair<UrlId, std::vector<float>>>& IndexReader::lsi_vectors() {
  if (!lsi_vectors_.empty()) return lsi_vectors_;
  for (const auto [node, blob] : db_.rows<UrlId, std::string_view>("SELECT node, vector FROM lsi_page"))
    lsi_vectors_.emplace_back(node, unpacked<float>(blob));
  return lsi_vectors_;
}

void IndexReader::set_time_limit(std::optional<Duration> limit) {
  time_limit_ = limit;
  started_ = SteadyClock::now();
}

void IndexReader::check_time() const {
  if (!time_limit_) return throw_if_interrupted();
  if (SteadyClock::now() - started_ > *time_limit_)
    throw SearchTimeout("the search took longer than the limit of {}. Try fewer or rarer words",
                        format_duration(*time_limit_));
}

}  // namespace ragno
