#pragma once

#include <cstdint>
#include <span>

#include "api/json_fwd.hpp"
#include "server/access.hpp"
#include "server/desk.hpp"
#include "server/metrics.hpp"

namespace ragno {

/// One request, with all that its handler may use.
struct Call {
  const http::Request& request;
  Desk& desk;
  const ServerOptions& options;
  Access& access;
  const JobStarters& jobs;
  const Metrics& metrics;
};

/// Where a handler runs. What may read the whole crawl, or wait for a writer, never holds up a search.
enum class Lane : std::uint8_t { at_once, quick, slow };

/// A front searches through shards, and has no database.
enum class Needs : std::uint8_t { database, nothing };

struct Route {
  std::string_view method;
  std::string_view path;
  Audience audience;
  Lane lane;
  /// Throws Refusal, or InputError for a 400. In the lane `at_once` it must not use the desk.
  http::Response (*handle)(const Call&);
  Needs needs = Needs::database;
};

std::span<const Route> routes();

// handlers/api.cpp
http::Response api_search(const Call& call);
http::Response api_suggest(const Call& call);
http::Response api_shard(const Call& call);
http::Response api_page(const Call& call);
http::Response api_top(const Call& call);
http::Response api_status(const Call& call);
http::Response api_crawl(const Call& call);
http::Response api_rank(const Call& call);
http::Response json_response(const Json& document, int status = 200);

// handlers/fixed.cpp
http::Response asset(const Call& call);
http::Response health(const Call& call);
http::Response prometheus(const Call& call);
http::Response opensearch(const Call& call);

// handlers/search_page.cpp, handlers/page_page.cpp
http::Response search_page(const Call& call);
http::Response page_page(const Call& call);

// handlers/overview.cpp
http::Response overview_page(const Call& call);
http::Response overview_progress(const Call& call);
http::Response report_page(const Call& call);
http::Response overview_action(const Call& call);

// handlers/plot.cpp, handlers/session.cpp
http::Response plot_picture(const Call& call);
http::Response sign_in_or_out(const Call& call);

// handlers/profile_page.cpp
http::Response profile_page(const Call& call);
http::Response profile_action(const Call& call);
http::Response follow_result(const Call& call);

}  // namespace ragno
