#pragma once

#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "base/output_file.hpp"
#include "cli/console.hpp"
#include "cli/settings.hpp"

namespace ragno {

/// What every command is given.
struct Context {
  /// For `--output` and its like. Throws InputError rather than overwrite the database or an input.
  OutputFile open_output(const std::string& path, const std::vector<std::string>& inputs = {}) const;

  /// The options that every command takes, bound to this.
  OptionList common_options();

  std::string db = "ragno.db";
  std::string config;
  SettingsFile settings;
  unsigned threads = 1;
  Console console;
};

class Command {
 public:
  struct About {
    std::string_view name;
    std::string_view summary;
    std::string_view examples;  ///< One a line.
  };

  Command() = default;
  Command(const Command&) = delete;
  Command& operator=(const Command&) = delete;
  virtual ~Command() = default;

  virtual About about() const = 0;
  virtual void declare(OptionList& /*options*/) {}
  /// Failure is an exception: InputError for exit status 2, Interrupted for 130, any other for 1.
  virtual void run(Context& context) = 0;
};

/// In the order of the help.
std::vector<std::unique_ptr<Command>> all_commands();

// One file each, in commands/.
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
std::unique_ptr<Command> make_export_command();
std::unique_ptr<Command> make_import_command();
std::unique_ptr<Command> make_serve_command();
std::unique_ptr<Command> make_schedule_command();
std::unique_ptr<Command> make_describe_command();
std::unique_ptr<Command> make_status_command();
std::unique_ptr<Command> make_check_command();
std::unique_ptr<Command> make_backup_command();

/// What it declares, with the command's name as the first section.
OptionList options_of(Command& command);

}  // namespace ragno
