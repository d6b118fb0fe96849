#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "base/encoding.hpp"

namespace ragno {

/// An http or https URL, parsed and serialised by the WHATWG URL Standard, so equal URLs have equal text.
/// The text is printable ASCII. Views into it live as long as the object.
class Url {
 public:
  /// Nothing if the input is malformed or of another scheme.
  static std::optional<Url> parse(std::string_view input);

  /// Reads a URL as a person types it: "example.org" is "https://example.org/". Throws InputError.
  static Url from_user(std::string_view input);

  /// The URL that a link on this page means. A query is written in the encoding of the page.
  std::optional<Url> resolve(std::string_view reference, Encoding encoding = Encoding::utf8()) const;

  /// The same without credentials and fragment: what names a document.
  Url bare() const& { return Url(*this).bare(); }
  Url bare() &&;

  const std::string& text() const { return text_; }
  std::string_view scheme() const { return std::string_view(text_).substr(0, text_[4] == 's' ? 5 : 4); }
  /// "user:password", percent-encoded; empty if there are none.
  std::string_view credentials() const;
  std::string_view host() const { return between(host_, port_); }
  /// The host, with the port unless it is the scheme's default.
  std::string_view authority() const { return between(host_, path_); }
  std::string origin() const { return std::string(scheme()).append("://").append(authority()); }
  std::string_view path() const { return between(path_, query_); }
  /// The path up to and including its last slash.
  std::string_view directory() const { return path().substr(0, path().rfind('/') + 1); }
  /// With its "?"; empty if there is none.
  std::string_view query() const { return between(query_, fragment_); }
  std::string_view path_and_query() const { return between(path_, fragment_); }

  bool operator==(const Url& other) const { return text_ == other.text_; }

 private:
  Url() = default;
  static std::optional<Url> parse(std::string_view input, const Url* base, Encoding encoding);
  bool append_authority(std::string_view authority);
  void append_path(std::string_view path);
  std::uint32_t end() const { return static_cast<std::uint32_t>(text_.size()); }
  std::string_view between(std::uint32_t from, std::uint32_t to) const {
    return std::string_view(text_).substr(from, to - from);
  }

  std::string text_;
  // Where each part starts in the text.
  std::uint32_t host_ = 0;
  std::uint32_t port_ = 0;
  std::uint32_t path_ = 0;
  std::uint32_t query_ = 0;
  std::uint32_t fragment_ = 0;
};

/// Appends `text`, with "%XX" for controls, spaces, bytes outside ASCII and each character of `also`.
void append_percent_encoded(std::string& out, std::string_view text, std::string_view also = {});

/// Of a URL's stored text, without parsing it: what comes before its path, and what after its scheme.
std::string_view origin_of(std::string_view url);
std::string_view without_scheme(std::string_view url);

std::string percent_decoded(std::string_view text);

}  // namespace ragno
