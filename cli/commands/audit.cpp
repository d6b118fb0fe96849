#include "audit/audit.hpp"

#include "api/documents.hpp"
#include "api/json.hpp"
#include "audit/findings.hpp"
#include "base/units.hpp"
#include "cli/command.hpp"
#include "cli/stages/whole_run.hpp"
#include "cli/views/findings.hpp"
#include "cli/views/staleness.hpp"
#include "schema/job_log.hpp"
#include "server/audit_page.hpp"

namespace ragno {
namespace {

enum class FailOn : std::uint8_t { error, warning, never };
constexpr std::array<std::string_view, 3> kFailOnNames{"error", "warning", "never"};

class AuditCommand final : public Command {
 public:
  About about() const override {
    return {"audit", "Check every link, fragment and asset of a site, and exit 3 if any is broken",
            "ragno audit https://example.org/ --external --output report.html\nragno audit ./public "
            "--base-url https://example.org/"};
  }

  void declare(OptionList& options) override {
    options.flag("external", options_.checks_external, "Also check links and assets that leave the scope");
    options.parsed("external-cache", "D", options_.external_lifetime, parse_duration,
                   "How long such a link that worked is not asked again (default: 1d)");
    options
        .add("set-aside", "'[CHECK ]GLOB'",
             "Leave out the findings whose URL matches, or only those of one check",
             [this](const std::string& rule) { options_.set_aside.push_back(checked_set_aside_rule(rule)); })
        .repeats = true;
    options.choice<FailOn>("fail-on", fail_on_, kFailOnNames,
                           "The least that gives exit status 3 (default: error)");
    options.parsed("output", "FILE", output_, checked_name,
                   "Write all findings to a .html, .csv or .json file");
    options.row_limit("top", top_, "Errors and warnings to print (default: 20; 0 for all)");
    crawl_.declare(options);
  }

  void run(Context& context) override {
    Console& console = context.console;
    Database db = crawl_.open(context);
    // It is opened first, so that a wrong name costs no crawl.
    std::unique_ptr<OutputFile> output(output_.empty() ? nullptr
                                                       : new OutputFile(context.open_output(output_)));
    crawl_.options().revisit.refresh_all = true;
    crawl_index_and_rank(context, db, crawl_, RankJob());
    warn_if_unsearchable(console, db);
    crawl_.fail_if_loss_was_held();  // The stored pages are then not what a visitor would meet.

    options_.on_progress = [&](std::string_view step, std::size_t done, std::size_t total) {
      console.progress(fmt::format("{}: {} of {}", step, format_count(done), format_count(total)));
    };
    run_job(db, "audit", [&] {
      audit(db, crawl_.options(), options_);
      return read_audit(db, {0, 0}).value().summary();
    });
    if (output) write(db, *output);
    console.note("");
    const AuditReport report = read_audit(db, {kAllRows, console.json ? kAllRows : 3}).value();
    console.json ? console.print_json(json_of(report)) : print_audit(console, report, top_, output_);
    console.flush();
    if (fail_on_ != FailOn::never && (report.count(Severity::error) > 0 ||
                                      (fail_on_ == FailOn::warning && report.count(Severity::warning) > 0)))
      throw FaultsFound();
  }

 private:
  static std::string checked_name(const std::string& name) {
    const std::size_t dot = name.rfind('.');
    if (dot == kNotFound || !is_one_of(to_lower(name.substr(dot + 1)), {"html", "htm", "csv", "json"}))
      throw InputError("'{}' must end in .html, .csv or .json", name);
    return name;
  }

  void write(Database& db, OutputFile& output) const {
    const std::string name = to_lower(output_);
    if (name.ends_with(".csv")) {
      write_csv(read_audit(db, {kAllRows, kAllRows}).value(), output);
    } else if (name.ends_with(".json")) {
      output.write(compact(json_of(read_audit(db, {kAllRows, kAllRows}).value())) + '\n');
    } else {
      output.write(audit_file(db));
    }
    output.commit();
  }

  CrawlJob crawl_;
  AuditOptions options_;
  FailOn fail_on_ = FailOn::error;
  std::string output_;
  std::size_t top_ = 20;
};

}  // namespace

std::unique_ptr<Command> make_audit_command() { return std::make_unique<AuditCommand>(); }

}  // namespace ragno
