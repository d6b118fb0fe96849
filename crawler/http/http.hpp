#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "base/time.hpp"
#include "base/url.hpp"
#include "crawler/http/headers.hpp"
#include "crawler/problem.hpp"

namespace ragno {

/// One request, which is a GET unless it has `post_body` or `is_head`. Redirects are not followed.
struct Request {
  Url url;
  std::size_t max_size;
  std::vector<std::string> headers;
  /// Is called with the start of a long 2xx body. If it returns a problem, the rest is not downloaded.
  std::function<Problem(const Headers&, std::string_view start)> check_body_start;
  std::optional<std::string> post_body;
  bool is_head = false;
  bool is_anonymous = false;        ///< It goes without the user's credentials, whatever its origin.
  std::optional<Duration> timeout;  ///< It takes the place of the crawl's, if it is shorter.
};

struct Response {
  int status = 0;  ///< 0 if no response arrived.
  Headers headers;
  std::string body;  ///< Set only for a 2xx response, and still in its content encoding.
  Problem problem;   ///< Why the response or its body is missing or incomplete.
  Duration latency{};

  bool is_success() const { return status / 100 == 2; }
  bool is_redirect() const { return status / 100 == 3 && status != 304; }

  /// Returns `problem` if it is set, and otherwise the status as a problem.
  Problem failure() const { return problem ? problem : Problem::of_status(status); }
  /// Returns whether the failure may pass, and so does not show that the page is gone.
  bool is_transient_failure() const;
  /// Returns whether the failure is transient, and a prompt retry may succeed.
  bool is_worth_retrying() const;
  /// Returns whether the server as a whole is failing, or is asking for fewer requests.
  bool shows_overload() const;
  std::optional<Duration> retry_after() const;
  /// Returns the target of a redirect from `url`, or `std::nullopt` if that is not an http(s) URL.
  std::optional<Url> location(const Url& url) const;
};

/// Reads the date formats of HTTP and of RSS.
std::optional<Timestamp> parse_http_date(std::string_view text);

}  // namespace ragno
