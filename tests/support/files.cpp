#include "tests/support/files.hpp"

#include <fstream>
#include <sstream>

#include "base/input_file.hpp"
#include "base/temporary_folder.hpp"

namespace ragno::test {

std::string new_path(std::string_view suffix) {
  static const TemporaryFolder folder;
  static int count = 0;
  return fmt::format("{}/file-{}{}", folder.path(), ++count, suffix);
}

std::string saved(std::string_view bytes, std::string_view suffix) {
  std::string path = new_path(suffix);
  std::ofstream(path, std::ios::binary) << bytes;
  return path;
}

std::string contents_of(const std::string& path) {
  std::ostringstream bytes;
  bytes << std::ifstream(path, std::ios::binary).rdbuf();
  return bytes.str();
}

std::string public_data(std::string_view name) {
  const std::string path = fmt::format("{}/{}", SHARED_DATA, name);
  return std::filesystem::exists(path) ? path : std::string();
}

std::string as_utf16(std::string_view text) {
  std::string wide = "\xFF\xFE";
  for (const char c : text) wide += {c, '\0'};
  return wide;
}

std::string fixture_path(std::string_view name) { return std::string(FIXTURES "/").append(name); }

std::string unpacked_fixture(std::string_view name) {
  InputFile file(FIXTURES "/" + std::string(name) + ".zst");
  std::string bytes;
  while (file.append_to(bytes, 1 << 20)) {
  }
  return saved(bytes, name);
}

std::string written_by(const std::function<void(OutputFile&)>& write) {
  std::string path = new_path();
  OutputFile output(path);
  write(output);
  output.commit();
  return path;
}

}  // namespace ragno::test
