#include "tests/support/files.hpp"

#include <filesystem>

#include <gmock/gmock.h>

#include "base/error.hpp"
#include "base/input_file.hpp"
#include "base/output_file.hpp"

namespace ragno::test {
namespace {

using testing::HasSubstr;

TEST(TextFile, HandlesAnyEncodingLineEndAndCompression) {
  for (const std::string& bytes : {std::string("\xEF\xBB\xBF"
                                               "città\r\nb"),
                                   std::string("citt\xE0\rb\r"), as_utf16("citt\xE0\r\nb\r\n"),
                                   gzip("città\n") + gzip("b\n"), compress("città\nb\n")}) {
    EXPECT_EQ(read_text_file(saved(bytes)), "città\nb\n");
  }
}

TEST(TextFile, ErrorsNameTheCause) {
  const auto error_of = [](const std::string& path) {
    return message_of<InputError>([&] { read_text_file(path); });
  };
  EXPECT_THAT(error_of(new_path()), HasSubstr("No such file"));
  EXPECT_THAT(error_of(saved(gzip(std::string(9999, 'a')).substr(0, 30))), HasSubstr("cut short"));
  EXPECT_THAT(error_of(saved("PK\x03\x04...")), HasSubstr("spreadsheet"));
}

TEST(Compression, DetectsCorruption) {
  std::string frame = compress("some stored text, some stored text");
  EXPECT_EQ(decompress(frame), "some stored text, some stored text");
  frame[frame.size() / 2] ^= 1;
  EXPECT_THROW(decompress(frame), Error);
}

TEST(OutputFile, KeepsTheOldFileUntilCommitted) {
  const std::string path = saved("old");
  OutputFile(path).write("abandoned");
  EXPECT_EQ(contents_of(path), "old");
  OutputFile output(path);
  output.write("new");
  output.commit();
  EXPECT_EQ(contents_of(path), "new");
}

}  // namespace
}  // namespace ragno::test
