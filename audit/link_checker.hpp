#pragma once

#include <deque>
#include <span>
#include <string>
#include <vector>

#include "audit/audit.hpp"
#include "audit/findings.hpp"
#include "audit/targets.hpp"
#include "crawler/side_requests.hpp"

namespace ragno {

/// Finds out what each target answers: from the crawl if that has fetched it, and otherwise by one request.
/// That is a HEAD, or a GET that stops early where a HEAD fails. Only style sheets, and pages whose ids are
/// needed, are read whole.
class LinkChecker {
 public:
  LinkChecker(CrawlStore& store, std::span<const SiteFolder> folders, Targets& targets,
              const Findings& findings, const AuditOptions& options)
      : store_(store), folders_(folders), targets_(targets), findings_(findings), options_(options) {}

  /// Checks the site's own targets, and all that they lead to on the site.
  void check_internal(SideRequests& requests);

  /// Checks the others. `requests` must have no credentials.
  void check_external(SideRequests& requests);

 private:
  enum class Method : std::uint8_t { head, start_of_body, whole_body };

  void run(SideRequests& requests);
  /// Settles a target if that needs no request, and otherwise queues it.
  void classify(const std::string& url);
  bool is_external(const Url& url, const Target& target) const;
  bool settle_by_crawl(const Url& url, Target& target);
  bool settle_by_cache(const Url& url, Target& target);
  void send_request(const Url& url, Method method);
  void on_response(const Url& url, Method method, Response response);
  void read_body(const Url& url, Target& target, Response response);
  void redirect(Target& target, std::string location);

  CrawlStore& store_;
  std::span<const SiteFolder> folders_;
  Targets& targets_;
  const Findings& findings_;
  const AuditOptions& options_;
  SideRequests* requests_ = nullptr;
  bool is_in_external_pass_ = false;
  std::deque<Url> queue_;
  std::vector<std::string> external_;
  std::size_t in_flight_ = 0;
  std::size_t finished_ = 0;
};

}  // namespace ragno
