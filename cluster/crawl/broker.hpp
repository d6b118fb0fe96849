#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>

#include "base/time.hpp"
#include "cluster/crawl/options.hpp"
#include "crawler/frontier/peers.hpp"

namespace ragno {

/// One shard's connection to NATS: a mailbox (a durable JetStream consumer) for envelopes, and a plain
/// subject for heartbeats. After construction it rides out outages: it reconnects to a broker that goes away,
/// and no call blocks for more than a few seconds.
class Broker {
 public:
  struct Delivery {
    std::string bytes;
    std::string ack_subject;  ///< The message is redelivered until this is passed to `acknowledge`.
  };

  /// Throws InputError for wrong settings, and Error if the broker cannot be reached, has no JetStream, or
  /// has too low a `max_payload`.
  Broker(const BrokerOptions& options, Shard shard);
  Broker(const Broker&) = delete;
  Broker& operator=(const Broker&) = delete;
  ~Broker();

  enum class Status : std::uint8_t { down, opened, up };
  /// Opens the mailbox if it is not open. After `opened`, messages published earlier may have been lost.
  /// Throws Error if the broker has closed the connection for good.
  Status ensure_open();
  /// Returns why the state is `down`, or an empty string.
  const std::string& outage() const { return outage_; }

  /// Publishes to the mailbox of shard `to`, without waiting for the broker to store the message.
  void publish(std::uint32_t to, std::string_view bytes);
  /// Returns whether the broker has stored all that was published since the last call. If it has not, the
  /// state becomes `down`.
  bool confirm_published();

  std::optional<Delivery> next_delivery(Duration wait);
  void acknowledge(const std::string& ack_subject);

  void publish_heartbeat(std::string_view bytes);
  /// Returns the next heartbeat from another process, or std::nullopt if none comes within `wait`.
  std::optional<std::string> next_heartbeat(Duration wait);

  Peers::Traffic traffic() const;

 private:
  struct Nats;

  void connect(const BrokerOptions& options);
  void check_max_payload() const;
  void open_stream();
  void open_mailbox();
  void mark_down(std::string cause);

  std::unique_ptr<Nats> nats_;
  std::string name_;  ///< The URLs without their credentials, for error messages.
  std::string stream_;
  std::string subjects_;
  Shard shard_;
  /// The count of reconnections when the mailbox was opened, or std::nullopt if it is not open.
  std::optional<std::uint64_t> reconnections_at_open_;
  Instant next_attempt_;
  std::string outage_;
};

}  // namespace ragno
