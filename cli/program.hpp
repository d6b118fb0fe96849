#pragma once

#include <string>
#include <vector>

namespace ragno {

/// Reads the command line and the settings, runs the command, and returns the exit status.
int run_program(std::vector<std::string> arguments);

}  // namespace ragno
