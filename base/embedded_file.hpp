#pragma once

#include <span>
#include <string_view>

namespace ragno {

/// A text file compiled into the program by `ragno_embed` (cmake/modules.cmake).
struct EmbeddedFile {
  std::string_view name;
  std::string_view text;
};

}  // namespace ragno
