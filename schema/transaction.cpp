#include "schema/transaction.hpp"

#include <thread>

#include "base/error.hpp"
#include "base/units.hpp"
#include "schema/read_only.hpp"

namespace ragno {
namespace {

// The "turn" lock is a turnstile. A waiting writer holds it, so one that commits and begins again at once
// cannot starve that writer.
FileLock lock_for_writing(const Connection& connection) {
  if (connection.is_read_only()) throw ReadOnlyDatabase(connection.path());
  const Duration timeout = connection.write_timeout;
  if (const auto turnstile = FileLock::acquire(connection.path(), "turn", timeout)) {
    if (auto lock = FileLock::acquire(connection.path(), "write", timeout)) return std::move(*lock);
  }
  throw WriteTimeout("{} has been locked by another ragno for {}. Let that finish or stop it, then try again",
                     connection.path(), format_duration(timeout));
}

}  // namespace

WriteTransaction::WriteTransaction(Connection& connection)
    : connection_(connection), lock_(lock_for_writing(connection)) {
  connection_.execute("BEGIN IMMEDIATE");
}

WriteTransaction::~WriteTransaction() {
  if (lock_) connection_.try_to_execute("ROLLBACK");
}

void WriteTransaction::commit() {
  connection_.execute("COMMIT");
  lock_.reset();
}

void truncate_wal(Connection& connection) {
  const FileLock lock = lock_for_writing(connection);
  // SQLite does not wait for another connection's checkpoint.
  const Instant deadline = SteadyClock::now() + Duration(Connection::kBusyTimeoutMs);
  while (connection.value<bool>("PRAGMA wal_checkpoint(TRUNCATE)") == true && SteadyClock::now() < deadline)
    std::this_thread::sleep_for(Duration(20));
}

Snapshot::Snapshot(Connection& connection) : connection_(connection) {
  connection_.run("SAVEPOINT snapshot");
}

Snapshot::~Snapshot() { connection_.try_to_execute("RELEASE snapshot"); }

}  // namespace ragno
