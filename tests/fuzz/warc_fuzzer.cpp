#include "base/error.hpp"
#include "crawler/warc/warc_reader.hpp"
#include "tests/fuzz/fuzzing.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace ragno;
  constexpr std::size_t kMaxBlock = 100'000;
  const test::MemoryFile file(test::as_text(data, size));
  try {
    WarcReader reader(file.path(), kMaxBlock);
    while (const auto record = reader.next()) {
      record->url_in("WARC-Target-URI");
      parse_timestamp(record->fields.get("WARC-Date"));
      const auto response = parse_http_response(record->block);
      test::require(!response || response->body.size() <= record->block.size());
    }
  } catch (const InputError&) {
    return 0;
  }
  return 0;
}
