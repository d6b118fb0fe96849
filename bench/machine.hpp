#pragma once

#include <cstddef>
#include <string>
#include <vector>

namespace ragno::bench {

/// Bytes a second that all threads together read from an array far larger than the caches.
double memory_bandwidth();

/// Gives freed memory back to the system, and starts the peak afresh.
void reset_peak_memory();
/// The most resident bytes that this whole process has held since.
std::size_t peak_memory();

/// Runs a program to its end with its output discarded. Throws Error if it fails.
double seconds_to_run(std::vector<std::string> command);

}  // namespace ragno::bench
