#include "schema/json_array.hpp"

namespace ragno {

std::string to_json_array(const std::vector<std::string>& texts) {
  std::string array = "[";
  for (const std::string& text : texts) {
    array += array.size() > 1 ? ",\"" : "\"";
    for (const char c : text) {
      if (c == '"' || c == '\\') array += '\\';
      array += c;
    }
    array += '"';
  }
  return array + ']';
}

std::vector<std::string> texts_in(std::string_view array) {
  std::vector<std::string> texts;
  for (std::size_t at = array.find('"'); at != kNotFound; at = array.find('"', at + 1)) {
    std::string& text = texts.emplace_back();
    for (++at; at + 1 < array.size() && array[at] != '"'; ++at) text += array[array[at] == '\\' ? ++at : at];
  }
  return texts;
}

}  // namespace ragno
