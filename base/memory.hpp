#pragma once

namespace ragno {

/// Makes the allocator use freed memory again, in any thread, instead of trading it back and forth with
/// the system. Touching fresh memory costs more than a whole sweep of PageRank over it, above all in a
/// virtual machine. For a process that does one job and ends: its memory stays at its peak.
void keep_freed_memory();

}  // namespace ragno
