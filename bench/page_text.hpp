#pragma once

#include <string>

namespace ragno::bench {

struct PageText {
  std::string title;
  std::string body;
};

}  // namespace ragno::bench
