#include "crawler/extract/wire.hpp"

#include <cerrno>
#include <cstring>
#include <span>

#include <poll.h>
#include <sys/socket.h>

#include "base/wire.hpp"
#include "crawler/limits.hpp"

namespace ragno {

void fields(auto& io, PageLook& it) {
  io(it.text, it.title, it.url_name, it.title_admits_error, it.admits_error, it.is_plain_error);
}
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

namespace {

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
  wire::Packer packer;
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
    return wire::unpack<Message>(bytes);
  } catch (const Error&) {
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
