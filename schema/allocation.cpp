#include "schema/allocation.hpp"

#include <sqlite3.h>

#include "base/memory.hpp"

namespace ragno {

void tune_allocation() {
  tune_allocator_for_documents();
  sqlite3_config(SQLITE_CONFIG_MEMSTATUS, 0);  // Otherwise all threads share a lock for each allocation.
}

}  // namespace ragno
