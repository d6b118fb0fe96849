#pragma once

#include <functional>
#include <string>
#include <vector>

namespace ragno {

/// Runs this program as a child process at a low priority, so that a long job neither slows a server nor adds
/// to its memory. Each line of the child's stderr goes to `log`. Once `should_stop` returns true, the child
/// gets SIGTERM and Interrupted is thrown. If the child fails, Error is thrown with the last line of its
/// stderr.
void run_child_command(std::vector<std::string> arguments, const std::function<void(const std::string&)>& log,
                       const std::function<bool()>& should_stop);

/// `main` calls this. If this process is such a child, it gets SIGTERM when its parent dies.
void exit_with_parent_if_child(std::string_view program_name);

}  // namespace ragno
