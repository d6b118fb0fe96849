#pragma once

#include <optional>
#include <string_view>

#include "base/encoding.hpp"

namespace ragno {

/// The encoding that a `<meta>` or an XML declaration names (HTML §13.2.3.2, "prescan").
std::optional<Encoding> declared_in_markup(std::string_view html);

/// A byte-order mark, then the header, then the markup if `is_html`, then detection. A claim of UTF-8
/// that the bytes contradict is passed over.
Encoding choose_encoding(std::string_view bytes, std::string_view content_type, bool is_html);

}  // namespace ragno
