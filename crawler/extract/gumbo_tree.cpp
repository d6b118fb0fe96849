#include "crawler/extract/gumbo_tree.hpp"

#include <algorithm>
#include <cstdlib>
#include <cstring>
#include <new>
#include <vector>

#include <sys/mman.h>

#include "base/expects.hpp"
#include "base/strings.hpp"
#include "crawler/extract/abridgement.hpp"
#include "crawler/limits.hpp"

namespace ragno {
namespace {

/// A bump allocator. Gumbo frees most of its scratch buffers straight after use, so reclaiming only the
/// latest block recovers much of the memory. The rest is reclaimed by `reset`.
class Arena {
 public:
  static Arena& instance() {
    static Arena arena;
    return arena;
  }

  bool empty() const { return used_ == 0; }

  void* allocate(std::size_t size) {
    latest_ = used_;
    used_ += (size + alignof(void*) - 1) & ~(alignof(void*) - 1);
    if (used_ > limits::kMaxParseMemory) std::_Exit(GumboTree::kOutOfMemoryStatus);
    return memory_ + latest_;
  }

  void release(const void* block) {
    if (block == memory_ + latest_) used_ = latest_;
  }

  /// Frees everything, and returns the extra memory that a large page needed to the system.
  void reset() {
    constexpr std::size_t kRetainedBytes = std::size_t{32} << 20;
    if (used_ > kRetainedBytes)
      ::madvise(memory_ + kRetainedBytes, limits::kMaxParseMemory - kRetainedBytes, MADV_DONTNEED);
    used_ = latest_ = 0;
  }

 private:
  Arena()
      : memory_(static_cast<char*>(::mmap(nullptr, limits::kMaxParseMemory, PROT_READ | PROT_WRITE,
                                          MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0))) {
    if (memory_ == MAP_FAILED) throw std::bad_alloc();
    ::madvise(memory_, limits::kMaxParseMemory, MADV_HUGEPAGE);
  }

  char* memory_;
  std::size_t used_ = 0;
  std::size_t latest_ = 0;
};

GumboOutput* parse(std::string_view html) {
  expects(Arena::instance().empty());  // No other tree exists.
  GumboOptions options = kGumboDefaultOptions;
  options.userdata = &Arena::instance();
  options.allocator = [](void* arena, std::size_t size) {
    return static_cast<Arena*>(arena)->allocate(size);
  };
  options.deallocator = [](void* arena, void* block) { static_cast<Arena*>(arena)->release(block); };
  options.max_errors = 0;  // Each recorded error copies the stack of open elements.
  return gumbo_parse_with_options(&options, html.data(), html.size());
}

template <class T>
T* copy_to_arena(std::span<const T> values) {
  void* copy = Arena::instance().allocate(values.size_bytes());
  return static_cast<T*>(std::memcpy(copy, values.data(), values.size_bytes()));
}

/// Replaces the placeholders in a tree with the original texts and attributes.
class Restorer {
 public:
  explicit Restorer(const Abridgement& abridgement) : abridgement_(abridgement) {}

  void restore(GumboNode& root) {
    for (std::vector<GumboNode*> stack{&root}; !stack.empty();) {
      GumboNode& node = *stack.back();
      stack.pop_back();
      if (node.type == GUMBO_NODE_ELEMENT || node.type == GUMBO_NODE_TEMPLATE) {
        restore_attributes(node.v.element);
        const auto children = children_of(node.v.element);
        stack.insert(stack.end(), children.rbegin(), children.rend());
      } else if (abridgement_.has_placeholders(node.v.text.text)) {
        node.v.text.text = restored(node.v.text.text);
      }
    }
  }

 private:
  char* restored(std::string_view abridged) {
    text_.clear();
    abridgement_.append_restored(text_, abridged);
    return copy_to_arena<char>({text_.c_str(), text_.size() + 1});
  }

  /// Of two attributes with the same name, the first counts.
  void keep(GumboAttribute* attribute) {
    const auto has_its_name = [&](const GumboAttribute* it) {
      return std::strcmp(it->name, attribute->name) == 0;
    };
    if (std::ranges::none_of(attributes_, has_its_name)) attributes_.push_back(attribute);
  }

  /// Splits a list of `name="value"` pairs in place.
  void keep_list(char* list) {
    for (char* name = list; *name != '\0';) {
      char* value = std::strstr(name, "=\"") + 2;
      char* end = std::strchr(value, '"');
      value[-2] = *end = '\0';
      const GumboAttribute attribute{.name = name, .value = value};
      keep(copy_to_arena<GumboAttribute>({&attribute, 1}));
      name = end + (end[1] == ' ' ? 2 : 1);
    }
  }

  void restore_attributes(GumboElement& element) {
    const auto is_list = [this](const GumboAttribute* it) { return abridgement_.has_placeholders(it->name); };
    if (std::ranges::none_of(attributes_of(element), is_list)) return;
    attributes_.clear();
    for (GumboAttribute* attribute : attributes_of(element))
      is_list(attribute) ? keep_list(restored(attribute->name)) : keep(attribute);
    const auto count = static_cast<unsigned>(attributes_.size());
    element.attributes = {reinterpret_cast<void**>(copy_to_arena<GumboAttribute*>(attributes_)), count,
                          count};
  }

  const Abridgement& abridgement_;
  std::string text_;
  std::vector<GumboAttribute*> attributes_;
};

}  // namespace

GumboTree::GumboTree(std::string_view html, Input input)
    : abridgement_(input == Input::abridged ? std::make_unique<Abridgement>(html) : nullptr),
      output_(parse(abridgement_ ? abridgement_->html() : html)) {
  if (abridgement_) Restorer(*abridgement_).restore(*output_->root);
}
GumboTree::~GumboTree() { Arena::instance().reset(); }

std::optional<std::string_view> attribute_of(const GumboElement& element, std::string_view name) {
  const auto attributes = attributes_of(element);
  for (const GumboAttribute* attribute : attributes) {
    const std::string_view found = attribute->name;
    if (!found.ends_with(name)) continue;
    // With errors off, Gumbo glues a repeated attribute that has no value onto the next name:
    // <a x x href=...> has "x" and "xhref".
    const std::string_view glued = found.substr(0, found.size() - name.size());
    const auto is_repeat = [&](const GumboAttribute* other) { return other->name == glued; };
    if (glued.empty() || std::ranges::any_of(attributes, is_repeat)) return attribute->value;
  }
  return std::nullopt;
}

std::string_view tag_name_of(const GumboElement& element) {
  if (element.tag != GUMBO_TAG_UNKNOWN) return gumbo_normalized_tagname(element.tag);
  GumboStringPiece name = element.original_tag;
  gumbo_tag_from_original_text(&name);
  return {name.data, name.length};
}

bool has_word(std::optional<std::string_view> list, std::initializer_list<std::string_view> words) {
  for (std::string_view rest = list.value_or(""); !rest.empty(); rest.remove_prefix(rest.empty() ? 0 : 1)) {
    const std::string_view found = take_while(rest, [](char c) { return !is_space(c) && c != ','; });
    const auto is_found = [&](std::string_view word) {
      return word.size() == found.size() && equals_ignoring_case(word, found);
    };
    if (std::ranges::any_of(words, is_found)) return true;
  }
  return false;
}

bool has_class_or_id(const GumboElement& element, std::initializer_list<std::string_view> names) {
  return has_word(attribute_of(element, "class"), names) || has_word(attribute_of(element, "id"), names);
}

}  // namespace ragno
