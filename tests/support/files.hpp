#pragma once

#include <functional>
#include <string>
#include <string_view>

#include "base/output_file.hpp"

namespace ragno::test {

/// Returns a path that does not exist yet, in a folder that is removed when the test program ends.
std::string new_path(std::string_view suffix = "");

/// Writes a new file, and returns its path.
std::string saved(std::string_view bytes, std::string_view suffix = "");

/// Returns the path of a new file that `write` has filled.
std::string written_by(const std::function<void(OutputFile&)>& write);

std::string contents_of(const std::string& path);
std::string fixture_path(std::string_view name);

/// Unpacks a file of tests/fixtures, and returns the path of the copy.
std::string unpacked_fixture(std::string_view name);

/// Returns the path of a public data set that is not part of the project, or an empty string if it is absent.
std::string public_data(std::string_view name);

/// Encodes ASCII or Latin-1 text as UTF-16LE with a byte-order mark.
std::string as_utf16(std::string_view text);

/// Returns the message of the exception that `action` throws, or "nothing thrown".
template <class Exception = std::exception>
std::string message_of(const auto& action) {
  try {
    action();
  } catch (const Exception& error) {
    return error.what();
  }
  return "nothing thrown";
}

}  // namespace ragno::test
