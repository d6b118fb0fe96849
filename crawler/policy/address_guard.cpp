#include "crawler/policy/address_guard.hpp"

namespace ragno {

void AddressGuard::add_seed(std::string_view host, std::optional<bool> is_private) {
  seeds_.emplace(host, is_private);
  if (is_private == false) has_public_seed_ = true;
}

void AddressGuard::follow_seed_redirect(std::string_view from_host, std::string_view to_host) {
  const auto from = seeds_.find(from_host);
  if (from != seeds_.end() && from->second == true) add_seed(to_host);
}

bool AddressGuard::permits(std::string_view host, const IpAddress& address) {
  return judge(host, address.is_private());
}

bool AddressGuard::permits_by_name(std::string_view host) {
  const auto address = IpAddress::of_host(host);
  return judge(host, address && address->is_private());
}

bool AddressGuard::judge(std::string_view host, bool address_is_private) {
  const auto seed = seeds_.find(host);
  if (seed != seeds_.end() && !seed->second) {
    seed->second = address_is_private;
    settled_.emplace_back(host, address_is_private);
    has_public_seed_ = has_public_seed_ || !address_is_private;
  }
  return !address_is_private || allow_private_ || (seed != seeds_.end() && seed->second == true);
}

}  // namespace ragno
