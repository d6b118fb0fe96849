#pragma once

#include <memory>
#include <string>
#include <vector>

namespace ragno {

class Command;

/// Reads the command line and the settings, runs the command, and returns the exit status.
int run_program(std::vector<std::string> arguments);

/// The same for a program that is one command. It takes the settings files that `ragno` does.
int run_lone_command(std::unique_ptr<Command> command, std::vector<std::string> arguments, bool is_mute);

}  // namespace ragno
