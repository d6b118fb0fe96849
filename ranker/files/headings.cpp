#include "ranker/files/headings.hpp"

#include "base/delimited.hpp"
#include "ranker/files/parsing.hpp"

namespace ragno {
namespace {

using Headings = std::vector<std::string>;

/// Reduces headings such as "Source URL", "from_page" and "FromNodeId" to their keyword: "source" or "from".
std::string normalise_heading(std::string_view heading) {
  std::string name = to_lower(heading);
  std::erase_if(name, [](char c) { return contains(" _-.:#%()?", c); });
  for (const std::string_view filler :
       {"id", "url", "uri", "address", "name", "node", "page", "vertex", "link"}) {
    if (name.size() > filler.size() && name.ends_with(filler)) name.erase(name.size() - filler.size());
  }
  for (const std::string_view filler : {"link", "url", "page", "node", "edge"}) {
    if (name.size() > filler.size() && name.starts_with(filler)) name.erase(0, filler.size());
  }
  return name;
}

std::optional<std::size_t> find_column(const Headings& headings,
                                       std::initializer_list<std::string_view> names) {
  for (const std::string_view name : names) {
    const auto found = std::ranges::find(headings, name, normalise_heading);
    if (found != headings.end()) return found - headings.begin();
  }
  return std::nullopt;
}

/// Finds two headings that differ only in a word for the direction, as "page_id_from" and "page_id_to" do.
std::optional<std::pair<std::size_t, std::size_t>> find_paired_columns(const Headings& headings) {
  constexpr std::size_t kMaxColumns = 64;
  Headings lower;
  for (const std::string& heading : headings) lower.push_back(to_lower(heading));
  for (std::size_t source = 0; source < std::min(lower.size(), kMaxColumns); ++source) {
    if (contains(lower[source], '/') || lower[source].size() > 40) continue;
    for (const std::string_view word : split(lower[source], " _-.")) {
      if (!is_one_of(word, {"source", "from", "src"})) continue;
      for (const std::string_view opposite : {"destination", "target", "to", "dst", "dest"}) {
        const auto wanted =
            std::string(lower[source]).replace(word.data() - lower[source].data(), word.size(), opposite);
        if (const auto found = std::ranges::find(lower, wanted); found != lower.end())
          return std::pair(source, static_cast<std::size_t>(found - lower.begin()));
      }
    }
  }
  return std::nullopt;
}

/// Returns an empty string if the row has no such column.
std::string field_in(std::string_view row, std::size_t column, const Layout& layout) {
  const auto fields = layout.fields_of(row);
  return column < fields.size() ? fields[column] : std::string();
}

/// If no heading names it, the weight is in the column after the target, unless more columns have headings.
std::optional<std::size_t> find_weight_column(const Layout& layout, std::span<const std::string_view> rows) {
  if (const auto named =
          find_column(layout.headings, {"weight", "weights", "value", "count", "w", "wt", "strength"}))
    return named;
  const std::size_t next = std::max(layout.source_column, layout.target_column) + 1;
  const bool is_used =
      std::ranges::any_of(rows, [&](std::string_view row) { return !field_in(row, next, layout).empty(); });
  return is_used && layout.headings.size() <= next + 1 ? std::optional(next) : std::nullopt;
}

}  // namespace

std::optional<Layout> read_header(std::string_view row) {
  for (const char separator : kSeparators) {
    Headings headings = split_row(row, separator);
    auto source = find_column(
        headings, {"source", "from", "src", "origin", "referring", "referrer", "start", "citing"});
    // Beside "Destination", a crawler's column "Target" is the HTML attribute.
    auto target =
        find_column(headings, {"destination", "target", "to", "dst", "dest", "tgt", "end", "cited"});
    if (const auto pair = source && target ? std::nullopt : find_paired_columns(headings))
      std::tie(source, target) = *pair;
    if (source && target) {
      return Layout{.separator = separator,
                    .source_column = *source,
                    .target_column = *target,
                    .columns = headings.size(),
                    .headings = std::move(headings)};
    }
  }
  return std::nullopt;
}

void find_further_columns(Layout& layout, std::span<const std::string_view> rows) {
  layout.navigation_column = find_column(layout.headings, {"navigation", "position"});
  layout.weight_column = find_weight_column(layout, rows);
  layout.type_column = find_column(layout.headings, {"type"});
  layout.follow_column = find_column(layout.headings, {"follow", "followed", "dofollow", "isfollow"});
  layout.nofollow_column = find_column(layout.headings, {"nofollow", "isnofollow"});
  layout.rel_column = find_column(layout.headings, {"rel"});
  const auto has_decimal_comma = [&](std::string_view row) {
    const std::string weight = field_in(row, layout.weight_column.value_or(kNotFound), layout);
    return contains(weight, ',') && parse_real(weight).has_value();
  };
  layout.has_decimal_commas = layout.weight_column && std::ranges::any_of(rows, has_decimal_comma);
  if (!layout.type_column) return;
  // Other tables have a column "Type" too, so its values must be a crawler's.
  layout.has_link_types = std::ranges::any_of(rows, [&](std::string_view row) {
    const std::string type = to_lower(field_in(row, *layout.type_column, layout));
    return is_one_of(type, {"hyperlink", "ahref", "href"}) ||
           (layout.follow_column &&
            is_one_of(type, {"image", "css", "javascript", "html canonical", "html hreflang"}));
  });
}

bool is_index_heading(std::string_view heading) { return is_one_of(heading, {"", "Unnamed: 0", "...1"}); }

bool is_hyperlink_type(std::string_view type) {
  return is_one_of(type, {"hyperlink", "ahref", "href", "a", "link", "iframe", "frame"});
}

}  // namespace ragno
