#include "crawler/warc/export.hpp"

#include "api/json.hpp"
#include "base/units.hpp"
#include "cli/command.hpp"
#include "cli/views/staleness.hpp"
#include "indexer/index.hpp"
#include "markdown/export.hpp"
#include "reports/exports.hpp"

namespace ragno {
namespace {

enum class Format : std::uint8_t { csv, jsonl, graphml, mtx, warc, markdown, llms_txt };
constexpr std::array<std::string_view, 7> kFormatNames{"csv",  "jsonl",    "graphml", "mtx",
                                                       "warc", "markdown", "llms-txt"};
/// The values of `View`, and then the pages' content.
enum class ExportSubject : std::uint8_t { pages, links, ranks, edges, content };
constexpr std::array<std::string_view, 5> kExportSubjectNames{"pages", "links", "ranks", "edges", "content"};

class ExportCommand final : public Command {
 public:
  About about() const override {
    return {
        "export", "Write pages, links, ranks, the graph or the content as Markdown",
        "ragno export ranks --output ranks.csv\nragno export links --format jsonl\nragno export --output "
        "site.graphml\nragno export --output site.warc.gz\nragno export --format markdown --output folder\n"
        "ragno export content --output site.jsonl\nragno export --output llms.txt"};
  }

  void declare(OptionList& options) override {
    options.choice<ExportSubject>("WHAT", subject_, kExportSubjectNames,
                                  "For CSV and JSON Lines (default: pages)");
    options.choice<Format>("format", format_, kFormatNames, "Default: from the output's extension, else csv");
    options.text("output", "FILE", output_, "Default: standard output. For markdown, a folder");
  }

  void run(Context& context) override {
    Database db(context.db);

    const Format format = format_.value_or(format_by_name());
    if (is_compressed() && format != Format::warc)
      throw InputError("only WARC is written compressed. Pipe the output through gzip");
    const bool is_markdown = format == Format::markdown || format == Format::llms_txt;
    if (subject_ == ExportSubject::content && !is_markdown && format != Format::jsonl)
      throw InputError("content is written as jsonl, markdown or llms-txt");
    if (is_markdown && subject_ != ExportSubject::pages && subject_ != ExportSubject::content)
      throw InputError("only the pages' content is written as markdown or llms-txt");
    if (is_markdown || subject_ >= ExportSubject::ranks) require_index(db);
    warn_if_stale(context.console, db);

    const std::size_t count =
        format == Format::markdown ? write_folder(context, db) : write_file(context, db, format);
    if (output_.empty() || output_ == "-") return;
    context.console.note(fmt::format("Wrote {} to {}", counted(count, "record"), output_));
    if (context.console.json) context.console.print_json({{"file", output_}, {"records", count}});
  }

 private:
  bool is_compressed() const { return to_lower(output_).ends_with(".gz"); }

  Format format_by_name() const {
    const std::string name = to_lower(output_);
    if (name == "llms.txt" || name.ends_with("/llms.txt")) return Format::llms_txt;
    if (name.ends_with(".ndjson") || name.ends_with(".json")) return Format::jsonl;
    for (std::size_t i = 0; i <= static_cast<std::size_t>(Format::warc); ++i) {
      const std::string extension = fmt::format(".{}", kFormatNames[i]);
      if (name.ends_with(extension) || name.ends_with(extension + ".gz")) return static_cast<Format>(i);
    }
    if (subject_ != ExportSubject::content) return Format::csv;
    return name.empty() || name == "-" ? Format::jsonl : Format::markdown;
  }

  static ContentExportOptions content_options(Context& context) {
    return {context.threads, [&context](std::size_t done, std::size_t total) {
              context.console.progress(
                  fmt::format("Exported {} of {}", format_count(done), counted(total, "page")));
            }};
  }

  std::size_t write_folder(Context& context, Database& db) const {
    if (output_.empty() || output_ == "-")
      throw InputError(
          "Markdown is a file for each page. Name a folder with --output, or use `ragno export content "
          "--format jsonl`");
    return export_markdown_folder(db, output_, content_options(context));
  }

  std::size_t write_file(Context& context, Database& db, Format format) const {
    OutputFile output = context.open_output(output_);
    const std::size_t count = subject_ == ExportSubject::content && format == Format::jsonl
                                  ? export_markdown_lines(db, output, content_options(context))
                                  : write(db, format, output);
    output.commit();
    return count;
  }

  std::size_t write(Database& db, Format format, OutputFile& output) const {
    const auto view = static_cast<View>(subject_);
    switch (format) {
      case Format::jsonl: return export_json_lines(db, view, output);
      case Format::graphml: return export_graphml(db, output);
      case Format::mtx: return export_matrix_market(db, output);
      case Format::warc: return export_warc(db, output, is_compressed());
      case Format::llms_txt: return export_llms_txt(db, output);
      case Format::markdown:
      case Format::csv: break;
    }
    return export_csv(db, view, output);
  }

  ExportSubject subject_ = ExportSubject::pages;
  std::optional<Format> format_;
  std::string output_;
};

}  // namespace

std::unique_ptr<Command> make_export_command() { return std::make_unique<ExportCommand>(); }

}  // namespace ragno
