#pragma once

#include <functional>
#include <string>

#include <nlohmann/json_fwd.hpp>

#include "base/descriptor.hpp"
#include "crawler/http/headers.hpp"

namespace ragno::test {

struct Answer {
  nlohmann::json json() const;

  int status = 0;  ///< Zero if the connection ended first.
  Headers headers;
  std::string body;
};

/// One connection to a port on 127.0.0.1, on which any bytes can be sent.
class Client {
 public:
  explicit Client(int port);

  void send(std::string_view bytes) const;
  Answer receive();

  /// `line` is "GET /path". `headers` are whole lines; a Host is added unless they start with one.
  Answer ask(std::string_view line, std::string_view headers = "", std::string_view body = "");

 private:
  int port_;
  Descriptor socket_;
};

/// Whether it comes to hold within half a minute.
bool eventually(const std::function<bool()>& holds);

}  // namespace ragno::test
