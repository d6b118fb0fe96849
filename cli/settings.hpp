#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "cli/options.hpp"

namespace ragno {

/// What was given for one option, and where, for messages.
struct Given {
  std::vector<std::string> values;
  std::string origin;

  /// Throws InputError, naming the origin.
  void apply_to(const Option& option) const;
};

/// From RAGNO_MAX_PAGES for "max-pages". The values of an option that repeats stand one a line.
std::optional<Given> from_environment(const Option& option);

/// Sets that variable. Only for a process that has no other thread yet.
void pass_on_to_children(const Option& option, const Given& given);

/// A TOML file whose keys are the options' names: in the table of their command, or at the top for every
/// command that has them.
class SettingsFile {
 public:
  /// One of the `[[job]]` tables.
  struct Table {
    /// Throws InputError for a key that is none of `options`.
    void apply_to(const std::vector<Option>& options) const;

    std::string origin;
    std::map<std::string, Given> entries;
  };

  SettingsFile() = default;
  /// `known` are the options of all commands. Throws InputError with the line, and for an unknown key with
  /// the nearest known one.
  SettingsFile(const std::string& path, const std::vector<Option>& known);

  std::optional<Given> find(const Option& option) const;
  const std::vector<Table>& jobs() const { return jobs_; }

 private:
  std::map<std::string, Given> entries_;  ///< By "section.name", or by name alone.
  std::vector<Table> jobs_;
};

}  // namespace ragno
