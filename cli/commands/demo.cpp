#include <filesystem>
#include <fstream>
#include <span>

#include "api/json.hpp"
#include "base/embedded_file.hpp"
#include "base/temporary_folder.hpp"
#include "cli/stages/search_flags.hpp"
#include "cli/stages/whole_run.hpp"
#include "cli/views/views.hpp"

namespace ragno {

std::span<const EmbeddedFile> demo_site_files();

namespace {

class DemoCommand final : public Command {
 public:
  About about() const override {
    return {"demo", "Try Ragno on a small built-in site, with no network",
            "ragno demo\nragno demo --db demo.db    # keeps the crawl to play with"};
  }

  void run(Context& context) override {
    constexpr std::string_view kQuery = "sticky silk";
    constexpr std::size_t kTop = 5;
    Console& console = context.console;

    // The demo never writes into a real crawl. It keeps its database only if the user names a new file.
    const TemporaryFolder scratch;
    const bool is_kept = context.db != Context().db && !std::filesystem::exists(context.db);
    if (!is_kept && context.db != Context().db)
      console.warn(context.db +
                   " exists, so the demo leaves it alone and keeps nothing. Name a new file with --db");
    if (!is_kept) context.db = scratch.path() + "/demo.db";

    const std::string folder = is_kept ? context.db + "-site" : scratch.path() + "/site";
    std::filesystem::create_directory(folder);
    for (const auto& [name, text] : demo_site_files())
      std::ofstream(fmt::format("{}/{}", folder, name)) << text;
    console.note("Reading a small site about spiders from " + folder);
    CrawlJob crawl;
    crawl.seeds().add(std::filesystem::absolute(folder));
    crawl.seeds().set_base_url(Url::from_user("https://spiders.example/"));
    Database db = crawl.open(context);
    Json json = run_all_stages(context, db, crawl, RankJob(), kTop);
    const SearchAnswer answer =
        Service(service_options(context))
            .search({std::string(kQuery),
                     {.limit = 3, .match = context.console.json ? Match::all : Match::automatic}});
    if (console.json) {
      json["search"] = json_of(kQuery, answer);
      return console.print_json(json);
    }

    console.print(fmt::format("\n{}\n", console.bold(fmt::format("$ ragno search {}", kQuery))));
    print_results(console, answer);
    if (is_kept) console.print(fmt::format("\nThe crawl is kept in {}", context.db));
    console.print(
        "\nNow try your own site (from a checkout, with scripts/run in place of ragno):\n\n"
        "  ragno run https://example.org/\n  ragno search some words\n  ragno serve");
  }
};

}  // namespace

std::unique_ptr<Command> make_demo_command() { return std::make_unique<DemoCommand>(); }

}  // namespace ragno
