#include "cli/command.hpp"

#include <filesystem>

namespace ragno {

OutputFile Context::open_output(const std::string& path, const std::vector<std::string>& inputs) const {
  std::error_code absent;
  if (std::filesystem::equivalent(path, db, absent))
    throw InputError("{} is the database itself. Name another output file", path);
  for (const std::string& input : inputs) {
    if (std::filesystem::equivalent(path, input, absent))
      throw InputError("{} is also an input. Name another output file", path);
  }
  return OutputFile(path);
}

}  // namespace ragno
