#include "cli/jobs/tally_view.hpp"

#include "base/units.hpp"
#include "cli/json.hpp"
#include "schema/url_state.hpp"

namespace ragno {

std::string describe_reasons(const std::vector<TallyRow>& tally, std::string_view state) {
  std::string text;
  for (const TallyRow& row : tally) {
    if (row.state == state && !row.reason.empty())
      text += (text.empty() ? "" : ", ") + format_count(row.count) + ' ' + row.reason;
  }
  return text;
}

Json tally_json(const std::vector<TallyRow>& tally) {
  Json json;
  for (const std::string_view name :
       {state::kOk, state::kRedirect, state::kQueued, state::kFailed, state::kSkipped})
    json[name] = 0;
  json["reasons"] = Json::object();
  for (const TallyRow& row : tally) {
    json[row.state] = json[row.state].get<std::size_t>() + row.count;
    if (!row.reason.empty() && row.state != state::kRedirect)
      json["reasons"][row.state][row.reason] = row.count;
  }
  return json;
}

}  // namespace ragno
