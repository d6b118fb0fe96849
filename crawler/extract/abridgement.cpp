// This does not follow the tokenizer's state, which depends on the tree. It relies on three facts that hold
// in every state (HTML Standard §13.2.5):
// - A quoted value can be open only if the last quote of its kind stands after an equals sign.
// - A ">" outside such a value ends any tag. Up to the next "<", all is text, a comment or the like.
// - What follows "<name " outside such a value is either attributes, or text, a comment or the like.

#include "crawler/extract/abridgement.hpp"

#include <array>

#include <tsl/robin_map.h>

#include "base/strings.hpp"
#include "base/utf8.hpp"

namespace ragno {
namespace {

constexpr std::size_t kMinRunBytes = 3;

// The two private-use planes, each without the two non-characters at its end.
constexpr char32_t kFirstPlaceholder = 0xF0000;
constexpr std::size_t kPlane = 0x10000;
constexpr std::size_t kUsableInPlane = kPlane - 2;

constexpr bool starts_placeholder(char c) { return c == '\xF3' || c == '\xF4'; }

/// Bytes that Gumbo passes on as they are. It replaces control codes and non-characters, whose first bytes
/// are left out here.
constexpr auto kIsPlain = [] {
  std::array<bool, 256> is_plain{};
  for (std::size_t byte = ' '; byte < 0xEF; ++byte) is_plain[byte] = true;
  for (const char c : std::string_view("<>&\x7F\xC2")) is_plain[static_cast<unsigned char>(c)] = false;
  is_plain['\n'] = is_plain['\t'] = true;
  return is_plain;
}();

constexpr auto kIsPlainInValue = [] {
  auto is_plain = kIsPlain;
  is_plain['"'] = false;
  return is_plain;
}();

constexpr bool is_plain(char c) { return kIsPlain[static_cast<unsigned char>(c)]; }
constexpr bool is_utf8_continuation(char c) { return (c & 0xC0) == 0x80; }

/// Returns whether the page itself may contain the characters that serve as placeholders.
bool uses_private_planes(std::string_view html) {
  for (std::size_t at = html.find("&#"); at != kNotFound; at = html.find("&#", at + 2)) {
    const bool is_hex = at + 2 < html.size() && to_lower(html[at + 2]) == 'x';
    std::uint32_t code = 0;
    const auto parsed = std::from_chars(html.data() + at + (is_hex ? 3 : 2), html.data() + html.size(), code,
                                        is_hex ? 16 : 10);
    if (code >= kFirstPlaceholder || parsed.ec == std::errc::result_out_of_range) return true;
  }
  return contains(html, '\xF3') || contains(html, '\xF4');
}

bool ends_in_equals_sign(std::string_view text) {
  while (!text.empty() && is_space(text.back())) text.remove_suffix(1);
  return text.ends_with('=');
}

/// Returns whether an attribute of this name may affect the tree.
bool matters_to_parser(std::string_view name) {
  return is_one_of(name, {"type", "encoding", "color", "face", "size", "action", "prompt"});
}

}  // namespace

class Abridgement::Writer {
 public:
  explicit Writer(Abridgement& result) : result_(result), html_(result.original_html_) {}

  void write() {
    result_.abridged_html_.reserve(html_.size());
    bool may_be_in_double = false;
    bool may_be_in_single = false;
    for (std::size_t at = 0; at < html_.size();) {
      const char c = html_[at++];
      if (c == '"' || c == '\'') {
        (c == '"' ? may_be_in_double : may_be_in_single) = ends_in_equals_sign(html_.substr(0, at - 1));
      } else if ((c == '<' || c == '>') && !may_be_in_double && !may_be_in_single) {
        at = c == '<' ? shorten_attributes(at) : shorten_text(at);
      }
    }
    result_.abridged_html_.append(html_.substr(copied_));
  }

 private:
  std::size_t skip(std::size_t at, auto accept) const {
    while (at < html_.size() && accept(html_[at])) ++at;
    return at;
  }

  /// Returns where the text ends. Leading white space stays, since the tree depends on it.
  std::size_t shorten_text(std::size_t at) {
    while (at < html_.size() && html_[at] != '<') {
      const std::size_t start = skip(at, [](char c) { return is_space(c) || is_utf8_continuation(c); });
      at = skip(start, [](char c) { return is_plain(c); });
      const char next = at < html_.size() ? html_[at] : '>';
      // Text before a ">", or at the end of the page, may be the end of a comment.
      if (at - start >= kMinRunBytes && next != '>' && has_room()) replace(start, at, add(start, at));
      if (next == '&') {
        at = skip(at + 1, [](char c) { return is_alnum(c) || c == '#' || c == ';'; });
      } else if (next != '<') {
        ++at;
      }
    }
    return std::min(at, html_.size());
  }

  /// Returns the end of `name="value"` in lower case and plain text, or `at` if no such attribute starts
  /// there.
  std::size_t skip_plain_attribute(std::size_t at) const {
    const std::size_t name_end = skip(at, [](char c) { return is_lower(c) || c == '-'; });
    if (name_end == at || !html_.substr(name_end).starts_with("=\"") ||
        matters_to_parser(html_.substr(at, name_end - at)))
      return at;
    const std::size_t end =
        skip(name_end + 2, [](char c) { return kIsPlainInValue[static_cast<unsigned char>(c)]; });
    return html_.substr(end).starts_with('"') ? end + 1 : at;
  }

  /// Replaces a start tag's attributes if all are plain, and returns the offset at which to resume. Equal
  /// lists get the same placeholder, because the parser limits how often it reopens equal elements.
  std::size_t shorten_attributes(std::size_t tag_name) {
    const std::size_t name_end = skip(tag_name, [](char c) { return is_alnum(c); });
    if (name_end == tag_name || !html_.substr(name_end).starts_with(' ')) return name_end;
    const std::size_t start = name_end + 1;
    std::size_t end = skip_plain_attribute(start);
    while (end != start && html_.substr(end).starts_with(' ')) {
      const std::size_t next_end = skip_plain_attribute(end + 1);
      if (next_end == end + 1) break;
      end = next_end;
    }
    const std::string_view rest = html_.substr(end);
    if (end == start || !(rest.starts_with('>') || rest.starts_with("/>") || rest.starts_with(" />")))
      return start;
    const std::string_view attributes = html_.substr(start, end - start);
    auto known = attribute_lists_.find(attributes);
    if (known == attribute_lists_.end() && has_room())
      known = attribute_lists_.emplace(attributes, add(start, end)).first;
    if (known != attribute_lists_.end()) replace(start, end, known->second);
    return end;
  }

  bool has_room() const { return result_.originals_.size() < 2 * kUsableInPlane; }

  char32_t add(std::size_t start, std::size_t end) {
    const std::size_t index = result_.originals_.size();
    result_.originals_.push_back(html_.substr(start, end - start));
    return static_cast<char32_t>(kFirstPlaceholder + (index / kUsableInPlane * kPlane) +
                                 (index % kUsableInPlane));
  }

  void replace(std::size_t start, std::size_t end, char32_t placeholder) {
    result_.abridged_html_.append(html_.substr(copied_, start - copied_));
    append_code_point(result_.abridged_html_, placeholder);
    copied_ = end;
  }

  Abridgement& result_;
  std::string_view html_;
  std::size_t copied_ = 0;
  tsl::robin_map<std::string_view, char32_t, StringHash> attribute_lists_{512};
};

Abridgement::Abridgement(std::string_view html) : original_html_(html) {
  if (!uses_private_planes(html)) Writer(*this).write();
}

bool Abridgement::has_placeholders(std::string_view text) const {
  return !originals_.empty() && std::ranges::any_of(text, starts_placeholder);
}

void Abridgement::append_restored(std::string& out, std::string_view text) const {
  while (true) {
    out += take_while(text, [](char c) { return !starts_placeholder(c); });
    if (text.empty()) return;
    const std::size_t offset = take_code_point(text) - kFirstPlaceholder;
    out += originals_.at((offset / kPlane * kUsableInPlane) + (offset % kPlane));
  }
}

}  // namespace ragno
