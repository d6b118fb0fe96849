#include "server/http/listener.hpp"

#include <csignal>
#include <list>
#include <optional>
#include <utility>

#include <boost/asio/io_context.hpp>
#include <boost/asio/ip/tcp.hpp>
#include <boost/asio/signal_set.hpp>
#include <boost/asio/steady_timer.hpp>
#include <boost/beast/core/flat_buffer.hpp>
#include <boost/beast/http.hpp>

#include "base/descriptor.hpp"

namespace ragno::http {
namespace {

namespace asio = boost::asio;
namespace wire = boost::beast::http;
using Tcp = asio::ip::tcp;
using ErrorCode = boost::system::error_code;

Request request_of(wire::request<wire::string_body>&& message) {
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

std::size_t affordable_connections() {
  constexpr std::size_t kOtherFiles = 200;
  return std::max(raise_open_file_limit(), kOtherFiles + 8) - kOtherFiles;
}

}  // namespace

class Connection;

/// What the connections of one listener share.
struct Hall {
  Limits limits;
  Handler handler;
  std::list<Connection*> connections;  ///< The one that has waited longest for its client first.
  bool is_stopping = false;
};

/// It lives as long as an operation of its own is pending.
class Connection : public std::enable_shared_from_this<Connection> {
 public:
  Connection(Tcp::socket socket, Hall& hall)
      : socket_(std::move(socket)),
        timer_(socket_.get_executor()),
        buffer_(hall.limits.header_bytes),  // It also bounds trailers, on which Beast would throw.

        hall_(hall),
        place_(hall.connections.insert(hall.connections.end(), this)) {}
  Connection(const Connection&) = delete;
  Connection& operator=(const Connection&) = delete;
  ~Connection() { close(); }

  bool is_being_answered() const { return is_being_answered_; }

  void read() {
    parser_.emplace();
    parser_->header_limit(hall_.limits.header_bytes);
    parser_->body_limit(hall_.limits.body_bytes);
    wait_for_client(hall_.limits.patience);
    // The header comes first by itself: this Beast loses the error for a long body when it reads on eagerly.
    wire::async_read_header(
        socket_, buffer_, *parser_, [self = shared_from_this()](ErrorCode error, std::size_t) {
          if (error || self->parser_->is_done()) return self->on_read(error);
          wire::async_read(self->socket_, self->buffer_, *self->parser_,
                           [self](ErrorCode later, std::size_t) { self->on_read(later); });
        });
  }

  void refuse(int status, std::string_view why) {
    keeps_alive_ = is_head_ = false;
    write({status, "text/plain; charset=utf-8", std::string(why) + '\n'});
  }

  void stop() {
    ErrorCode unknown;
    const bool is_idle = parser_ && !parser_->got_some() && socket_.available(unknown) == 0;
    if (!is_being_answered_) close_after(is_idle ? Duration(50) : hall_.limits.grace);
  }

  void close() {
    if (!socket_.is_open()) return;
    ErrorCode ignored;
    socket_.close(ignored);
    hall_.connections.erase(place_);
  }

 private:
  void wait_for_client(Duration patience) {
    if (socket_.is_open()) hall_.connections.splice(hall_.connections.end(), hall_.connections, place_);
    close_after(hall_.is_stopping ? std::min(patience, hall_.limits.grace) : patience);
  }

  void close_after(Duration time) {
    timer_.expires_after(time);
    timer_.async_wait([weak = weak_from_this()](ErrorCode cancelled) {
      if (const auto self = weak.lock(); self && !cancelled && !self->is_being_answered_) self->close();
    });
  }

  void on_read(ErrorCode error) {
    if (error == wire::error::header_limit || error == wire::error::buffer_overflow)
      return refuse(431, fmt::format("The URL and headers are longer than the limit of {} bytes",
                                     hall_.limits.header_bytes));
    if (error == wire::error::body_limit)
      return refuse(413,
                    fmt::format("The body is longer than the limit of {} bytes", hall_.limits.body_bytes));
    if (error.category() == ErrorCode(wire::error::bad_method).category() &&
        error != wire::error::end_of_stream)
      return refuse(400, "This is not an HTTP/1.1 request");
    if (error) return;

    keeps_alive_ = parser_->get().keep_alive();
    is_head_ = parser_->get().method() == wire::verb::head;
    version_ = parser_->get().version();
    is_being_answered_ = true;
    // The guard keeps the loop running while another thread works on the answer.
    const auto loop = asio::prefer(socket_.get_executor(), asio::execution::outstanding_work.tracked);
    hall_.handler(request_of(parser_->release()),
                  [self = shared_from_this(), loop](Response response) mutable {
                    asio::post(loop, [own = std::move(self), answer = std::move(response)]() mutable {
                      own->write(std::move(answer));
                    });
                  });
  }

  void write(Response response) {
    is_being_answered_ = false;
    answer_ = {};
    answer_.version(version_);
    answer_.result(response.status);
    if (!response.type.empty()) answer_.set(wire::field::content_type, response.type);
    answer_.set("X-Content-Type-Options", "nosniff");
    if (response.status == 503) answer_.set(wire::field::retry_after, "1");
    for (const auto& [name, value] : response.headers.list) answer_.insert(name, value);
    answer_.keep_alive(keeps_alive_ && !hall_.is_stopping);
    if (response.status != 204) answer_.content_length(response.body.size());
    if (!is_head_) answer_.body() = std::move(response.body);
    wait_for_client(hall_.limits.patience);
    wire::async_write(socket_, answer_, [self = shared_from_this()](ErrorCode error, std::size_t) {
      if (error) return;
      if (self->answer_.keep_alive() && !self->hall_.is_stopping) return self->read();
      self->socket_.shutdown(Tcp::socket::shutdown_send, error);
      self->close_after(Duration(500));
      self->drain();
    });
  }

  /// Closing with bytes unread would reset the connection, and the client would lose the answer.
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
  std::optional<wire::request_parser<wire::string_body>> parser_;
  wire::response<wire::string_body> answer_;
  Hall& hall_;
  std::list<Connection*>::iterator place_;
  unsigned version_ = 11;
  bool keeps_alive_ = false;
  bool is_head_ = false;
  bool is_being_answered_ = false;
};

class Listener::Loop {
 public:
  Loop(std::string_view address, const Limits& limits) : hall_{limits} {
    hall_.limits.connections = std::min(limits.connections, affordable_connections());
    const Tcp::endpoint wanted = endpoint_of(address);
    try {
      acceptor_ = Tcp::acceptor(io_, wanted);
    } catch (const boost::system::system_error& error) {
      throw Error("cannot listen on {}: {}. Name another address with --listen", address,
                  error.code().message());
    }
    endpoint = acceptor_.local_endpoint();
  }

  void run(Handler handler, std::function<void()> on_stop) {
    hall_.handler = std::move(handler);
    signals_.async_wait([&](ErrorCode, int) {
      signals_.clear();  // A second signal kills.
      hall_.is_stopping = true;
      acceptor_.close();
      for (Connection* connection : hall_.connections) connection->stop();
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
      if (!hall_.is_stopping) accept();
    });
  }

  void admit(Tcp::socket socket) {
    ErrorCode ignored;
    socket.set_option(Tcp::no_delay(true), ignored);
    bool has_room = hall_.connections.size() < hall_.limits.connections;
    if (!has_room) {
      const auto silent = std::ranges::find_if_not(hall_.connections, &Connection::is_being_answered);
      has_room = silent != hall_.connections.end();
      if (has_room) (*silent)->close();
    }
    const auto connection = std::make_shared<Connection>(std::move(socket), hall_);
    has_room ? connection->read()
             : connection->refuse(503, fmt::format("All {} connections are busy", hall_.limits.connections));
  }

  Hall hall_;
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
