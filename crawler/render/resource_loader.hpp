#pragma once

#include <functional>
#include <string>
#include <vector>

#include "base/strings.hpp"
#include "crawler/fetch/fetcher.hpp"
#include "crawler/frontier/crawl_scope.hpp"

namespace ragno {

/// A request that a page has made in the browser.
struct ResourceRequest {
  std::string url;
  std::string method;
  std::string type;  ///< As the DevTools protocol names it: "Script", "XHR", "Image" and so on.
  Headers headers;
  std::string body;

  bool is_data() const { return type == "XHR" || type == "Fetch"; }
};

struct Resource {
  /// The members of `Fetch.fulfillRequest` that describe the response, as JSON text. It is empty if there is
  /// none.
  std::string fulfilment;
  /// Why the page does not get what it asked for. It is empty for what no page's text depends on, such as a
  /// picture.
  std::string lack;
  bool is_transient = false;  ///< The request was to the page's own site, and its failure is transient.
  bool has_timed_out = false;
  bool is_data = false;
};

/// Returns `Resource::fulfilment` for a response whose body is decompressed.
std::string fulfilment_of(int status, const Headers& headers, std::string_view body);

/// Decides which of a page's requests are made, and makes each GET once for the whole crawl, within a bounded
/// cache.
class ResourceLoader {
 public:
  using OnLoaded = std::function<void(const Resource&)>;

  /// `has_consent` lets the pages of private seeds use other hosts. The address guard holds either way.
  ResourceLoader(Fetcher& fetcher, CrawlScope& crawl_scope, std::size_t max_size, bool has_consent)
      : fetcher_(fetcher), crawl_scope_(crawl_scope), max_size_(max_size), has_consent_(has_consent) {}

  /// Calls `done` exactly once, and perhaps from within this call.
  void load(const Url& page, const ResourceRequest& request, OnLoaded done);

 private:
  std::string objection_to(const Url& page, const Url& url, const ResourceRequest& request) const;
  Resource resource_of(const Url& url, Response response, bool is_data) const;
  void remember(const std::string& key, Resource resource);

  Fetcher& fetcher_;
  CrawlScope& crawl_scope_;
  std::size_t max_size_;
  bool has_consent_;
  StringMap<std::vector<OnLoaded>> loading_;
  StringMap<Resource> cache_;
  std::size_t cached_bytes_ = 0;
};

}  // namespace ragno
