#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

#include "schema/connection.hpp"

namespace ragno {

/// The columns of the FTS5 table `text_index`, whose row ids are node ids.
enum Field : std::uint8_t { kTitle, kHeadings, kBody, kAnchors, kFieldCount };

template <class T>
using PerField = std::array<T, kFieldCount>;

/// Teaches a connection what `text_index` needs:
/// - the tokenizer, which takes `Terms::text`, in documents and in quoted query phrases alike;
/// - `phrase_counts(text_index)`, a blob of one `PerField<std::uint32_t>` for each phrase of the query.
void register_text_index(Connection& connection);

}  // namespace ragno
