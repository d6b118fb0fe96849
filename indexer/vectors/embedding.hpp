#pragma once

#include <cstddef>
#include <functional>

#include "encoder/encoder.hpp"
#include "schema/database.hpp"

namespace ragno {

struct EmbeddingProgress {
  std::size_t passages = 0;  ///< How many this run has embedded.
  std::size_t total = 0;     ///< How many it will embed in all.
  double share_done = 0;     ///< It is measured in bytes of text, which the time depends on.
};

/// Embeds the passages of the text index that have no vector yet, on `threads` threads, and deletes the
/// vectors of what has gone. It takes every page's first passage before any other, and pages by their rank.
/// It commits every few seconds, so it can be killed and carry on. Returns how many it embedded. REQUIRES:
/// the encoder is the stored model's.
std::size_t update_embeddings(Database& db, const Encoder& encoder, unsigned threads,
                              const std::function<void(const EmbeddingProgress&)>& on_progress = {});

}  // namespace ragno
