#pragma once

// Reduced rank extrapolation. After a few sweeps the error lies in a few directions that fade slowly, and
// the last changes span those. Of all weighted averages of the last iterates, it picks the one that the
// next sweep would change least. That is what restarted GMRES does, at the cost of one float a node a sweep.

#include <array>
#include <cstddef>
#include <optional>

namespace ragno {

/// How many sweeps are combined.
inline constexpr std::size_t kHistory = 6;

using HistoryWeights = std::array<double, kHistory>;
/// The dot products of the sweeps' changes with each other. Only the lower triangle is read.
using ChangeProducts = std::array<HistoryWeights, kHistory>;

/// How much of each sweep's change to take back from the last iterate. Nothing if that cannot be told.
std::optional<HistoryWeights> shares_to_undo(const ChangeProducts& products);

}  // namespace ragno
