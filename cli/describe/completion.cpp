#include "cli/command.hpp"
#include "cli/describe/describe.hpp"

namespace ragno {
namespace {

/// Returns the values that an option may take, separated by spaces, or nothing if it takes free text.
std::string choices_of(const Option& option) {
  std::string choices = contains(option.value, '|') ? option.value : "";
  std::ranges::replace(choices, '|', ' ');
  return choices;
}

/// Returns the name of each command, followed by a space.
std::string command_names() {
  std::string names;
  for (const auto& command : all_commands()) names.append(command->about().name) += ' ';
  return names;
}

/// Returns the text with a backslash before each of the `special` characters.
std::string backslashed(std::string_view text, std::string_view special) {
  std::string escaped;
  for (const char c : text) escaped.append(contains(special, c) ? "\\" : "") += c;
  return escaped;
}

/// Prints the branches of a shell `case` on "COMMAND PREVIOUS_WORD": one for each flag that takes a value,
/// and then the command's default branch.
void print_bash_cases(Console& console, std::string_view pattern, const std::vector<Option>& options,
                      std::string words) {
  for (const Option& option : options) {
    const std::string choices = choices_of(option);
    words += option.is_positional() ? ' ' + choices : " --" + option.name;
    if (!option.is_positional() && !option.value.empty())
      console.print(fmt::format("    {}' --{}') words='{}' ;;", pattern, option.name, choices));
  }
  if (pattern != "*") console.print(fmt::format("    {}' '*) words='{}' ;;", pattern, words));
}

std::string zsh_quoted(std::string_view text) { return '"' + backslashed(text, "\"$`\\") + '"'; }

/// Returns the options as specifications for `_arguments`, each on a continuation line.
std::string zsh_specifications(const std::vector<Option>& options) {
  std::string lines;
  for (const Option& option : options) {
    const std::string choices = choices_of(option);
    const std::string value = choices.empty() ? ":value:_files" : ":value:(" + choices + ')';
    std::string specification = option.repeats ? "*" : "";
    if (!option.is_positional())
      specification += fmt::format("--{}{}[{}]", option.name, option.value.empty() ? "" : "=",
                                   backslashed(option.help, "[]:\\"));
    if (option.is_positional() || !option.value.empty()) specification += value;
    lines += " \\\n      " + zsh_quoted(specification);
  }
  return lines;
}

std::string fish_quoted(std::string_view text) { return '\'' + backslashed(text, "'\\") + '\''; }

/// Prints a line for each option, which starts with `complete`.
void print_fish_options(Console& console, std::string_view complete, const std::vector<Option>& options) {
  for (const Option& option : options) {
    std::string line(complete);
    if (!option.is_positional())
      line += fmt::format(" -l {}{} -d {}", option.name, option.value.empty() ? "" : " -r",
                          fish_quoted(option.help));
    if (const std::string choices = choices_of(option); !choices.empty())
      line += " -f -a " + fish_quoted(choices);
    if (line != complete) console.print(line);
  }
}

}  // namespace

void print_bash_completion(Console& console, const std::vector<Option>& common) {
  const std::string names = command_names();
  std::string flags = "--help";
  for (const Option& option : common) flags += " --" + option.name;
  console.print(fmt::format(R"(_ragno() {{
  local command='' word words
  for word in "${{COMP_WORDS[@]:1:COMP_CWORD-1}}"; do
    [[ -z $command && ' {}' == *" $word "* ]] && command=$word
  done
  case "$command ${{COMP_WORDS[COMP_CWORD - 1]}}" in)",
                            names));
  print_bash_cases(console, "*", common, "");
  for (const auto& command : all_commands())
    print_bash_cases(console, command->about().name, options_of(*command).all(), flags);
  console.print(fmt::format(R"(    *) words='{}help {} --version' ;;
  esac
  # shellcheck disable=SC2207
  COMPREPLY=($(compgen -W "$words" -- "${{COMP_WORDS[COMP_CWORD]}}"))
}}
complete -o default -F _ragno ragno)",
                            names, flags));
}

void print_zsh_completion(Console& console, const std::vector<Option>& common) {
  std::string summaries;
  std::string branches;
  for (const auto& command : all_commands()) {
    const Command::About about = command->about();
    summaries += "\n    " + zsh_quoted(fmt::format("{}:{}", about.name, about.summary));
    branches += fmt::format("\n    {}) _arguments $common{} ;;", about.name,
                            zsh_specifications(options_of(*command).all()));
  }
  console.print(fmt::format(R"(#compdef ragno
_ragno() {{
  local curcontext=$curcontext state state_descr line
  local -A opt_args
  local -a common=('--help[Show the help]'{})
  local -a summaries=({})
  _arguments -C $common '--version[Show the version]' ':command:{{_describe command summaries}}' '*:: :->rest' && return
  [[ $state == rest ]] && case $words[1] in{}
  esac
}}
# The file works both when it is autoloaded and when it is sourced.
if [[ $funcstack[1] == _ragno ]]; then _ragno "$@"; else compdef _ragno ragno; fi)",
                            zsh_specifications(common), summaries, branches));
}

void print_fish_completion(Console& console, const std::vector<Option>& common) {
  console.print(fmt::format(R"(function __ragno_command_is
  for word in (commandline -opc)[2..]
    if contains -- $word {}
      test $word = $argv[1]
      return
    end
  end
  test $argv[1] = none
end
complete -c ragno -l help -d 'Show the help'
complete -c ragno -n '__ragno_command_is none' -l version -d 'Show the version')",
                            command_names()));
  print_fish_options(console, "complete -c ragno", common);
  for (const auto& command : all_commands()) {
    const Command::About about = command->about();
    console.print(fmt::format("complete -c ragno -n '__ragno_command_is none' -f -a {} -d {}", about.name,
                              fish_quoted(about.summary)));
    print_fish_options(console, fmt::format("complete -c ragno -n '__ragno_command_is {}'", about.name),
                       options_of(*command).all());
  }
}

}  // namespace ragno
