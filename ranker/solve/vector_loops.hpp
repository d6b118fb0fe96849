#pragma once

// The solver's loops over a block's consecutive values. Each is compiled for several instruction sets, and
// the processor's best is chosen when the program starts. All of them add in the same order, so the choice
// changes no bit of the result.

#include <cstddef>
#include <span>

#include "ranker/solve/extrapolation.hpp"

namespace ragno {

struct Masses {
  double all = 0;
  double on_sinks = 0;
};

/// A node is a sink if its chance is zero.
Masses add_up(std::span<const double> scores, const double* chances);

void multiply(std::span<double> products, const double* a, const double* b);

/// Replaces `scores` by `next`, records each change, and returns their L1 norm.
double move_to(std::span<double> scores, const double* next, float* changes);

/// `history` holds the changes of `kHistory` sweeps, one after the other.
ChangeProducts products_of(std::span<const float> history);

/// Takes those shares of the changes back, but leaves no score below zero.
void undo(std::span<double> scores, const float* history, const HistoryWeights& shares);

}  // namespace ragno
