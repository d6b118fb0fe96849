#include "cluster/crawl/shard_peers.hpp"

namespace ragno {

std::unique_ptr<Peers> connect_to_peers(Database& /*db*/, Shard /*shard*/, const BrokerOptions& /*options*/) {
  throw InputError(
      "this Ragno was built without NATS. `scripts/build-cluster` builds one that can crawl in shards");
}

}  // namespace ragno
