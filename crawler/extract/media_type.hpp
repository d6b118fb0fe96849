#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "base/url.hpp"
#include "crawler/http/headers.hpp"
#include "crawler/problem.hpp"

namespace ragno {

enum class DocumentKind : std::uint8_t { html, xhtml, plain_text, pdf };

/// The Content-Type without parameters, in lower case: "text/html". Empty if it is missing or malformed.
std::string media_type_of(const Headers& headers);

/// What a body is, from its declared type and its first bytes as they came, compressed or not.
/// Nothing if it is no document that Ragno reads.
std::optional<DocumentKind> identify_document(const Url& url, const Headers& headers, std::string_view body);

/// Whether the rest of a body that starts so is worth downloading.
bool may_be_document(const Url& url, const Headers& headers, std::string_view start);

Problem unsupported_type(const Headers& headers);

/// Whether `</html>` stands at the end of `bytes`.
bool ends_html(std::string_view bytes);

/// Whether the start of `bytes` has more control characters than any text would.
bool looks_binary(std::string_view bytes);

}  // namespace ragno
