#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "base/error.hpp"
#include "base/strings.hpp"

namespace ragno::http {

/// Names with values, in order: header fields, or the fields of a query or a form.
struct Fields {
  /// Reads "a=1&b=two+words".
  static Fields of_form(std::string_view encoded);
  /// The same again, without the fields that are empty.
  std::string as_form() const;

  /// The first of that name, whatever its case; empty if there is none.
  std::string_view operator[](std::string_view name) const;
  bool has(std::string_view name) const;
  /// A copy in which `name` has this value.
  Fields with(std::string_view name, std::string_view value) const;

  std::vector<std::pair<std::string, std::string>> list;
};

struct Request {
  std::string_view cookie(std::string_view name) const;

  std::string method;
  std::string path;
  Fields query;
  Fields headers;
  std::string body;
};

struct Response {
  int status = 200;
  std::string type;
  std::string body;
  Fields headers;
};

/// A request that is not carried out. The message is for whoever sent it.
class Refusal : public Error {
 public:
  template <class... Args>
  Refusal(int code, fmt::format_string<Args...> format, Args&&... args)
      : Error(format, std::forward<Args>(args)...), status(code) {}

  int status;
};

Response redirect_to(std::string location);

}  // namespace ragno::http
