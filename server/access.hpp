#pragma once

#include <cstdint>
#include <mutex>
#include <string>

#include "server/options.hpp"

namespace ragno {

/// Who may use a route.
enum class Audience : std::uint8_t {
  anyone,
  any_site,  ///< Anyone, and also scripts on the allowed origins.
  owner,     ///< Anyone on this machine, if the server is private; otherwise whoever has the token.
  token,     ///< Whoever has the token.
};

/// Decides from a request's headers alone, on any thread.
class Access {
 public:
  Access(const ServerOptions& options, bool is_on_loopback);

  /// Throws Refusal.
  void admit(const http::Request& request, Audience audience) const;

  bool is_owner(const http::Request& request) const;
  /// As a bearer token, or through a browser's session.
  bool has_token(const http::Request& request) const;
  /// These give the Set-Cookie value. A session lasts a day, or until the server stops. Throws Refusal.
  std::string sign_in(std::string_view token);
  std::string sign_out(const http::Request& request);

  /// The value for Access-Control-Allow-Origin; empty if the request's origin gets none.
  std::string shared_with(const http::Request& request) const;

  /// A Set-Cookie value that scripts and other sites cannot use. An empty `value` removes the cookie.
  std::string cookie(std::string_view name, std::string_view value, int days) const;

  /// Where this request's sender finds the server, without the last slash.
  std::string origin_for(const http::Request& request) const;

 private:
  struct Session {
    std::string secret;
    Timestamp ends_at;
  };

  bool answers_as(std::string_view host) const;
  bool has_foreign_origin(const http::Request& request) const;
  void require_token(bool is_given) const;

  const ServerOptions& options_;
  bool is_on_loopback_;
  bool is_public_;
  mutable std::mutex mutex_;
  std::vector<Session> sessions_;
};

/// 32 random hexadecimal digits.
std::string new_secret();

}  // namespace ragno
