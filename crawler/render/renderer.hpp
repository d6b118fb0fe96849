#pragma once

#include <functional>
#include <optional>
#include <string>
#include <utility>

#include "base/expects.hpp"
#include "base/url.hpp"
#include "crawler/options.hpp"
#include "crawler/problem.hpp"

namespace ragno {

struct RenderRequest {
  Url url;
  std::string content_type;
  std::string shell;  ///< The document as the server sent it, decompressed.
};

/// It has exactly one of `problem`, `redirect` and `html`.
struct RenderResult {
  Problem problem;
  std::optional<Url> redirect;  ///< Where the page's scripts have sent the browser.
  std::string html;
  std::string lacked;       ///< The first script or data that the page was refused or could not get, and why.
  bool is_partial = false;  ///< A request that it made to its own site had a transient failure.
};

/// Runs pages' scripts asynchronously, on the crawler's event loop. This class is the null object, which has
/// no browser. Destroying a renderer drops the unfinished requests.
class Renderer {
 public:
  using OnRendered = std::function<void(RenderResult)>;

  explicit Renderer(RenderMode mode = RenderMode::never, std::string obstacle = "--render is never")
      : mode_(mode), obstacle_(std::move(obstacle)) {}
  Renderer(const Renderer&) = delete;
  Renderer& operator=(const Renderer&) = delete;
  virtual ~Renderer() = default;

  RenderMode mode() const { return mode_; }

  bool is_available() const { return obstacle_.empty(); }

  /// Returns why nothing can be rendered, and what the user can do about it.
  const std::string& obstacle() const { return obstacle_; }

  /// Calls `done` exactly once, and never from within this call. REQUIRES: it is available.
  // NOLINTNEXTLINE(performance-unnecessary-value-param): an override keeps both.
  virtual void render(RenderRequest /*request*/, OnRendered /*done*/) { expects(false); }

 protected:
  void give_up(std::string obstacle) { obstacle_ = std::move(obstacle); }

 private:
  RenderMode mode_;
  std::string obstacle_;
};

}  // namespace ragno
