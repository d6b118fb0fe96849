#include "mcp/tool.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "api/json.hpp"
#include "base/interrupt.hpp"
#include "base/utf8.hpp"
#include "schema/not_ready.hpp"

namespace ragno::mcp {
namespace {

std::array<Tool, 3> all_tools() { return {search_tool(), read_page_tool(), page_links_tool()}; }

Json input_schema_of(const Tool& tool) {
  Json schema{{"type", "object"}, {"additionalProperties", false}};
  for (const Parameter& parameter : tool.parameters) {
    Json& property = schema["properties"][std::string(parameter.name)];
    if (parameter.type == Parameter::Type::required_string) {
      property = {{"type", "string"}, {"description", parameter.description}};
      schema["required"].push_back(parameter.name);
    } else {
      property = {{"type", "integer"},
                  {"description", parameter.description},
                  {"default", parameter.fallback},
                  {"minimum", parameter.minimum},
                  {"maximum", parameter.maximum}};
    }
  }
  return schema;
}

Json checked_argument(const Parameter& parameter, const Json& given) {
  if (parameter.type == Parameter::Type::required_string) {
    if (given.is_string() && !trim(given.get_ref<const std::string&>()).empty()) return given;
    throw InputError("{} is required, and must be a string that is not empty", parameter.name);
  }
  if (given.is_null()) return parameter.fallback;
  const double number = given.is_number() ? given.get<double>() : -1;
  if (number != std::floor(number) || number < static_cast<double>(parameter.minimum) ||
      number > static_cast<double>(parameter.maximum))
    throw InputError("{} must be a whole number from {} to {}", parameter.name, parameter.minimum,
                     parameter.maximum);
  return static_cast<std::size_t>(number);
}

Json checked_arguments(const Tool& tool, const Json& given) {
  Json checked;
  std::string names;
  for (const Parameter& parameter : tool.parameters)
    names.append(names.empty() ? "" : ", ").append(parameter.name);
  for (const auto& item : given.items()) {
    if (std::ranges::find(tool.parameters, item.key(), &Parameter::name) == tool.parameters.end())
      throw InputError("{} has no argument '{}'. It takes {}", tool.name, item.key(), names);
  }
  for (const Parameter& parameter : tool.parameters) {
    const std::string name(parameter.name);
    checked[name] = checked_argument(parameter, given.value(name, Json()));
  }
  return checked;
}

Json tool_result(std::string_view text, bool is_error) {
  return {{"content", Json::array({{{"type", "text"}, {"text", text}}})}, {"isError", is_error}};
}

/// Returns what the caller may know of the exception that is being handled, or rethrows it.
std::string describe_failure(bool is_owner) {
  try {
    throw;
  } catch (const Interrupted&) {
    throw;
  } catch (const NoCrawl& error) {
    return is_owner ? error.what() : "nothing has been crawled yet";
  } catch (const NotReady& error) {
    return is_owner ? error.what() : error.public_message;
  } catch (const Unavailable& error) {
    return is_owner ? error.what() : "no shard answered. Try again in a moment";
  } catch (const std::exception& error) {
    const bool is_public = dynamic_cast<const InputError*>(&error) != nullptr ||
                           dynamic_cast<const PageNotStored*>(&error) != nullptr ||
                           dynamic_cast<const SearchTimeout*>(&error) != nullptr;
    if (!is_public && !is_owner) throw;
    return error.what();
  }
}

}  // namespace

PageLocation locate_argument(const ToolContext& context, const Json& arguments) {
  if (!context.service.is_local())
    throw PageNotStored("this server searches shards, and holds no pages itself. Ask a shard's own server");
  return locate_page(context.service.db(), trim(arguments["url"].get_ref<const std::string&>()));
}

Json list_tools() {
  return {{"tools", json_array(all_tools(), [](const Tool& tool) {
             return Json{{"name", tool.name},
                         {"title", tool.title},
                         {"description", tool.description},
                         {"inputSchema", input_schema_of(tool)},
                         {"annotations", {{"readOnlyHint", true}, {"openWorldHint", false}}}};
           })}};
}

Json call_tool(const ToolContext& context, std::string_view name, const Json& arguments) {
  const auto tools = all_tools();
  const auto* tool = std::ranges::find(tools, name, &Tool::name);
  if (tool == tools.end()) return nullptr;
  try {
    return tool_result(tool->call(context, checked_arguments(*tool, arguments)), false);
  } catch (const std::exception&) {
    return tool_result(one_line(describe_failure(context.is_owner)), true);
  }
}

}  // namespace ragno::mcp
