#include "api/documents.hpp"
#include "api/json.hpp"
#include "base/units.hpp"
#include "base/utf8.hpp"
#include "cli/command.hpp"
#include "cli/stages/search_flags.hpp"
#include "cli/views/findings.hpp"
#include "cli/views/staleness.hpp"
#include "reports/site_report.hpp"

namespace ragno {
namespace {

class ReportCommand final : public Command {
 public:
  About about() const override {
    return {"report", "List what a site's owner may want to fix, with the pages that lead to it",
            "ragno report broken\nragno report redirects --top 0 --json"};
  }

  void declare(OptionList& options) override {
    options.choice<std::size_t>("KIND", kind_, report_names(), "What to list").is_required = true;
    options.row_limit("top", top_, "Findings to list (default: 100, or all in JSON; 0 for all)");
    options.row_limit("sources", sources_,
                      "Linking pages to name for each (default: 5, or all in JSON; 0 for all)");
    options.text("output", "FILE", output_, "Write all findings as CSV; - for standard output");
  }

  void run(Context& context) override {
    Console& console = context.console;
    Service service(service_options(context));
    const auto limit = [&](std::size_t given, std::size_t text_default) {
      if (given != 0) return given;
      return console.json || !output_.empty() ? kAllRows : text_default;
    };
    const ReportKind& kind = report_kinds()[kind_];
    const SiteReport report = service.report({kind.name, {limit(top_, 100), limit(sources_, 5)}});
    warn_if_stale(console, service.db());
    if (!output_.empty()) write_csv(context, report);
    if (output_ == "-" || (!output_.empty() && !console.json)) return;
    if (console.json) return console.print_json(json_of(kind.name, report));

    for (const Finding& finding : report.findings) {
      console.print(fmt::format("{}  {}", console.bold(one_line(finding.url)), one_line(finding.problem)));
      print_sources(console, finding);
    }
    if (report.total > report.findings.size()) {
      console.print(fmt::format("{} of {}; --top 0 lists all", report.findings.size(),
                                counted(report.total, "finding")));
    } else {
      console.print(counted(report.total, "finding"));
    }
    if (!kind.advice.empty() && report.total > 0) console.print(kind.advice);
    if (report.why_partial)
      console.print(fmt::format("Note: {}, so this list may be incomplete", *report.why_partial));
  }

 private:
  void write_csv(Context& context, const SiteReport& report) const {
    OutputFile output = context.open_output(output_);
    output.print("{}{}", kUtf8ByteOrderMark, kFindingColumns);
    for (const Finding& finding : report.findings) write_csv_rows(finding, "", output);
    output.commit();
    if (output_ != "-")
      context.console.note(
          fmt::format("Wrote {} to {}", counted(report.findings.size(), "finding"), output_));
  }

  std::string output_;
  std::size_t kind_ = 0;
  std::size_t top_ = 0;
  std::size_t sources_ = 0;
};

}  // namespace

std::unique_ptr<Command> make_report_command() { return std::make_unique<ReportCommand>(); }

}  // namespace ragno
