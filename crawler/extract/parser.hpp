#pragma once

#include <functional>

#include "crawler/extract/parse.hpp"

namespace ragno {

/// Parses bodies asynchronously for the crawler's event loop. Destroying it drops the unfinished requests.
class Parser {
 public:
  using OnParsed = std::function<void(ParseResult)>;

  Parser() = default;
  Parser(const Parser&) = delete;
  Parser& operator=(const Parser&) = delete;
  virtual ~Parser() = default;

  /// Calls `done` exactly once, and never from within this call. `coder` compresses the result.
  virtual void submit(ParseRequest request, SharedPageCoder coder, OnParsed done) = 0;
  /// Whether the backlog is short enough to take more.
  virtual bool has_room() const = 0;
};

}  // namespace ragno
