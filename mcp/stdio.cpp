#include "mcp/stdio.hpp"

#include <cerrno>
#include <cstdio>

#include "base/interrupt.hpp"
#include "mcp/protocol.hpp"

namespace ragno::mcp {
namespace {

/// Returns std::nullopt at the end of the input. An overlong line is cut one byte past the limit, so that it
/// is still refused.
std::optional<std::string> read_message_line() {
  std::string line;
  for (int c = 0; c != '\n';) {
    throw_if_interrupted();
    c = std::getchar();
    if (c != EOF) {
      if (c != '\n' && line.size() <= kMaxMessageBytes) line += static_cast<char>(c);
    } else if (std::feof(stdin) != 0) {
      return line.empty() ? std::nullopt : std::optional(line);
    } else if (errno == EINTR) {
      std::clearerr(stdin);
    } else {
      throw Error("cannot read the standard input: {}", last_system_error());
    }
  }
  return line;
}

}  // namespace

void serve_standard_streams(Service& service) {
  MarkdownConverter converter;
  while (const auto line = read_message_line()) {
    if (trim(*line).empty()) continue;
    service.close_if_stale();
    const Reply reply = answer_message({service, converter, true}, *line, std::nullopt);
    if (reply.body.empty()) continue;
    if (std::puts(reply.body.c_str()) == EOF || std::fflush(stdout) != 0)
      throw Error("cannot write to the standard output: {}", last_system_error());
  }
}

}  // namespace ragno::mcp
