#include "encoder/http/http_client.hpp"

#include <thread>

#include <curl/curl.h>

#include "base/handle.hpp"
#include "base/interrupt.hpp"
#include "base/version.hpp"
#include "encoder/environment.hpp"

namespace ragno::encoder {
namespace {

using namespace std::chrono_literals;

constexpr long kConnectSeconds = 15;
constexpr long kStallSeconds = 300;
constexpr int kMaxTries = 6;
constexpr Duration kFirstBackoff = 250ms;
constexpr Duration kMaxRetryAfter = 5min;

/// What libcurl's callbacks share. An exception must not pass through the library, so it waits here.
struct Exchange {
  CURL* curl;
  const HttpRequest& request;
  HttpResponse response;
  std::exception_ptr exception;
};

std::size_t receive_body(char* data, std::size_t /*one*/, std::size_t size, void* context) {
  auto& exchange = *static_cast<Exchange*>(context);
  try {
    long status = 0;
    curl_easy_getinfo(exchange.curl, CURLINFO_RESPONSE_CODE, &status);
    if (exchange.request.on_body && status / 100 == 2) {
      exchange.request.on_body(status, {data, size});
    } else if (exchange.response.body.append(data, size).size() > exchange.request.max_body_bytes) {
      throw ModelError("a server's answer is larger than {}", format_size(exchange.request.max_body_bytes));
    }
    return size;
  } catch (...) {
    exchange.exception = std::current_exception();
    return CURL_WRITEFUNC_ERROR;
  }
}

int abort_if_interrupted(void* /*context*/, curl_off_t, curl_off_t, curl_off_t, curl_off_t) {
  return interrupt_requested() ? 1 : 0;
}

/// A proxy from the environment could not reach a server on this machine, and should not see its key.
std::string hosts_without_proxy() {
  std::string given = environment_variable("no_proxy");
  if (given.empty()) given = environment_variable("NO_PROXY");
  return given == "*" ? given : "localhost,127.0.0.0/8,::1," + given;
}

CURL* new_curl_handle() {
  [[maybe_unused]] static const CURLcode started = curl_global_init(CURL_GLOBAL_DEFAULT);
  CURL* curl = curl_easy_init();
  if (curl == nullptr) throw ModelError("cannot start libcurl");
  return curl;
}

}  // namespace

bool HttpResponse::is_transient_failure() const {
  if (status == 0) return !is_tls_error;
  return status == 408 || status == 429 || (status >= 500 && status != 501);
}

std::string HttpResponse::describe() const {
  return status == 0 ? network_error : fmt::format("HTTP {}", status);
}

HttpClient::HttpClient() : curl_(new_curl_handle(), curl_easy_cleanup) {}

HttpResponse HttpClient::send(const HttpRequest& request) {
  CURL* curl = curl_.get();
  curl_easy_reset(curl);
  const auto set = [&](CURLoption option, auto value) { curl_easy_setopt(curl, option, value); };
  Exchange exchange{curl, request};
  Handle<curl_slist, curl_slist_free_all> headers;
  for (const std::string& header : request.headers)
    headers.reset(curl_slist_append(headers.release(), header.c_str()));

  set(CURLOPT_URL, request.url.c_str());
  set(CURLOPT_PROTOCOLS_STR, "http,https");
  set(CURLOPT_HTTPHEADER, headers.get());
  set(CURLOPT_USERAGENT, ("ragno/" + version()).c_str());
  set(CURLOPT_NOPROXY, hosts_without_proxy().c_str());
  set(CURLOPT_NOSIGNAL, 1L);
  set(CURLOPT_CONNECTTIMEOUT, kConnectSeconds);
  set(CURLOPT_TIMEOUT_MS, static_cast<long>(request.timeout.count()));
  set(CURLOPT_LOW_SPEED_LIMIT, 1L);
  set(CURLOPT_LOW_SPEED_TIME, kStallSeconds);
  set(CURLOPT_WRITEFUNCTION, receive_body);
  set(CURLOPT_WRITEDATA, &exchange);
  set(CURLOPT_XFERINFOFUNCTION, abort_if_interrupted);
  set(CURLOPT_NOPROGRESS, request.is_interruptible ? 0L : 1L);
  // The curl program and the hub's clients read these, but the library does not.
  for (const char* name : {"SSL_CERT_FILE", "CURL_CA_BUNDLE"})
    if (const std::string path = environment_variable(name); !path.empty()) set(CURLOPT_CAINFO, path.c_str());
  if (request.body) {
    set(CURLOPT_POSTFIELDS, request.body->data());
    set(CURLOPT_POSTFIELDSIZE_LARGE, static_cast<curl_off_t>(request.body->size()));
  } else {
    set(CURLOPT_FOLLOWLOCATION, 1L);
    set(CURLOPT_MAXREDIRS, 10L);
  }

  const CURLcode result = curl_easy_perform(curl);
  if (exchange.exception) std::rethrow_exception(exchange.exception);
  if (result == CURLE_ABORTED_BY_CALLBACK) throw Interrupted();
  if (result != CURLE_OK) {
    return {.network_error = curl_easy_strerror(result),
            .is_tls_error = result == CURLE_PEER_FAILED_VERIFICATION || result == CURLE_SSL_CACERT_BADFILE};
  }
  curl_off_t seconds = 0;
  curl_easy_getinfo(curl, CURLINFO_RETRY_AFTER, &seconds);
  exchange.response.retry_after = std::chrono::seconds(std::clamp<curl_off_t>(seconds, 0, 1'000'000));
  curl_easy_getinfo(curl, CURLINFO_RESPONSE_CODE, &exchange.response.status);
  return std::move(exchange.response);
}

bool wait_to_retry(const HttpResponse& response, int failures) {
  if (!response.is_transient_failure() || failures >= kMaxTries || response.retry_after > kMaxRetryAfter)
    return false;
  const Instant until =
      SteadyClock::now() + std::max(response.retry_after, kFirstBackoff * (1 << (failures - 1)));
  while (SteadyClock::now() < until) {
    throw_if_interrupted();
    std::this_thread::sleep_for(25ms);
  }
  return true;
}

}  // namespace ragno::encoder
