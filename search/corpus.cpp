#include "search/corpus.hpp"

#include <cmath>

#include "base/interrupt.hpp"
#include "base/units.hpp"
#include "schema/packed.hpp"

namespace ragno {

Corpus::Corpus(Database& db, const std::vector<std::string>& thesaurus_files)
    : db_(db),
      version_(version_of(db)),
      run_(db.value<RunId>("SELECT max(id) FROM rank_run WHERE measure = 'pagerank'").value_or(RunId())),
      statistics_(text_statistics(db)),
      nodes_(db.recall<double>("nodes").value_or(1)),
      topics_(stored_topics(db)),
      dictionary_(db, statistics_),
      thesaurus_(thesaurus_files, statistics_.languages) {}

// Each of these only ever rises, so their sum changes whenever one does.
Corpus::Version Corpus::version_of(Database& db) {
  return db
      .row<std::int64_t, std::int64_t>(
          R"(SELECT (SELECT sum(value) FROM fact WHERE name IN ('text_version', 'grouped_version', 'lsi_version')),
                                                 (SELECT max(id) FROM rank_run))")
      .value();
}

bool Corpus::is_current() const { return version_of(db_) == version_; }

const PageInfo& Corpus::page(UrlId node) {
  const auto id = static_cast<std::size_t>(node);
  const std::size_t shelf = id / std::tuple_size_v<Shelf>;
  if (shelf >= shelves_.size()) shelves_.resize(shelf + 1);
  if (!shelves_[shelf]) shelves_[shelf] = std::make_unique<Shelf>();
  PageInfo& info = (*shelves_[shelf])[id % std::tuple_size_v<Shelf>];
  if (!info.is_loaded) info = load(node);
  return info;
}

PageInfo Corpus::load(UrlId node) {
  PageInfo info{.is_loaded = true};
  for (const auto [blob, norm, is_spam, is_in_farm, copies] :
       db_.rows<std::string_view, float, bool, bool, UrlId>(
           "SELECT lengths, norm, spam NOTNULL, ?1 IN (SELECT node FROM farm_page), copies FROM indexed_page "
           "WHERE node = ?1",
           node)) {
    const auto [position, pagerank] = place_of(db_, run_, node).value_or(Place{PageInfo::kUnranked});
    info = {true,
            is_spam,
            is_in_farm,
            true,
            static_cast<std::uint32_t>(position),
            pagerank,
            strength_of(pagerank),
            norm,
            {},
            copies};
    PerField<std::uint32_t> lengths{};
    unpack_into(blob, lengths);
    for (std::size_t field = 0; field < kFieldCount; ++field)
      info.worth[field] = worth_of(field, static_cast<float>(lengths[field]), statistics_.mean_length[field]);
  }
  return info;
}

float Corpus::strength_of(double rank) const {
  const double root = std::sqrt(rank * nodes_);
  return static_cast<float>(root / (root + 1));
}

const std::vector<std::pair<UrlId, std::vector<float>>>& Corpus::lsi_places() {
  if (!lsi_places_.empty()) return lsi_places_;
  for (const auto [node, blob] : db_.rows<UrlId, std::string_view>("SELECT node, vector FROM lsi_page"))
    lsi_places_.emplace_back(node, unpacked<float>(blob));
  return lsi_places_;
}

void Corpus::set_time_limit(std::optional<Duration> limit) {
  time_limit_ = limit;
  started_ = SteadyClock::now();
}

void Corpus::check_time() const {
  if (!time_limit_) return throw_if_interrupted();
  if (SteadyClock::now() - started_ > *time_limit_)
    throw TookTooLong("the search took longer than the limit of {}. Try fewer or rarer words",
                      format_duration(*time_limit_));
}

}  // namespace ragno
