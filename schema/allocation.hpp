#pragma once

namespace ragno {

/// Tunes the allocator and SQLite's use of it for the whole process. Must be called before any connection is
/// opened.
void tune_allocation();

}  // namespace ragno
