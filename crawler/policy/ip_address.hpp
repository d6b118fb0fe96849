#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

struct sockaddr;

namespace ragno {

class IpAddress {
 public:
  /// A literal address, with or without brackets.
  static std::optional<IpAddress> parse(std::string_view text);
  /// The address of a URL's host where no lookup is needed: a literal, or "localhost".
  static std::optional<IpAddress> of_host(std::string_view host);
  static std::optional<IpAddress> of(const sockaddr& address);

  bool is_loopback() const;
  /// Not on the public internet, by the IANA special-purpose registries. An IPv4 address carried inside
  /// an IPv6 one is judged as itself.
  bool is_private() const;
  std::string text() const;

 private:
  bool is_within(std::string_view network) const;
  static IpAddress from_ipv4(const void* four_bytes);

  std::array<std::uint8_t, 16> bytes_{};  // IPv4 is held as ::ffff:a.b.c.d.
};

}  // namespace ragno
