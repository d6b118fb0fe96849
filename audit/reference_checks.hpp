#pragma once

#include "audit/findings.hpp"
#include "audit/targets.hpp"

namespace ragno {

/// Judges one link or asset of a page or a style sheet, by what its target has answered.
void check_reference(const Reference& reference, const FaultSource& source, const Targets& targets,
                     Findings& findings);

}  // namespace ragno
