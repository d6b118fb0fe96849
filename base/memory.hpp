#pragma once

namespace ragno {

/// Tunes the allocator for work on documents, whose buffers would else go back to the system after each.
void keep_some_freed_memory();

/// Makes the allocator use freed memory again, in any thread, instead of trading it back and forth with
/// the system. Touching fresh memory costs more than a whole sweep of PageRank over it, above all in a
/// virtual machine. For a process that does one job and ends: its memory stays at its peak.
void keep_freed_memory();

}  // namespace ragno
