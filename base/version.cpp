#include "base/version.hpp"

namespace ragno {

std::string version() { return RAGNO_VERSION; }

}  // namespace ragno
