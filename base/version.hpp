#pragma once

#include <string>

namespace ragno {

/// As in "0.1.0".
std::string version();

}  // namespace ragno
