#pragma once

#include <cstdio>
#include <string>
#include <string_view>

#include <fmt/format.h>

namespace ragno {

/// Writes a file atomically: the bytes go to a temporary file in the same folder, which `commit` renames. An
/// empty path or "-" is standard output. Every failure throws an Error that names the file.
class OutputFile {
 public:
  explicit OutputFile(std::string path);
  OutputFile(const OutputFile&) = delete;
  OutputFile& operator=(const OutputFile&) = delete;
  ~OutputFile();

  void write(std::string_view bytes);

  template <class... Args>
  void print(fmt::format_string<Args...> format, Args&&... args) {
    write(fmt::format(format, std::forward<Args>(args)...));
  }

  void commit();

 private:
  [[noreturn]] void fail() const;

  std::string path_;
  std::string buffer_;
  std::string temp_path_;  ///< Empty when writing directly to a device, a pipe or a symbolic link.
  std::FILE* stream_ = stdout;
};

}  // namespace ragno
