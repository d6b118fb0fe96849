#include "cli/jobs/views.hpp"

#include <fmt/core.h>

#include "base/units.hpp"
#include "base/utf8.hpp"
#include "cli/json.hpp"

namespace ragno {
namespace {

std::string score_heading(Measure measure) { return ">" + std::string(name_of(measure)); }

std::string highlighted(const Console& console, const Snippet& snippet) {
  std::string text;
  std::size_t done = 0;
  for (const auto& [start, length] : snippet.marks) {
    text += snippet.text.substr(done, start - done) + console.bold(snippet.text.substr(start, length));
    done = start + length;
  }
  return text + snippet.text.substr(done);
}

}  // namespace

Table table_of(const std::vector<RankedPage>& pages, Measure measure) {
  Table table{{">#", score_heading(measure), "url", "title"}, {}};
  for (const RankedPage& page : pages) {
    table.rows.push_back(
        {std::to_string(page.position), format_score(page.score), page.url, shortened(page.title, 60)});
  }
  return table;
}

Json json_of(const std::vector<RankedPage>& pages) {
  return json_array(pages, [](const RankedPage& page) {
    return Json{{"position", page.position}, {"url", page.url}, {"title", page.title}, {"score", page.score}};
  });
}

Table table_of(const std::vector<HostScore>& hosts, Measure measure) {
  Table table{{">#", score_heading(measure), ">pages", "host"}, {}};
  for (const HostScore& host : hosts) {
    table.rows.push_back({std::to_string(table.rows.size() + 1), format_score(host.score),
                          format_count(host.pages), host.host});
  }
  return table;
}

Json json_of(const std::vector<HostScore>& hosts) {
  return json_array(hosts, [](const HostScore& host) {
    return Json{{"host", host.host}, {"score", host.score}, {"pages", host.pages}};
  });
}

Table table_of(const std::vector<Move>& moves) {
  Table table{{">change", ">before", ">after", ">was #", ">now #", "page"}, {}};
  const auto score = [](const std::optional<Move::Place>& place) {
    return place ? format_score(place->score) : "-";
  };
  const auto position = [](const std::optional<Move::Place>& place) {
    return place ? std::to_string(place->position) : "-";
  };
  for (const Move& move : moves) {
    table.rows.push_back({(move.change() > 0 ? "+" : "") + format_score(move.change()), score(move.before),
                          score(move.after), position(move.before), position(move.after), move.url});
  }
  return table;
}

Json json_of(const std::vector<Move>& moves) {
  const auto place = [](const std::optional<Move::Place>& it) {
    return it ? Json{{"position", it->position}, {"score", it->score}} : Json();
  };
  return json_array(moves, [&](const Move& move) {
    return Json{{"url", move.url},
                {"change", move.change()},
                {"before", place(move.before)},
                {"after", place(move.after)}};
  });
}

void print_results(Console& console, const SearchAnswer& answer, std::size_t first) {
  for (const SearchResult& result : answer.results) {
    console.print(fmt::format("{:>2}. {}", first++,
                              console.bold(one_line(result.title.empty() ? result.url : result.title))));
    const std::string rank = result.pagerank ? "  pagerank " + format_score(*result.pagerank) : "";
    console.print("    " + one_line(result.url) + console.faint(rank));
    if (!result.snippet.text.empty()) console.print("    " + highlighted(console, result.snippet));
    console.print();
  }
  console.print(answer.total == 0
                    ? "No page matches"
                    : fmt::format("{} of {}", answer.results.size(), counted(answer.total, "result")));
}

Json json_of(std::string_view query, const SearchAnswer& answer) {
  const auto describe = [](const SearchResult& result) {
    return Json{{"url", result.url},
                {"title", result.title},
                {"snippet", result.snippet.text},
                {"score", result.score},
                {"pagerank", result.pagerank},
                {"language", result.language.empty() ? Json() : Json(result.language)},
                {"duplicates", result.duplicates}};
  };
  return {{"query", query},
          {"total", answer.total},
          {"total_is_exact", true},
          {"did_you_mean", nullptr},
          {"results", json_array(answer.results, describe)}};
}

}  // namespace ragno
