#pragma once

#include <optional>
#include <string>

#include "base/input_file.hpp"
#include "crawler/http/http.hpp"

namespace ragno {

struct WarcRecord {
  Headers fields;
  std::string block;
  bool is_too_large = false;  ///< `block` then holds only its start.

  std::string type() const;
  /// Nothing unless it is an http(s) URL. WARC 1.0's angle brackets are taken off.
  std::optional<Url> url_in(std::string_view field) const;
};

/// Reads the records of a WARC 1.0 or 1.1 file one by one, compressed or not.
class WarcReader {
 public:
  WarcReader(const std::string& path, std::size_t max_block) : file_(path), max_block_(max_block) {}

  /// Nothing at the end. Throws InputError, with the record's number, if the file is no WARC or is cut short.
  std::optional<WarcRecord> next();

 private:
  std::optional<std::string> read_line();
  bool fill();
  [[noreturn]] void fail(std::string_view why) const;

  InputFile file_;
  std::size_t max_block_;
  std::string buffer_;
  std::size_t used_ = 0;
  std::size_t records_ = 0;
};

/// The HTTP response in a record's block, with any chunked transfer coding undone. Nothing if it is none.
std::optional<Response> parse_http_response(std::string_view block);

}  // namespace ragno
