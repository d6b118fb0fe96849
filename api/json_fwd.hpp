#pragma once

#include <nlohmann/json_fwd.hpp>

namespace ragno {

using Json = nlohmann::ordered_json;

}  // namespace ragno
