#include "tests/support/mock_site.hpp"

#include <array>
#include <random>

#include <arpa/inet.h>
#include <sys/socket.h>

#include "base/error.hpp"
#include "base/hash.hpp"
#include "base/strings.hpp"

namespace ragno::test {

bool Hit::send(std::string_view bytes) const {
  return ::send(socket, bytes.data(), bytes.size(), MSG_NOSIGNAL) == std::ssize(bytes);
}

MockSite::MockSite(const std::map<std::string, std::string>& responses, const char* address)
    : listener_(::socket(AF_INET, SOCK_STREAM | SOCK_CLOEXEC, 0)) {
  sockaddr_in endpoint{.sin_family = AF_INET};
  ::inet_pton(AF_INET, address, &endpoint.sin_addr);
  auto* generic = reinterpret_cast<sockaddr*>(&endpoint);
  socklen_t size = sizeof endpoint;
  if (::bind(listener_.get(), generic, size) != 0 || ::listen(listener_.get(), 1024) != 0 ||
      ::getsockname(listener_.get(), generic, &size) != 0) {
    throw Error("cannot listen on {}: {}", address, last_system_error());
  }
  origin_ = fmt::format("http://{}:{}", address, ntohs(endpoint.sin_port));
  for (const auto& [path, response] : responses) set(path, response);

  acceptor_ = std::jthread([this] {
    while (Descriptor socket{::accept4(listener_.get(), nullptr, nullptr, SOCK_CLOEXEC)}) {
      const std::scoped_lock lock(mutex_);
      threads_.emplace_back([this, number = socket.get()] { serve(number); });
      sockets_.push_back(std::move(socket));
    }
  });
}

MockSite::~MockSite() {
  ::shutdown(listener_.get(), SHUT_RDWR);
  acceptor_.join();
  for (const Descriptor& socket : sockets_) ::shutdown(socket.get(), SHUT_RDWR);
}

void MockSite::set(const std::string& path, const std::string& response) {
  on(path, [response](const Hit&) { return response; });
}

void MockSite::on(const std::string& path, Handler handler) {
  const std::scoped_lock lock(mutex_);
  handlers_[path] = std::move(handler);
}

void MockSite::serve(int socket) {
  std::string request;
  std::array<char, 4096> buffer{};
  for (ssize_t count = 0; (count = ::recv(socket, buffer.data(), buffer.size(), 0)) > 0;) {
    if (!request.append(buffer.data(), count).ends_with("\r\n\r\n")) continue;
    std::string_view rest = request;
    const auto words = split(take_line(rest));
    const Hit hit{std::string(words.at(1)), Headers(rest), SteadyClock::now(), socket,
                  std::string(words.at(0))};
    request.clear();
    std::string bytes = respond(hit);
    if (hit.method == "HEAD") bytes.resize(std::min(bytes.size(), bytes.find("\r\n\r\n") + 4));
    if (!hit.send(bytes) || !contains(bytes, "Content-Length") || contains(bytes, "Connection: close")) break;
  }
  ::shutdown(socket, SHUT_RDWR);
}

std::string MockSite::respond(const Hit& hit) {
  std::unique_lock lock(mutex_);
  hits_.push_back(hit);
  max_in_flight_ = std::max(max_in_flight_, ++in_flight_);
  const auto found = handlers_.find(handlers_.contains(hit.path) ? hit.path : "*");
  const Handler handler = found == handlers_.end() ? Handler() : found->second;
  lock.unlock();
  std::string bytes = handler ? handler(hit) : status(404);
  lock.lock();
  --in_flight_;
  return bytes;
}

std::vector<Hit> MockSite::hits(std::string_view path) const {
  const std::scoped_lock lock(mutex_);
  std::vector<Hit> chosen;
  std::ranges::copy_if(hits_, std::back_inserter(chosen),
                       [&](const Hit& hit) { return path.empty() || hit.path == path; });
  return chosen;
}

std::size_t MockSite::connections() const {
  const std::scoped_lock lock(mutex_);
  return sockets_.size();
}

int MockSite::max_in_flight() const {
  const std::scoped_lock lock(mutex_);
  return max_in_flight_;
}

std::string reply(std::string_view body, std::string_view headers, int status) {
  const bool has_type = headers == "-" || contains(headers, "Content-Type");
  const std::string own = headers.empty() || headers == "-" ? "" : std::string(headers) + "\r\n";
  return fmt::format("HTTP/1.1 {} X\r\n{}{}Content-Length: {}\r\n\r\n{}", status,
                     has_type ? "" : "Content-Type: text/html\r\n", own, body.size(), body);
}

std::string status(int code, std::string_view headers) { return reply("", headers, code); }

std::string redirect(std::string_view target, std::string_view headers) {
  return status(302, fmt::format("{}{}Location: {}", headers, headers.empty() ? "" : "\r\n", target));
}

std::string plain(std::string_view text) { return reply(text, "Content-Type: text/plain"); }

std::string dead_url(const char* address) { return MockSite({}, address).url(); }

int free_port() {
  const std::string origin = MockSite().url("");
  return std::stoi(origin.substr(origin.rfind(':') + 1));
}

std::string drip(const Hit& hit) {
  hit.send("HTTP/1.1 200 X\r\n\r\n");
  for (int sent = 0; sent < 1200 && hit.send("x"); ++sent) std::this_thread::sleep_for(Duration(50));
  return "";
}

std::string filler(std::string_view seed, int words) {
  std::mt19937_64 random(hash64(seed));
  std::string text;
  for (int word = 0; word < words; ++word) {
    for (int syllable = 0; syllable < 4; ++syllable)
      text += {"bdfgklmnprtv"[random() % 12], "aiou"[random() % 4]};
    text += ' ';
  }
  return text;
}

std::string html(std::string_view content) {
  return fmt::format("<!doctype html><html><p>{}</p>{}</html>", filler(content), content);
}

std::string page(std::string_view content, std::string_view headers) { return reply(html(content), headers); }

std::string links(const std::vector<std::string>& hrefs) {
  std::string text;
  for (const std::string& href : hrefs) text += fmt::format(" <a href=\"{}\">link</a>", href);
  return text;
}

std::string pdf(std::string_view title, std::string_view text) {
  const std::string stream = fmt::format("BT /F 12 Tf 20 50 Td ({}) Tj ET", text);
  return fmt::format(
      "%PDF-1.4\n1 0 obj<</Type/Catalog/Pages 2 0 R>>endobj\n2 0 obj<</Type/Pages/Kids[3 0 R]/Count "
      "1>>endobj\n"
      "3 0 obj<</Type/Page/Parent 2 0 R/MediaBox[0 0 400 99]/Contents 4 0 "
      "R/Resources<</Font<</F<</Type/Font/Subtype/Type1/BaseFont/Helvetica>>>>>>>>endobj\n"
      "4 0 obj<</Length {}>>stream\n{}\nendstream endobj\n5 0 obj<</Title({})>>endobj\ntrailer<</Root 1 0 "
      "R/Info 5 0 R>>\n%%EOF\n",
      stream.size(), stream, title);
}

}  // namespace ragno::test
