#pragma once

#include <string_view>

#include "base/descriptor.hpp"

namespace ragno {

/// A file without a name that holds these bytes, for what reads nothing but files. Throws Error.
Descriptor file_in_memory(std::string_view bytes);

}  // namespace ragno
