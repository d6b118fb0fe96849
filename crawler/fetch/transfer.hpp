#pragma once

#include <algorithm>
#include <array>
#include <string>
#include <vector>

#include <curl/curl.h>

#include "base/handle.hpp"
#include "crawler/fetch/cookie_jar.hpp"
#include "crawler/fetch/curl_multi.hpp"
#include "crawler/fetch/trust_store.hpp"
#include "crawler/http/http.hpp"
#include "crawler/options.hpp"
#include "crawler/policy/address_guard.hpp"

namespace ragno {

/// The headers, credentials and cookies that a request carries, which depend on its origin.
struct Identity {
  std::vector<std::string> headers;
  std::string credentials;
  std::string given_cookies;  ///< The pairs of the user's Cookie headers, which are not in `headers`.
  CookieJar* jar = nullptr;
};

/// One request in flight: a curl easy handle and the response so far. Destroying it abandons the request.
class Transfer {
 public:
  Transfer(Request request, const FetchOptions& options, const Identity& identity, const TrustStore& trust,
           AddressGuard& guard, CurlMulti& multi);
  Transfer(const Transfer&) = delete;
  Transfer& operator=(const Transfer&) = delete;
  ~Transfer();

  CURL* handle() const { return easy_.get(); }
  const Url& url() const { return request_.url; }
  Duration timeout() const { return std::min(options_.timeout, request_.timeout.value_or(Duration::max())); }
  std::size_t bytes_held() const { return response_.body.size(); }

  /// Restarts the request after a non-numeric Content-Length, to read until the connection closes. Returns
  /// false if `result` has another cause.
  bool restart_without_length(CURLcode result);

  Response finish(CURLcode result);

 private:
  void set(CURLoption option, auto value);
  void add_header(const std::string& line);
  void add_default_header(std::string_view name, std::string_view value);
  void start();
  bool on_header(std::string_view line);
  bool on_body(std::string_view bytes);
  curl_socket_t on_open_socket(const curl_sockaddr& address);
  bool abandon();
  bool abort_with(Problem problem);
  CURLcode without_tls_eof_error(CURLcode result) const;
  Problem explain(CURLcode result) const;

  Request request_;
  const FetchOptions& options_;
  AddressGuard& guard_;
  CurlMulti& multi_;
  Response response_;
  std::string refused_address_;
  std::size_t discarded_ = 0;
  bool has_all_headers_ = false;
  bool has_checked_start_ = false;
  bool ignores_length_ = false;
  std::array<char, CURL_ERROR_SIZE> error_{};
  Handle<curl_slist, curl_slist_free_all> headers_;
  Handle<CURL, curl_easy_cleanup> easy_;
};

}  // namespace ragno
