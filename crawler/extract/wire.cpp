#include "crawler/extract/wire.hpp"

#include <cerrno>
#include <cstring>
#include <span>
#include <stdexcept>
#include <type_traits>

#include <poll.h>
#include <sys/socket.h>

#include "crawler/limits.hpp"

namespace ragno {
namespace {

// Each lists a message's fields once, for both directions.
void fields(auto& io, Problem& it) { io(it.reason, it.detail); }
void fields(auto& io, Link& it) {
  io(it.target, it.nofollow, it.navigation, it.anchors, it.blocks, it.context);
}
void fields(auto& io, ListingEntry& it) { io(it.url, it.modified_at, it.is_listing); }

void fields(auto& io, Download& it) {
  std::string headers = it.headers.lines();
  io(it.url, headers, it.body, it.max_size, it.is_listing, it.may_be_disguised, it.known_digest,
     it.dictionary);
  it.headers = Headers(headers);
}

void fields(auto& io, Reading& it) {
  io(it.problem, it.note, it.is_unchanged, it.digest, it.title, it.language, it.packed, it.redirect,
     it.canonical, it.noindex, it.links, it.feeds, it.entries, it.look, it.words);
}

/// Walks a message and passes each piece of memory to `Self::copy`, which reads or fills it.
template <class Self>
struct Codec {
  void operator()(auto&... values) { (one(values), ...); }

  template <class T>
  void one(T& value) {
    auto& self = static_cast<Self&>(*this);
    if constexpr (std::is_trivially_copyable_v<T>) {
      self.copy(&value, sizeof value);
    } else if constexpr (requires { value.resize(0); }) {
      std::size_t size = value.size();
      one(size);
      self.expect(size);
      value.resize(size);
      if constexpr (std::is_trivially_copyable_v<typename T::value_type>) {
        if (size > 0) self.copy(value.data(), size * sizeof value[0]);
      } else {
        for (auto& item : value) one(item);
      }
    } else {
      fields(*this, value);
    }
  }
};

struct Packer : Codec<Packer> {
  void copy(const void* data, std::size_t size) { bytes.append(static_cast<const char*>(data), size); }
  void expect(std::size_t /*items*/) {}
  std::string bytes;
};

struct Unpacker : Codec<Unpacker> {
  void copy(void* data, std::size_t size) {
    expect(size);
    std::memcpy(data, bytes.data(), size);
    bytes.remove_prefix(size);
  }
  void expect(std::size_t items) const {
    if (items > bytes.size()) throw std::length_error("message cut short");
  }
  std::string_view bytes;
};

/// Moves all of `bytes` in the direction of `event`: POLLIN or POLLOUT.
bool transfer(int socket, std::span<char> bytes, short event, Instant deadline) {
  while (!bytes.empty()) {
    const ssize_t count = event == POLLIN
                              ? ::recv(socket, bytes.data(), bytes.size(), MSG_DONTWAIT)
                              : ::send(socket, bytes.data(), bytes.size(), MSG_DONTWAIT | MSG_NOSIGNAL);
    if (count > 0) {
      bytes = bytes.subspan(count);
    } else if (count == 0 || errno != EAGAIN || SteadyClock::now() > deadline) {
      return false;
    } else {
      pollfd waited{socket, event, 0};
      ::poll(&waited, 1, 1000);
    }
  }
  return true;
}

bool send_message(int socket, auto& message, Instant deadline) {
  std::size_t size = 0;
  Packer packer;
  packer(size, message);
  size = packer.bytes.size() - sizeof size;
  std::memcpy(packer.bytes.data(), &size, sizeof size);
  return transfer(socket, packer.bytes, POLLOUT, deadline);
}

template <class Message>
std::optional<Message> receive_message(int socket, Instant deadline) {
  std::size_t size = 0;
  if (!transfer(socket, {reinterpret_cast<char*>(&size), sizeof size}, POLLIN, deadline)) return std::nullopt;
  if (size > 4 * limits::kParseMemory) return std::nullopt;
  std::string bytes(size, '\0');
  if (!transfer(socket, bytes, POLLIN, deadline)) return std::nullopt;
  try {
    Message message;
    Unpacker unpacker;
    unpacker.bytes = bytes;
    unpacker(message);
    return message;
  } catch (const std::length_error&) {
    return std::nullopt;
  }
}

}  // namespace

bool send(int socket, Download& download, Instant deadline) {
  return send_message(socket, download, deadline);
}
bool send(int socket, Reading& reading) { return send_message(socket, reading, Instant::max()); }

std::optional<Download> receive_download(int socket) {
  return receive_message<Download>(socket, Instant::max());
}

std::optional<Reading> receive_reading(int socket, Instant deadline) {
  return receive_message<Reading>(socket, deadline);
}

}  // namespace ragno
