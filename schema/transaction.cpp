#include "schema/transaction.hpp"

#include "base/error.hpp"
#include "base/units.hpp"

namespace ragno {
namespace {

// A writer that waits holds the turn, so one that commits and begins again at once cannot starve it.
FileLock lock_for_writing(const std::string& database) {
  constexpr Duration kPatience = std::chrono::minutes(10);
  if (const auto turn = FileLock::acquire(database, "turn", kPatience)) {
    if (auto lock = FileLock::acquire(database, "write", kPatience)) return std::move(*lock);
  }
  throw Error("{} has been locked by another ragno for {}. Let that finish or stop it, then try again",
              database, format_duration(kPatience));
}

}  // namespace

WriteTransaction::WriteTransaction(Connection& connection)
    : connection_(connection), lock_(lock_for_writing(connection.path())) {
  connection_.execute("BEGIN IMMEDIATE");
}

WriteTransaction::~WriteTransaction() {
  if (lock_) connection_.try_to_execute("ROLLBACK");
}

void WriteTransaction::commit() {
  connection_.execute("COMMIT");
  lock_.reset();
}

void empty_the_log(Connection& connection) {
  const FileLock lock = lock_for_writing(connection.path());
  connection.execute("PRAGMA wal_checkpoint(TRUNCATE)");
}

Snapshot::Snapshot(Connection& connection) : connection_(connection) {
  connection_.run("SAVEPOINT snapshot");
}

Snapshot::~Snapshot() { connection_.try_to_execute("RELEASE snapshot"); }

}  // namespace ragno
