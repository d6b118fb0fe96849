#include "base/version.hpp"
#include "cli/command.hpp"
#include "cli/describe/describe.hpp"

namespace ragno {
namespace {

std::string roff_escaped(std::string_view text) {
  std::string escaped = "\\&";
  for (const char c : text) {
    switch (c) {
      case '-': escaped += "\\-"; break;
      case '\\': escaped += "\\e"; break;
      case '\'': escaped += "\\(aq"; break;
      default: escaped += c;
    }
  }
  return escaped;
}

void print_man_options(Console& console, const std::vector<Option>& options) {
  for (const Option& option : options) {
    std::string value = option.value;
    for (std::size_t at = value.find('|'); at != kNotFound; at = value.find('|', at + 3))
      value.insert(at + 1, 1, ' ').insert(at, 1, ' ');
    console.print(fmt::format(".TP\n\\fB{}\\fR \\fI{}\\fR\n{}",
                              roff_escaped((option.is_positional() ? "" : "--") + option.name),
                              roff_escaped(value), roff_escaped(option.help)));
  }
}

}  // namespace

void print_man_page(Console& console, const std::vector<Option>& common) {
  console.print(fmt::format(R"(.TH RAGNO 1 "" "ragno {}" "User Commands"
.SH NAME
ragno \- turn a URL into a ranked search engine
.SH SYNOPSIS
\fBragno\fR \fICOMMAND\fR [\fIOPTIONS\fR]
.SH DESCRIPTION
Ragno crawls a site, indexes it, ranks its pages by PageRank and answers searches. One crawl is one SQLite file.
Start with \fBragno demo\fR, or \fBragno run\fR \fIURL\fR \fB\-\-serve\fR.
.SH OPTIONS
These go with every command.)",
                            version()));
  print_man_options(console, common);
  console.print(".SH COMMANDS");
  for (const auto& command : all_commands()) {
    const auto [name, summary, examples] = command->about();
    console.print(fmt::format(".SS {}\n{}.\n.PP\n.EX", name, roff_escaped(summary)));
    for (const std::string_view example : split(examples, "\n")) console.print(roff_escaped(example));
    console.print(".EE");
    print_man_options(console, options_of(*command).all());
  }
  console.print(R"(.SH ENVIRONMENT
Each option has a variable: \fB\-\-max\-pages\fR is \fBRAGNO_MAX_PAGES\fR. \fBNO_COLOR\fR turns colour off, and \fBTZ\fR
is the time zone of cron timetables.
.SH EXIT STATUS
0 done, 1 failed, 2 wrong usage or unreadable input, 3 an audit found faults, 130 interrupted.
.SH SEE ALSO
The manual and the example settings in \fI/usr/share/doc/ragno\fR.)");
}

}  // namespace ragno
