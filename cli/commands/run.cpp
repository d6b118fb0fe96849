#include "api/json.hpp"
#include "cli/stages/embed_job.hpp"
#include "cli/stages/serve_job.hpp"
#include "cli/stages/whole_run.hpp"

namespace ragno {
namespace {

class RunCommand final : public Command {
 public:
  About about() const override {
    return {"run", "Crawl, index and rank, then print the top pages",
            "ragno run https://example.org/ --serve\nragno run ./public --base-url "
            "https://example.org/\nragno run example.org/docs/ --scope prefix --max-pages 500 --db "
            "docs.db"};
  }

  void declare(OptionList& options) override {
    options.row_limit("top", top_, "Pages to print (default: 10; 0 for all)");
    options.flag("serve", serves_,
                 "Start the search site at once, as `ragno serve` does, and fill it as pages come");
    crawl_.declare(options);
    embed_.declare(options);
    rank_.declare(options);
    server_.declare(options);
  }

  void run(Context& context) override {
    if (server_.has_jobs(context) && !serves_)
      context.console.note("This runs once. Jobs run with --serve, or under `ragno schedule`");
    embed_.prepare(context.console);
    Database db = crawl_.open(context);
    if (serves_) {
      crawl_.take_checkpoints();
      return server_.run(context, [&] { run_stages(context, db); });
    }
    run_stages(context, db);
    const std::string flag = context.db == Context().db ? "" : " --db " + context.db;
    context.console.note("");
    context.console.note(
        fmt::format("Search it with `ragno search WORDS{0}`, or in a browser with `ragno serve{0}`", flag));
  }

 private:
  void run_stages(Context& context, Database& db) {
    Json json = run_all_stages(context, db, crawl_, rank_, top_);
    context.console.flush();
    json["embeddings"] = embed_.run(context, db);
    if (context.console.json) context.console.print_json(json);
    context.console.flush();
    try {
      crawl_.fail_if_loss_was_held();
    } catch (const Error& error) {
      if (!serves_) throw;
      context.console.error(error.what());  // The server goes on serving the pages that were kept.
    }
  }

  CrawlJob crawl_;
  EmbedJob embed_;
  RankJob rank_;
  ServeJob server_;
  bool serves_ = false;
  std::size_t top_ = 10;
};

}  // namespace

std::unique_ptr<Command> make_run_command() { return std::make_unique<RunCommand>(); }

}  // namespace ragno
