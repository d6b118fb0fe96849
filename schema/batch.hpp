#pragma once

#include <optional>

#include "base/time.hpp"
#include "schema/transaction.hpp"

namespace ragno {

/// Gathers many small writes into one transaction. It starts open. What is not committed is rolled back.
class Batch {
 public:
  explicit Batch(Connection& connection, Duration span = Duration(400))
      : connection_(connection), span_(span) {
    open();
  }

  /// To be called before writing.
  void open() {
    if (transaction_) return;
    transaction_.emplace(connection_);
    opened_at_ = SteadyClock::now();
  }

  /// Whether it has been open for as long as a crash may undo, or another writer should wait.
  bool is_ripe() const { return transaction_ && SteadyClock::now() - opened_at_ >= span_; }

  void commit() {
    if (transaction_) transaction_->commit();
    transaction_.reset();
  }

 private:
  Connection& connection_;
  Duration span_;
  std::optional<WriteTransaction> transaction_;
  Instant opened_at_;
};

}  // namespace ragno
