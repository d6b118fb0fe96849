#pragma once

#include <string>
#include <vector>

#include "cli/options.hpp"

namespace ragno {

inline void declare_synonyms(OptionList& options, std::vector<std::string>& files) {
  options.section("search");
  options.list("synonyms", "FILE", files,
               "For ~word and related terms: your own list, a MyThes file or WordNet's folder");
}

}  // namespace ragno
