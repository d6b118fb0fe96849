#pragma once

#include <functional>
#include <string>

#include "server/options.hpp"

namespace ragno {

struct ServerEvents {
  std::function<void(const std::string& origin, bool is_public)> on_listening;
  std::function<void()> on_stop;
  /// It is called when a request fails through no fault of the client.
  std::function<void(const std::string&)> on_failure;
};

/// Serves the search site and its API until SIGINT or SIGTERM. The database need not exist yet.
void serve(const ServerOptions& options, const JobStarters& jobs, const ServerEvents& events);

}  // namespace ragno
