#pragma once

#include <cstddef>
#include <string>
#include <vector>

namespace ragno::bench {

/// Returns the bytes per second that all threads together read from an array far larger than the caches.
double memory_bandwidth();

/// Returns freed memory to the system, and resets the peak resident set size.
void reset_peak_memory();
/// Returns this process's peak resident set size since the last reset, in bytes.
std::size_t peak_memory();

/// Runs a program to its end, and returns its output. Throws Error if it fails.
std::string output_of(std::vector<std::string> command);

}  // namespace ragno::bench
