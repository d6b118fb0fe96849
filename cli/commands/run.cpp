#include "cli/jobs/whole_run.hpp"
#include "cli/json.hpp"

namespace ragno {
namespace {

class RunCommand final : public Command {
 public:
  About about() const override {
    return {"run", "Crawl, index and rank, then print the top pages",
            "ragno run https://example.org/\nragno run example.org/docs/ --scope prefix --max-pages 500 --db "
            "docs.db"};
  }

  void declare(OptionList& options) override {
    options.row_limit("top", top_, "Pages to print (default: 10; 0 for all)");
    crawl_.declare(options);
    rank_.declare(options);
  }

  void run(Context& context) override {
    Database db = crawl_.open(context);
    const Json json = run_all_stages(context, db, crawl_, rank_, top_);
    if (context.console.json) return context.console.print_json(json);
    context.console.note("");
    context.console.note("Search it with: ragno search WORDS" +
                         (context.db == Context().db ? "" : " --db " + context.db));
  }

 private:
  CrawlJob crawl_;
  RankJob rank_;
  std::size_t top_ = 10;
};

}  // namespace

std::unique_ptr<Command> make_run_command() { return std::make_unique<RunCommand>(); }

}  // namespace ragno
