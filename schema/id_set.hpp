#pragma once

#include <cstddef>
#include <vector>

#include "schema/ids.hpp"

namespace ragno {

/// A set of URL ids, as a bitmap.
class IdSet {
 public:
  bool contains(UrlId id) const { return index_of(id) < bits_.size() && bits_[index_of(id)]; }
  /// Returns whether it is new.
  bool insert(UrlId id) {
    if (contains(id)) return false;
    if (index_of(id) >= bits_.size()) bits_.resize(index_of(id) + 1);
    bits_[index_of(id)] = true;
    return true;
  }

 private:
  static std::size_t index_of(UrlId id) { return static_cast<std::size_t>(id); }

  std::vector<bool> bits_;
};

}  // namespace ragno
