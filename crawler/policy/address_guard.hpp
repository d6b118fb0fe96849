#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "base/strings.hpp"
#include "crawler/policy/ip_address.hpp"

namespace ragno {

/// Keeps pages from steering the crawler into a private network. A private address is permitted only for
/// the host of a private seed. A seed's first address settles whether it is one, so a public name cannot
/// turn private later through DNS.
class AddressGuard {
 public:
  explicit AddressGuard(bool allow_private) : allow_private_(allow_private) {}

  /// `is_private` is what an earlier crawl settled, if any did.
  void add_seed(std::string_view host, std::optional<bool> is_private = std::nullopt);

  /// A private seed passes its standing on to where it redirects. A public one has none to pass on.
  void follow_seed_redirect(std::string_view from_host, std::string_view to_host);

  /// To be asked for each address that a connection to `host` is about to use.
  bool permits(std::string_view host, const IpAddress& address);

  /// For requests through a proxy, which looks names up itself: judges what the name alone gives away.
  bool permits_by_name(std::string_view host);

  /// Nothing unless it is a seed that is settled.
  std::optional<bool> is_private_seed(std::string_view host) const;
  /// Does nothing unless it is a seed that is not.
  void settle(std::string_view host, bool is_private);

  bool has_public_seed() const { return has_public_seed_; }

  /// The seeds settled since the last call, with whether each is private.
  std::vector<std::pair<std::string, bool>> take_settled() { return std::exchange(settled_, {}); }

 private:
  bool judge(std::string_view host, bool address_is_private);

  bool allow_private_;
  bool has_public_seed_ = false;
  StringMap<std::optional<bool>> seeds_;
  std::vector<std::pair<std::string, bool>> settled_;
};

}  // namespace ragno
