#pragma once

// Messages as bytes, between processes of one version of Ragno. A type takes part through a function
// `fields(io, value)`, which passes its members to `io` and so serves both directions.

#include <cstring>
#include <string>
#include <string_view>
#include <type_traits>

#include "base/error.hpp"

namespace ragno::wire {

/// Passes each piece of a message's memory to `Self::copy`, which reads or fills it.
template <class Self>
struct Walker {
  void operator()(auto&... values) { (one(values), ...); }

  template <class T>
  void one(T& value) {
    if constexpr (requires { value.has_value(); }) {
      bool is_there = value.has_value();
      one(is_there);
      if (is_there) one(value ? *value : value.emplace());
    } else if constexpr (is_plain<T>) {
      self().copy(&value, sizeof value);
    } else if constexpr (requires { value.resize(0); }) {
      std::size_t size = value.size();
      one(size);
      self().expect(size);
      value.resize(size);
      if constexpr (is_plain<typename T::value_type>) {
        if (size > 0) self().copy(value.data(), size * sizeof value[0]);
      } else {
        for (auto& item : value) one(item);
      }
    } else {
      fields(*this, value);
    }
  }

 private:
  /// Without padding, so that equal messages have equal bytes.
  template <class T>
  static constexpr bool is_plain = std::is_arithmetic_v<T> || std::has_unique_object_representations_v<T>;

  Self& self() { return static_cast<Self&>(*this); }
};

struct Packer : Walker<Packer> {
  void copy(const void* data, std::size_t size) { bytes.append(static_cast<const char*>(data), size); }
  void expect(std::size_t /*items*/) {}

  std::string bytes;
};

struct Unpacker : Walker<Unpacker> {
  void copy(void* data, std::size_t size) {
    expect(size);
    std::memcpy(data, bytes.data(), size);
    bytes.remove_prefix(size);
  }
  void expect(std::size_t items) const {
    if (items > bytes.size()) throw Error("a message was cut short");
  }

  std::string_view bytes;
};

/// The message stays as it is.
std::string pack(auto& message) {
  Packer packer;
  packer(message);
  return std::move(packer.bytes);
}

/// Throws Error if the bytes end too soon.
template <class Message>
Message unpack(std::string_view bytes) {
  Message message{};
  Unpacker unpacker;
  unpacker.bytes = bytes;
  unpacker(message);
  return message;
}

}  // namespace ragno::wire
