#include "ranker/store/score_table.hpp"

#include <algorithm>
#include <charconv>

#include "base/expects.hpp"
#include "base/interrupt.hpp"
#include "schema/json_array.hpp"

namespace ragno {
namespace {

// The view current_pagerank hard-codes these numbers too.
constexpr std::size_t kPositionWidth = 10;
constexpr std::size_t kEntryWidth = kPositionWidth + 23;
constexpr std::size_t kEntriesPerRow = 120;

// The view ranked_pages relies on three rows holding at least 1,000 nodes.
constexpr std::size_t kNodesPerRow = 400;

RankEntry decode_entry(std::string_view row, std::size_t index) {
  RankEntry entry;
  if (row.size() < (index + 1) * kEntryWidth) return entry;
  const char* field = row.data() + (index * kEntryWidth);
  std::from_chars(field, field + kPositionWidth, entry.position);
  std::from_chars(field + kPositionWidth, field + kEntryWidth, entry.score);
  return entry;
}

/// Encodes entries as fixed-width text. Returns an empty string if none of them is ranked.
std::string encode_row(std::span<const RankEntry> entries) {
  std::string row;
  for (std::size_t i = 0; i < entries.size(); ++i) {
    if (entries[i].position == 0) continue;
    row.resize((i + 1) * kEntryWidth, ' ');
    char* field = row.data() + (i * kEntryWidth);
    std::to_chars(field, field + kPositionWidth, entries[i].position);
    std::to_chars(field + kPositionWidth, field + kEntryWidth, std::abs(entries[i].score));
  }
  return row;
}

template <class T>
std::span<T> part_of(std::span<T> all, std::size_t part, std::size_t size) {
  return all.subspan(part * size, std::min(size, all.size() - (part * size)));
}

}  // namespace

void write_scores(Connection& db, RunId run, std::span<const RankEntry> entries,
                  std::span<const UrlId> order) {
  expects(db.in_write_transaction());
  for (std::size_t part = 0; part * kEntriesPerRow < entries.size(); ++part) {
    throw_if_interrupted();
    if (const std::string row = encode_row(part_of(entries, part, kEntriesPerRow)); !row.empty())
      db.run("INSERT INTO score VALUES (?, ?, ?)", run, part, Blob{row});
  }
  for (std::size_t part = 0; part * kNodesPerRow < order.size(); ++part) {
    const auto nodes = part_of(order, part, kNodesPerRow);
    db.run("INSERT INTO score_order VALUES (?, ?, ?)", run, part,
           to_json_array(std::vector(nodes.begin(), nodes.end())));
  }
}

void delete_scores(Connection& db, RunId run) {
  expects(db.in_write_transaction());
  db.run("DELETE FROM score WHERE run = ?", run);
  db.run("DELETE FROM score_order WHERE run = ?", run);
}

void read_rank_entries(Connection& db, RunId run, UrlId first, std::span<RankEntry> entries) {
  std::ranges::fill(entries, RankEntry());
  for (auto id = static_cast<std::size_t>(first); !entries.empty();) {
    const std::size_t count = std::min(entries.size(), kEntriesPerRow - (id % kEntriesPerRow));
    for (const auto [row] : db.rows<std::string_view>("SELECT places FROM score WHERE run = ? AND part = ?",
                                                      run, id / kEntriesPerRow)) {
      for (std::size_t i = 0; i < count; ++i) entries[i] = decode_entry(row, (id % kEntriesPerRow) + i);
    }
    entries = entries.subspan(count);
    id += count;
  }
}

std::optional<RankEntry> rank_entry_of(Connection& db, RunId run, UrlId node) {
  RankEntry entry;
  read_rank_entries(db, run, node, {&entry, 1});
  return entry.position == 0 ? std::nullopt : std::optional(entry);
}

std::vector<RankEntry> rank_entries_of(Connection& db, RunId run) {
  std::vector<RankEntry> entries;
  for (const auto [part, row] : db.rows<std::size_t, std::string_view>(
           "SELECT part, places FROM score WHERE run = ? ORDER BY part", run)) {
    entries.resize(part * kEntriesPerRow);
    for (std::size_t i = 0; i < row.size() / kEntryWidth; ++i) entries.push_back(decode_entry(row, i));
  }
  return entries;
}

void for_each_in_order(Connection& db, RunId run, const std::function<bool(UrlId)>& visit) {
  bool should_continue = true;
  for (const auto [nodes] :
       db.rows<std::string_view>("SELECT nodes FROM score_order WHERE run = ? ORDER BY part", run)) {
    for_each_id(nodes, [&](UrlId node) { should_continue = should_continue && visit(node); });
    if (!should_continue) return;
  }
}

}  // namespace ragno
