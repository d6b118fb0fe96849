#pragma once

#include <string>

#include "schema/shard.hpp"

namespace ragno {

struct BrokerOptions {
  std::string urls;              ///< With commas between. One may hold a token, or a user and a password.
  std::string cluster = "main";  ///< Keeps apart the crawls that share a broker.
  std::string credentials_file;
  std::string ca_file;
  std::string certificate_file;
  std::string key_file;
};

}  // namespace ragno
