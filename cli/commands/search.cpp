#include <fmt/format.h>
#include <fmt/ranges.h>

#include "api/json.hpp"
#include "base/interrupt.hpp"
#include "base/units.hpp"
#include "cli/command.hpp"
#include "cli/stages/search_flags.hpp"
#include "cli/views/staleness.hpp"
#include "cli/views/views.hpp"
#include "search/query/batch_file.hpp"

namespace ragno {
namespace {

class SearchCommand final : public Command {
 public:
  About about() const override {
    return {"search", "Find pages",
            "ragno search hash table\nragno search '\"load factor\"' -concurrent --order pagerank"};
  }

  void declare(OptionList& options) override {
    options.list("QUERY", "", words_,
                 "Words, \"a phrase\", AND, OR, NOT or -word, NEAR, (groups), prefix*, ~word, "
                 "site: title: url: lang: type: topic: link:");
    for (const SearchParameter& parameter : search_parameters()) declare_parameter(options, parameter);
    options.text("profile", "NAME", options_.profile,
                 "Log the query under this name, and favour its bookmarks");

    options.flag("exhaustive", options_.exhaustive, "Score and count every match, however many");
    declare_synonyms(options, synonyms_);
    options.text("batch", "FILE", batch_, "Answer `id<TAB>query` lines as a TREC run");
    declare_shards(options, shards_);
  }

  void run(Context& context) override {
    if (words_.empty() == batch_.empty())
      throw InputError("give either a query, as in `ragno search hash table`, or --batch FILE");
    Console& console = context.console;
    for (std::string& word : words_) word = trim(word);
    const std::string query = fmt::format("{}", fmt::join(words_, " "));
    if (!has_match_ && !console.json && batch_.empty()) options_.match = Match::automatic;
    Service service(service_options(context, shards_, {.synonyms = synonyms_}));
    if (service.is_local() && !service.is_first_crawl_running()) warn_if_stale(console, service.db());
    if (!batch_.empty()) return answer_batch(console, service);
    const SearchAnswer found = search(console, service, query);
    console.json ? console.print_json(json_of(query, found))
                 : print_results(console, found, options_.offset + 1);
  }

 private:
  void declare_parameter(OptionList& options, const SearchParameter& parameter) {
    options.add(std::string(parameter.name), parameter.value, std::string(parameter.help),
                [this, &parameter](const std::string& given) {
                  has_match_ = has_match_ || parameter.name == "match";
                  const bool is_off = parameter.value.empty() && !parse_switch(given);
                  parameter.set(options_, is_off ? "false" : given);
                });
  }

  SearchAnswer search(Console& console, Service& service, std::string_view query) const {
    SearchAnswer found =
        service.search({.query = std::string(query), .options = options_, .logs_query = batch_.empty()});
    for (const std::string& warning : found.warnings) console.warn(warning);
    for (const std::string& cause : found.causes) console.warn(cause);
    return found;
  }

  void answer_batch(Console& console, Service& service) {
    options_.snippets = options_.suggestions = options_.explain = false;
    std::size_t refused = 0;
    for (const auto& [id, query, line] : read_batch_file(batch_)) {
      throw_if_interrupted();
      try {
        Query::parse(query);
      } catch (const InputError& error) {
        console.error(fmt::format("{}, line {}: {}", batch_, line, error.what()));
        ++refused;
        continue;
      }
      std::size_t position = options_.offset;
      for (const SearchResult& result : search(console, service, query).results)
        console.print(fmt::format("{} Q0 {} {} {} ragno", id, result.url, ++position, result.score));
    }
    if (refused > 0) throw InputError("{} of {} got no answer", counted(refused, "line"), batch_);
  }

  bool has_match_ = false;
  std::vector<std::string> words_;
  SearchOptions options_;
  std::string batch_;
  std::vector<std::string> synonyms_;
  std::vector<Url> shards_;
};

}  // namespace

std::unique_ptr<Command> make_search_command() { return std::make_unique<SearchCommand>(); }

}  // namespace ragno
