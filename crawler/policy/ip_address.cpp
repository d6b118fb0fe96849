#include "crawler/policy/ip_address.hpp"

#include <cstring>

#include <arpa/inet.h>

#include "base/strings.hpp"

namespace ragno {
namespace {

constexpr std::string_view kAllIpv4 = "0.0.0.0/0";
constexpr std::size_t kIpv4Offset = 12;

constexpr auto kPrivateNetworks = std::to_array<std::string_view>(
    {"0.0.0.0/8", "10.0.0.0/8", "100.64.0.0/10", "127.0.0.0/8", "169.254.0.0/16", "172.16.0.0/12",
     "192.0.0.0/24", "192.0.2.0/24", "192.168.0.0/16", "198.18.0.0/15", "198.51.100.0/24", "203.0.113.0/24",
     "224.0.0.0/3", "2001::/32", "2001:2::/48", "2001:db8::/32"});

}  // namespace

IpAddress IpAddress::from_ipv4(const void* four_bytes) {
  IpAddress address;
  address.bytes_[10] = address.bytes_[11] = 0xFF;
  std::memcpy(&address.bytes_[kIpv4Offset], four_bytes, 4);
  return address;
}

std::optional<IpAddress> IpAddress::parse(std::string_view text) {
  const std::string literal(trim(text, "[]"));
  IpAddress address;
  if (inet_pton(AF_INET, literal.c_str(), address.bytes_.data()) == 1)
    return from_ipv4(address.bytes_.data());
  if (inet_pton(AF_INET6, literal.c_str(), address.bytes_.data()) == 1) return address;
  return std::nullopt;
}

std::optional<IpAddress> IpAddress::of_host(std::string_view host) {
  if (host.ends_with('.')) host.remove_suffix(1);
  return parse(host == "localhost" || host.ends_with(".localhost") ? "127.0.0.1" : host);  // RFC 6761 §6.3
}

std::optional<IpAddress> IpAddress::of(const sockaddr& address) {
  if (address.sa_family == AF_INET) return from_ipv4(&reinterpret_cast<const sockaddr_in&>(address).sin_addr);
  if (address.sa_family != AF_INET6) return std::nullopt;
  IpAddress ipv6;
  std::memcpy(ipv6.bytes_.data(), &reinterpret_cast<const sockaddr_in6&>(address).sin6_addr,
              ipv6.bytes_.size());
  return ipv6;
}

bool IpAddress::is_within(std::string_view network) const {
  const auto [first, length] = cut(network, '/');
  const IpAddress base = parse(first).value();
  const std::size_t bits =
      to_number<std::size_t>(length).value() + (contains(first, ':') ? 0 : kIpv4Offset * 8);
  for (std::size_t bit = 0; bit < bits; ++bit) {
    if (((bytes_[bit / 8] ^ base.bytes_[bit / 8]) & (0x80 >> (bit % 8))) != 0) return false;
  }
  return true;
}

bool IpAddress::is_loopback() const { return is_within("127.0.0.0/8") || is_within("::1/128"); }

bool IpAddress::is_private() const {
  if (is_within("64:ff9b::/96")) return from_ipv4(&bytes_[kIpv4Offset]).is_private();  // NAT64
  if (is_within("2002::/16")) return from_ipv4(&bytes_[2]).is_private();               // 6to4
  if (!is_within(kAllIpv4) && !is_within("2000::/3")) return true;                     // Not global unicast
  return std::ranges::any_of(kPrivateNetworks,
                             [this](std::string_view network) { return is_within(network); });
}

std::string IpAddress::text() const {
  std::array<char, INET6_ADDRSTRLEN> text{};
  const bool ipv4 = is_within(kAllIpv4);
  return inet_ntop(ipv4 ? AF_INET : AF_INET6, &bytes_[ipv4 ? kIpv4Offset : 0], text.data(), text.size());
}

}  // namespace ragno
