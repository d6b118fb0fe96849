// Usage: web_server PORT PAGES
//        web_server PORT HOSTS PAGES_EACH DELAY_MS
// Serves a `Web`, with one listening socket for each of its loopback addresses. On SIGTERM it prints how many
// of the pages were requested, the total number of requests, and the peak of concurrent requests to one host.

#include <csignal>
#include <deque>
#include <utility>

#include <boost/asio/io_context.hpp>
#include <boost/asio/ip/tcp.hpp>
#include <boost/asio/read_until.hpp>
#include <boost/asio/signal_set.hpp>
#include <boost/asio/steady_timer.hpp>
#include <boost/asio/write.hpp>
#include <fmt/format.h>
#include <sys/resource.h>

#include "base/error.hpp"
#include "base/strings.hpp"
#include "base/time.hpp"
#include "bench/main.hpp"
#include "bench/web.hpp"

namespace ragno::bench {
namespace {

namespace asio = boost::asio;
using asio::ip::tcp;
using ErrorCode = boost::system::error_code;

struct Service {
  Web web;
  Duration delay{};
  std::vector<bool> was_requested = std::vector<bool>(web.pages());
  std::vector<int> in_flight = std::vector<int>(web.hosts());
  std::size_t requests = 0;
  int max_in_flight = 0;
};

// NOLINTBEGIN(misc-no-recursion): each step only queues the next.
class Session : public std::enable_shared_from_this<Session> {
 public:
  Session(Service& service, std::size_t host, tcp::socket socket)
      : service_(service), host_(host), socket_(std::move(socket)), timer_(socket_.get_executor()) {}

  void read() {
    buffer_.clear();
    asio::async_read_until(socket_, asio::dynamic_buffer(buffer_), "\r\n\r\n",
                           [self = shared_from_this()](ErrorCode error, std::size_t /*bytes*/) {
                             if (!error) self->respond();
                           });
  }

 private:
  void respond() {
    ++service_.requests;
    service_.max_in_flight = std::max(service_.max_in_flight, ++service_.in_flight[host_]);
    const auto [status, body, page] = service_.web.respond(host_, cut(cut(buffer_, ' ').second, ' ').first);
    if (page) service_.was_requested[*page] = true;
    buffer_ =
        status == 301
            ? fmt::format("HTTP/1.1 301 Moved\r\nLocation: {}\r\nContent-Length: 0\r\n\r\n", body)
            : fmt::format("HTTP/1.1 {} Status\r\nContent-Type: text/html\r\nContent-Length: {}\r\n\r\n{}",
                          status, body.size(), body);
    if (service_.delay == Duration()) return write();
    timer_.expires_after(service_.delay);
    timer_.async_wait([self = shared_from_this()](ErrorCode /*error*/) { self->write(); });
  }

  void write() {
    --service_.in_flight[host_];
    asio::async_write(socket_, asio::buffer(buffer_),
                      [self = shared_from_this()](ErrorCode error, std::size_t /*bytes*/) {
                        if (!error) self->read();
                      });
  }

  Service& service_;
  std::size_t host_;
  tcp::socket socket_;
  asio::steady_timer timer_;
  std::string buffer_;
};

void accept(Service& service, std::size_t host, tcp::acceptor& acceptor) {
  acceptor.async_accept([&service, host, &acceptor](ErrorCode error, tcp::socket socket) {
    if (error) throw Error("cannot accept a connection: {}", error.message());
    std::make_shared<Session>(service, host, std::move(socket))->read();
    accept(service, host, acceptor);
  });
}
// NOLINTEND(misc-no-recursion)

void serve(const std::vector<std::size_t>& numbers) {
  if (numbers.size() != 2 && numbers.size() != 4)
    throw Error("usage: web_server PORT (PAGES | HOSTS PAGES_EACH DELAY_MS)");
  const auto port = static_cast<std::uint16_t>(numbers[0]);
  Service service = numbers.size() == 2
                        ? Service{Web::of_pages(numbers[1], port)}
                        : Service{Web::of_hosts(numbers[1], numbers[2], port), Duration(numbers[3])};
  rlimit files{};
  ::getrlimit(RLIMIT_NOFILE, &files);
  files.rlim_cur = files.rlim_max;
  ::setrlimit(RLIMIT_NOFILE, &files);

  asio::io_context context(1);
  std::deque<tcp::acceptor> acceptors;
  for (std::size_t host = 0; host < service.web.hosts(); ++host)
    accept(
        service, host,
        acceptors.emplace_back(context, tcp::endpoint(asio::ip::make_address(Web::address_of(host)), port)));
  asio::signal_set signals(context, SIGTERM);
  signals.async_wait([&](ErrorCode /*error*/, int /*signal*/) { context.stop(); });
  context.run();
  fmt::print("{} {} {}\n", std::count(service.was_requested.begin(), service.was_requested.end(), true),
             service.requests, service.max_in_flight);
}

}  // namespace
}  // namespace ragno::bench

int main(int argc, char** argv) {
  return ragno::bench::run_main(argc, argv, [](const std::vector<std::string>& words) {
    std::vector<std::size_t> numbers;
    numbers.reserve(words.size());
    for (const std::string& word : words) numbers.push_back(std::stoul(word));
    ragno::bench::serve(numbers);
  });
}
