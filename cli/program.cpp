#include "cli/program.hpp"

#include <csignal>
#include <iostream>

#include <CLI/CLI.hpp>
#include <fmt/ranges.h>
#include <sched.h>

#include "base/interrupt.hpp"
#include "base/version.hpp"
#include "cli/command.hpp"
#include "cli/settings.hpp"
#include "cli/suggestions.hpp"
#include "ranker/threads.hpp"

namespace ragno {
namespace {

constexpr int kFailed = 1;
constexpr int kBadInput = 2;
constexpr int kFaultsFound = 3;
constexpr int kInterrupted = 130;

unsigned usable_cores() {
  cpu_set_t cores;
  return ::sched_getaffinity(0, sizeof cores, &cores) == 0 ? CPU_COUNT(&cores) : 1;
}

/// Registers a list of options with CLI11, and applies the values that were given for them.
class OptionParser {
 public:
  OptionParser(CLI::App& app, OptionList options) : app_(app), options_(std::move(options)) {
    for (const Option& option : options_.all()) {
      const std::string name = option.is_positional() ? option.name : "--" + option.name;
      CLI::Option* flag = option.value.empty() && !option.is_positional()
                              ? app.add_flag(name, option.help)
                              : app.add_option(name, option.help)->type_name(option.value);
      flag->group(option.group);
      flag->required(option.is_required);
      flag->multi_option_policy(CLI::MultiOptionPolicy::TakeAll);
      if (option.repeats && option.is_positional()) flag->expected(1, -1)->allow_extra_args();
      flags_.push_back(flag);
    }
  }

  bool is_chosen() const { return app_.parsed(); }
  const std::vector<Option>& options() const { return options_.all(); }

  std::vector<std::string> flag_names() const {
    std::vector<std::string> names;
    for (const Option& option : options()) {
      if (!option.is_positional()) names.push_back(option.name);
    }
    return names;
  }

  /// A flag takes precedence over the environment, and the environment over the settings file.
  void apply(const SettingsFile& file) const {
    for (std::size_t i = 0; i < flags_.size(); ++i) {
      const Option& option = options()[i];
      std::optional<RawSetting> given;
      if (flags_[i]->count() > 0) {
        given = {flags_[i]->results(), option.is_positional() ? "" : "--" + option.name};
        if (!option.repeats) given->values = {given->values.back()};
        // The jobs that `run --serve` starts later must inherit the politeness and limits of its first crawl.
        const bool is_inherited =
            !option.is_positional() &&
            !is_one_of(option.name, {"url", "seeds", "base-url", "refresh", "accept-loss"});
        if (is_inherited && is_one_of(option.section, {"crawl", "rank"}))
          export_to_environment(option, *given);
      } else if (!option.is_positional()) {
        given = from_environment(option);
        if (!given) given = file.find(option);
      }
      if (given) given->apply_to(option);
    }
  }

 private:
  CLI::App& app_;
  OptionList options_;
  std::vector<CLI::Option*> flags_;
};

std::string examples_of(const Command& command) {
  std::string text = "Example:";
  for (const std::string_view line : split(command.about().examples, "\n")) text.append("\n  ").append(line);
  return text;
}

SettingsFile read_settings(const std::string& path, std::vector<Option> known) {
  for (const auto& command : all_commands()) {
    const OptionList options = options_of(*command);
    known.insert(known.end(), options.all().begin(), options.all().end());
  }
  return {path, known};
}

class Program {
 public:
  /// Offers all of Ragno's commands, or only `single` if that is not null.
  Program(Context& context, std::unique_ptr<Command> single)
      : context_(context), common_(app_, context.common_options()) {
    context.threads = usable_cores();
    app_.set_version_flag("--version", "ragno " + version());
    app_.allow_extras();
    app_.get_formatter()->column_width(28);
    if (single) {
      app_.name(std::string(single->about().name))
          ->description(std::string(single->about().summary))
          ->footer(examples_of(*single));
      parsers_.emplace_back(app_, options_of(*single));
      commands_.push_back(std::move(single));
      return;
    }
    app_.require_subcommand(0, 1)->fallthrough();
    app_.footer(
        "Start with `ragno demo`, or `ragno run https://example.org/`. `ragno help COMMAND` lists a "
        "command's flags.");
    app_.get_formatter()->label("SUBCOMMAND", "COMMAND");
    commands_ = all_commands();
    for (const auto& command : commands_) {
      const Command::About about = command->about();
      const std::string footer =
          "Also: --db, --config, --json, --quiet, --verbose and --threads (see `ragno --help`).\n\n" +
          examples_of(*command);
      parsers_.emplace_back(*app_.add_subcommand(std::string(about.name), std::string(about.summary))
                                 ->footer(footer)
                                 ->group("Commands"),
                            options_of(*command));
    }
  }

  void run(std::vector<std::string> arguments) {
    if (!app_.get_subcommands({}).empty()) rewrite_help_command(arguments);
    if (!parse(std::move(arguments))) return;
    const auto chosen = std::ranges::find_if(parsers_, &OptionParser::is_chosen);
    reject_extras(chosen == parsers_.end() ? nullptr : &*chosen);
    if (chosen == parsers_.end()) {
      std::cerr << app_.help();
      throw InputError("name a command");
    }

    common_.apply({});  // The first pass finds the name of the settings file.
    if (!context_.config.empty()) context_.settings = read_settings(context_.config, common_.options());
    common_.apply(context_.settings);
    chosen->apply(context_.settings);
    if (context_.db.empty()) throw InputError("--db needs a file name");

    set_ranker_threads(context_.threads);
    commands_[chosen - parsers_.begin()]->run(context_);
  }

 private:
  std::vector<std::string> command_names() const {
    std::vector<std::string> names;
    for (const auto& command : commands_) names.emplace_back(command->about().name);
    return names;
  }

  /// Turns `help COMMAND` into `COMMAND --help`.
  void rewrite_help_command(std::vector<std::string>& arguments) const {
    const auto takes_value = [this](const std::string& flag) {
      return std::ranges::any_of(common_.options(), [&](const Option& option) {
        return flag == "--" + option.name && !option.value.empty();
      });
    };
    const auto first_word = [&] {
      auto word = arguments.begin();
      while (word != arguments.end() && word->starts_with('-'))
        word += takes_value(*word) && word + 1 != arguments.end() ? 2 : 1;
      return word;
    };
    const auto is_help = [&](auto word) { return word != arguments.end() && *word == "help"; };
    if (!is_help(first_word())) return;
    while (is_help(first_word())) arguments.erase(first_word());
    const auto command = first_word();
    if (command == arguments.end()) {
      arguments = {"--help"};
    } else if (std::ranges::count(command_names(), *command) > 0) {
      arguments = {*command, "--help"};
    } else {
      reject_command(*command);
    }
  }

  /// Returns false if it has shown help or the version.
  bool parse(std::vector<std::string> arguments) {
    // Ragno has no short flags, so "-word" in a query excludes a word. A leading space hides it from CLI11.
    const auto query = std::ranges::find(arguments, "search");
    std::for_each(query, arguments.end(), [](std::string& word) {
      const bool is_flag = word == "-h" || word == "-" || word == "--" ||
                           (word.starts_with("--") && !contains(cut(word, '=').first, ' '));
      if (!is_flag && (word.starts_with('-') || word == "++")) word.insert(0, " ");
    });
    std::ranges::reverse(arguments);
    try {
      app_.parse(arguments);
    } catch (const CLI::Success& request) {
      if (!context_.console.is_mute) app_.exit(request);
      return false;
    } catch (const CLI::ParseError& error) {
      throw InputError("{}. See {}", error.what(), help_command());
    }
    return true;
  }

  std::string help_command() const {
    const auto chosen = app_.get_subcommands();
    return fmt::format("`{} {}--help`", app_.get_name(),
                       chosen.empty() ? "" : chosen.front()->get_name() + " ");
  }

  void reject_extras(const OptionParser* chosen) const {
    std::vector<std::string> extras = app_.remaining(true);
    std::erase(extras, "--");
    if (extras.empty()) return;
    const std::string word(cut(extras.front(), '=').first);
    if (word.starts_with('-'))
      throw InputError("unknown option {}. {}See {}", word, advice_on_flag(word, chosen), help_command());
    if (chosen != nullptr) throw InputError("unexpected argument '{}'. See {}", word, help_command());
    reject_command(word);
  }

  /// Returns a sentence with a space after it, or an empty string if there is nothing to advise.
  std::string advice_on_flag(std::string_view flag, const OptionParser* chosen) const {
    const std::string_view name = trim_left(flag, "-");
    std::vector<std::string> names = common_.flag_names();
    if (chosen != nullptr) std::ranges::copy(chosen->flag_names(), std::back_inserter(names));
    if (const auto meant = intended_name(name, names)) return fmt::format("Did you mean --{}? ", *meant);
    std::vector<std::string> owners;
    for (std::size_t i = 0; i < commands_.size(); ++i) {
      if (std::ranges::count(parsers_[i].flag_names(), name) > 0)
        owners.push_back(fmt::format("`{}`", commands_[i]->about().name));
    }
    if (!owners.empty()) return fmt::format("It goes with {}. ", fmt::join(owners, ", "));
    const bool is_search = chosen != nullptr && commands_[chosen - parsers_.data()]->about().name == "search";
    return is_search ? "To search for it, put -- before the words. " : "";
  }

  [[noreturn]] void reject_command(const std::string& word) const {
    std::vector<std::string> names = command_names();
    names.emplace_back("help");
    const auto meant = contains(word, '.') ? "run " + word : intended_name(word, names);
    throw InputError("unknown command '{}'. {}See {}", word,
                     meant ? fmt::format("Did you mean '{}'? ", *meant) : "", help_command());
  }

  Context& context_;

  CLI::App app_{"Ragno turns a URL into a ranked search engine.", "ragno"};
  OptionParser common_;
  std::vector<std::unique_ptr<Command>> commands_;
  std::vector<OptionParser> parsers_;
};

}  // namespace

int run_program(std::vector<std::string> arguments) {
  return run_single_command(nullptr, std::move(arguments), false);
}

int run_single_command(std::unique_ptr<Command> command, std::vector<std::string> arguments, bool is_mute) {
  catch_interrupts();
  std::signal(SIGXFSZ, SIG_IGN);  // Exceeding the file size limit is then an error, like a full disk.
  Context context;
  context.console.is_mute = is_mute;
  try {
    Program(context, std::move(command)).run(std::move(arguments));
    context.console.flush();
    return 0;
  } catch (const Interrupted&) {
    context.console.error("interrupted. Finished work is saved: run the same command to carry on");
    return kInterrupted;
  } catch (const FaultsFound&) {
    return kFaultsFound;
  } catch (const InputError& error) {
    context.console.error(error.what());
    return kBadInput;
  } catch (const std::bad_alloc&) {
    context.console.error("out of memory");
    return kFailed;
  } catch (const std::exception& error) {
    context.console.error(error.what());
    return kFailed;
  }
}

}  // namespace ragno
