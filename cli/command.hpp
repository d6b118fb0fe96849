#pragma once

#include <exception>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "base/output_file.hpp"
#include "cli/console.hpp"
#include "cli/settings.hpp"

namespace ragno {

/// The common settings and the console, which every command receives.
struct Context {
  /// Opens the file of `--output` or a similar flag. Throws InputError if it is the database or an input.
  OutputFile open_output(const std::string& path, const std::vector<std::string>& inputs = {}) const;

  /// Returns the options that every command takes, bound to this object.
  OptionList common_options();

  std::string db = "ragno.db";
  std::string config;
  SettingsFile settings;
  unsigned threads = 1;
  Console console;
};

/// Thrown after an audit has printed its findings, if any is as severe as `--fail-on` names.
class FaultsFound : public std::exception {};

class Command {
 public:
  struct About {
    std::string_view name;
    std::string_view summary;
    std::string_view examples;  ///< One example per line.
  };

  Command() = default;
  Command(const Command&) = delete;
  Command& operator=(const Command&) = delete;
  virtual ~Command() = default;

  virtual About about() const = 0;
  virtual void declare(OptionList& /*options*/) {}
  /// Reports failure by throwing: InputError gives exit status 2, FaultsFound 3, Interrupted 130, and any
  /// other exception 1.
  virtual void run(Context& context) = 0;
};

/// Returns every command, in the order in which the help lists them.
std::vector<std::unique_ptr<Command>> all_commands();

// Each is defined in its own file in commands/.
std::unique_ptr<Command> make_run_command();
std::unique_ptr<Command> make_demo_command();
std::unique_ptr<Command> make_crawl_command();
std::unique_ptr<Command> make_index_command();
std::unique_ptr<Command> make_rank_command();
std::unique_ptr<Command> make_top_command();
std::unique_ptr<Command> make_search_command();
std::unique_ptr<Command> make_suggest_command();
std::unique_ptr<Command> make_topics_command();
std::unique_ptr<Command> make_profile_command();
std::unique_ptr<Command> make_page_command();
std::unique_ptr<Command> make_graph_command();
std::unique_ptr<Command> make_plot_command();
std::unique_ptr<Command> make_report_command();
std::unique_ptr<Command> make_audit_command();
std::unique_ptr<Command> make_export_command();
std::unique_ptr<Command> make_import_command();
std::unique_ptr<Command> make_serve_command();
std::unique_ptr<Command> make_mcp_command();
std::unique_ptr<Command> make_schedule_command();
std::unique_ptr<Command> make_describe_command();
std::unique_ptr<Command> make_status_command();
std::unique_ptr<Command> make_check_command();
std::unique_ptr<Command> make_backup_command();

/// Returns the options that the command declares, with its name as the first section.
OptionList options_of(Command& command);

}  // namespace ragno
