#pragma once

#include <algorithm>
#include <optional>

#include "base/time.hpp"
#include "schema/transaction.hpp"

namespace ragno {

/// Group commit: gathers many small writes into one transaction. A batch starts open, and rolls back what is
/// not committed.
class Batch {
 public:
  static constexpr Duration kDefaultInterval{400};

  explicit Batch(Connection& connection, Duration interval = kDefaultInterval)
      : Batch(connection, interval, interval) {}

  /// Adapts the interval to 16 times the duration of the last commit, within these bounds. Scattered writes
  /// to a large file make commits slow, and in a longer batch more of them share a page.
  Batch(Connection& connection, Duration min_interval, Duration max_interval)
      : connection_(connection),
        min_interval_(min_interval),
        max_interval_(max_interval),
        interval_(min_interval) {
    open();
  }

  /// Begins a transaction unless one is open. Call it before writing.
  void open() {
    if (transaction_) return;
    transaction_.emplace(connection_);
    opened_at_ = SteadyClock::now();
  }

  /// Whether the batch has been open for its interval, which bounds both the work that a crash can undo and
  /// the wait of another writer.
  bool is_due() const { return transaction_ && SteadyClock::now() - opened_at_ >= interval_; }

  void commit() {
    if (!transaction_) return;
    const Instant started = SteadyClock::now();
    transaction_->commit();
    transaction_.reset();
    interval_ = std::clamp(std::chrono::duration_cast<Duration>(16 * (SteadyClock::now() - started)),
                           min_interval_, max_interval_);
  }

 private:
  Connection& connection_;
  Duration min_interval_;
  Duration max_interval_;
  Duration interval_;
  std::optional<WriteTransaction> transaction_;
  Instant opened_at_;
};

}  // namespace ragno
