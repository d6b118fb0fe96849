#include "server/http/listener.hpp"

#include <csignal>
#include <list>
#include <optional>
#include <utility>

#include <boost/asio/io_context.hpp>
#include <boost/asio/ip/tcp.hpp>
#include <boost/asio/signal_set.hpp>
#include <boost/asio/steady_timer.hpp>
#include <boost/asio/write.hpp>
#include <boost/beast/core/flat_buffer.hpp>
#include <boost/beast/http.hpp>

#include "base/descriptor.hpp"

namespace ragno::http {
namespace {

namespace asio = boost::asio;
namespace beast_http = boost::beast::http;
using Tcp = asio::ip::tcp;
using ErrorCode = boost::system::error_code;

/// Turns a target in absolute form into one in origin form. Its authority replaces the Host (RFC 9112
/// §3.2.2).
void to_origin_form(beast_http::request<beast_http::string_body>& message) {
  const std::string target(message.target());
  if (!starts_with_ignoring_case(target, "http://") && !starts_with_ignoring_case(target, "https://")) return;
  const std::size_t authority = target.find("//") + 2;
  const std::size_t path = std::min(target.find_first_of("/?", authority), target.size());
  message.set(beast_http::field::host, target.substr(authority, path - authority));
  message.target((target[path] == '/' ? "" : "/") + target.substr(path));
}

Request request_of(beast_http::request<beast_http::string_body>&& message) {
  to_origin_form(message);
  const auto [path, query] = cut({message.target().data(), message.target().size()}, '?');
  Request request{std::string(message.method_string()),
                  std::string(path),
                  Fields::of_form(query),
                  {},
                  std::move(message.body())};
  for (const auto& field : message) request.headers.list.emplace_back(field.name_string(), field.value());
  return request;
}

Tcp::endpoint endpoint_of(std::string_view address) {
  const std::size_t colon = address.rfind(':');
  const auto port = to_number<std::uint16_t>(address.substr(colon + 1));
  const std::string_view host = colon == kNotFound ? "" : trim(address.substr(0, colon), "[]");
  ErrorCode error;
  const auto ip =
      asio::ip::make_address(host.empty() || host == "localhost" ? "127.0.0.1" : std::string(host), error);
  if (error || !port)
    throw InputError("'{}' is not an IP address with a port, such as 127.0.0.1:8080 or [::]:8080", address);
  return {ip, *port};
}

std::size_t max_connections() {
  constexpr std::size_t kOtherFiles = 200;
  return std::max(raise_open_file_limit(), kOtherFiles + 8) - kOtherFiles;
}

}  // namespace

class Connection;

/// What the connections of one listener share.
struct SharedState {
  Limits limits;
  Handler handler;
  std::list<Connection*> connections;  ///< In LRU order: the one that has been idle longest is first.
  bool is_stopping = false;
};

/// One client connection. It stays alive while one of its asynchronous operations is pending.
class Connection : public std::enable_shared_from_this<Connection> {
 public:
  Connection(Tcp::socket socket, SharedState& shared)
      : socket_(std::move(socket)),
        timer_(socket_.get_executor()),
        buffer_(shared.limits.header_bytes),  // It also bounds trailers, on which Beast would throw.
        shared_(shared),
        position_(shared.connections.insert(shared.connections.end(), this)) {}
  Connection(const Connection&) = delete;
  Connection& operator=(const Connection&) = delete;
  ~Connection() { close(); }

  bool is_handling_request() const { return is_handling_request_; }

  void read() {
    parser_.emplace();
    parser_->header_limit(shared_.limits.header_bytes);
    parser_->body_limit(shared_.limits.body_bytes);
    wait_for_client(shared_.limits.io_timeout);
    // The header is read separately, because this version of Beast loses the body_limit error in an eager
    // read.
    beast_http::async_read_header(socket_, buffer_, *parser_,
                                  [self = shared_from_this()](ErrorCode error, std::size_t) {
                                    if (error || self->parser_->is_done()) return self->on_read(error);
                                    self->expects_continue() ? self->send_continue() : self->read_body();
                                  });
  }

  void reject(int status, std::string_view why) {
    keeps_alive_ = is_head_ = false;
    write({status, "text/plain; charset=utf-8", std::string(why) + '\n'});
  }

  void stop() {
    ErrorCode ignored;
    const bool is_idle = parser_ && !parser_->got_some() && socket_.available(ignored) == 0;
    if (!is_handling_request_) close_after(is_idle ? Duration(50) : shared_.limits.shutdown_timeout);
  }

  void close() {
    if (!socket_.is_open()) return;
    ErrorCode ignored;
    socket_.close(ignored);
    shared_.connections.erase(position_);
  }

 private:
  /// Whether the client waits for an interim response before it sends the body (RFC 9110 §10.1.1).
  bool expects_continue() const {
    const auto& header = parser_->get();
    return header.version() >= 11 && boost::beast::iequals(header[beast_http::field::expect], "100-continue");
  }

  void send_continue() {
    constexpr std::string_view kContinue = "HTTP/1.1 100 Continue\r\n\r\n";
    asio::async_write(socket_, asio::buffer(kContinue.data(), kContinue.size()),
                      [self = shared_from_this()](ErrorCode error, std::size_t) {
                        if (!error) self->read_body();
                      });
  }

  void read_body() {
    beast_http::async_read(
        socket_, buffer_, *parser_,
        [self = shared_from_this()](ErrorCode error, std::size_t) { self->on_read(error); });
  }

  void wait_for_client(Duration timeout) {
    if (socket_.is_open())
      shared_.connections.splice(shared_.connections.end(), shared_.connections, position_);
    close_after(shared_.is_stopping ? std::min(timeout, shared_.limits.shutdown_timeout) : timeout);
  }

  void close_after(Duration time) {
    timer_.expires_after(time);
    timer_.async_wait([weak = weak_from_this()](ErrorCode cancelled) {
      if (const auto self = weak.lock(); self && !cancelled && !self->is_handling_request_) self->close();
    });
  }

  void on_read(ErrorCode error) {
    if (error == beast_http::error::header_limit || error == beast_http::error::buffer_overflow)
      return reject(431, fmt::format("The URL and headers are longer than the limit of {} bytes",
                                     shared_.limits.header_bytes));
    if (error == beast_http::error::body_limit)
      return reject(413,
                    fmt::format("The body is longer than the limit of {} bytes", shared_.limits.body_bytes));
    if (error.category() == ErrorCode(beast_http::error::bad_method).category() &&
        error != beast_http::error::end_of_stream)
      return reject(400, "This is not an HTTP/1.1 request");
    if (error) return;

    keeps_alive_ = parser_->get().keep_alive();
    is_head_ = parser_->get().method() == beast_http::verb::head;
    version_ = parser_->get().version();
    is_handling_request_ = true;
    // The work guard keeps the loop running while another thread prepares the response.
    const auto loop = asio::prefer(socket_.get_executor(), asio::execution::outstanding_work.tracked);
    shared_.handler(
        request_of(parser_->release()), [self = shared_from_this(), loop](Response response) mutable {
          asio::post(loop, [connection = std::move(self), result = std::move(response)]() mutable {
            connection->write(std::move(result));
          });
        });
  }

  void write(Response response) {
    is_handling_request_ = false;
    response_ = {};
    response_.version(version_);
    response_.result(response.status);
    if (!response.type.empty()) response_.set(beast_http::field::content_type, response.type);
    response_.set("X-Content-Type-Options", "nosniff");
    if (response.status == 503) response_.set(beast_http::field::retry_after, "1");
    for (const auto& [name, value] : response.headers.list) response_.insert(name, value);
    response_.keep_alive(keeps_alive_ && !shared_.is_stopping);
    if (response.status != 204) response_.content_length(response.body.size());
    if (!is_head_) response_.body() = std::move(response.body);
    wait_for_client(shared_.limits.io_timeout);
    beast_http::async_write(socket_, response_, [self = shared_from_this()](ErrorCode error, std::size_t) {
      if (error) return;
      if (self->response_.keep_alive() && !self->shared_.is_stopping) return self->read();
      self->socket_.shutdown(Tcp::socket::shutdown_send, error);
      self->close_after(Duration(500));
      self->drain();
    });
  }

  /// Discards unread input. Closing with it would reset the connection, and the client would lose the
  /// response.
  void drain() {
    buffer_.clear();
    socket_.async_read_some(buffer_.prepare(16'384),
                            [self = shared_from_this()](ErrorCode error, std::size_t) {
                              if (!error) self->drain();
                            });
  }

  Tcp::socket socket_;
  asio::steady_timer timer_;
  boost::beast::flat_buffer buffer_;
  std::optional<beast_http::request_parser<beast_http::string_body>> parser_;
  beast_http::response<beast_http::string_body> response_;
  SharedState& shared_;
  std::list<Connection*>::iterator position_;
  unsigned version_ = 11;
  bool keeps_alive_ = false;
  bool is_head_ = false;
  bool is_handling_request_ = false;
};

class Listener::Loop {
 public:
  Loop(std::string_view address, const Limits& limits) : shared_{limits} {
    shared_.limits.connections = std::min(limits.connections, max_connections());
    const Tcp::endpoint requested = endpoint_of(address);
    try {
      acceptor_ = Tcp::acceptor(io_, requested);
    } catch (const boost::system::system_error& error) {
      throw Error("cannot listen on {}: {}. Name another address with --listen", address,
                  error.code().message());
    }
    endpoint = acceptor_.local_endpoint();
  }

  void run(Handler handler, std::function<void()> on_stop) {
    shared_.handler = std::move(handler);
    signals_.async_wait([&](ErrorCode, int) {
      signals_.clear();  // A second signal kills the process.
      shared_.is_stopping = true;
      acceptor_.close();
      for (Connection* connection : shared_.connections) connection->stop();
      on_stop();
    });
    accept();
    io_.run();
  }

  Tcp::endpoint endpoint;

 private:
  void accept() {
    acceptor_.async_accept([this](ErrorCode error, Tcp::socket socket) {
      if (!error) admit(std::move(socket));
      if (!shared_.is_stopping) accept();
    });
  }

  void admit(Tcp::socket socket) {
    ErrorCode ignored;
    socket.set_option(Tcp::no_delay(true), ignored);
    bool has_room = shared_.connections.size() < shared_.limits.connections;
    if (!has_room) {
      const auto idle = std::ranges::find_if_not(shared_.connections, &Connection::is_handling_request);
      has_room = idle != shared_.connections.end();
      if (has_room) (*idle)->close();
    }
    const auto connection = std::make_shared<Connection>(std::move(socket), shared_);
    has_room
        ? connection->read()
        : connection->reject(503, fmt::format("All {} connections are busy", shared_.limits.connections));
  }

  SharedState shared_;
  asio::io_context io_{1};
  Tcp::acceptor acceptor_{io_};
  asio::signal_set signals_{io_, SIGINT, SIGTERM};
};

Listener::Listener(std::string_view address, const Limits& limits)
    : loop_(std::make_unique<Loop>(address, limits)) {}
Listener::~Listener() = default;

bool Listener::is_on_loopback() const { return loop_->endpoint.address().is_loopback(); }

std::string Listener::origin() const {
  const auto address = loop_->endpoint.address();
  const std::string host = address.is_v6() ? '[' + address.to_string() + ']' : address.to_string();
  return fmt::format("http://{}:{}", address.is_unspecified() ? "localhost" : host, loop_->endpoint.port());
}

void Listener::run(Handler handler, std::function<void()> on_stop) {
  loop_->run(std::move(handler), std::move(on_stop));
}

}  // namespace ragno::http
