#pragma once

#include "base/error.hpp"

namespace ragno {

/// Is thrown if the database lacks what a later stage builds, such as the index or the ranks.
class NotReady : public Error {
 public:
  template <class... Args>
  NotReady(const char* for_visitors, fmt::format_string<Args...> format, Args&&... args)
      : Error(format, std::forward<Args>(args)...), public_message(for_visitors) {}

  const char* public_message;  ///< What a server tells its visitors. Unlike `what()`, it names no file and no
                               ///< command.
};

}  // namespace ragno
