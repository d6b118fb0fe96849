#pragma once

#include <memory>
#include <string>

#include "crawler/fetch/event_loop.hpp"
#include "crawler/render/devtools.hpp"
#include "crawler/render/renderer.hpp"
#include "crawler/render/resource_loader.hpp"

namespace ragno {

/// One tab of the browser, in a context of its own, which renders one page at a time. After a page that hangs
/// or crashes, it starts afresh. It must not outlive `devtools`.
class Tab : public std::enable_shared_from_this<Tab> {
 public:
  Tab(EventLoop& loop, DevTools& devtools, ResourceLoader& loader, std::size_t max_size);
  ~Tab();

  bool is_busy() const { return load_ != nullptr; }

  /// REQUIRES: it is not busy.
  void render(RenderRequest request, Renderer::OnRendered done);

  bool has_session(const std::string& session) const { return !session.empty() && session == session_; }
  bool has_frame(const std::string& frame) const { return !frame.empty() && frame == target_; }

  void on_event(const std::string& method);

  /// Answers a request that `Fetch.requestPaused` has announced.
  void on_request(const DevTools::Message& paused);

 private:
  struct Load;

  /// Sends a command to the tab. The handler is dropped if the page has ended by then.
  void ask(std::string_view method, const DevTools::Message& parameters, DevTools::OnResult done);
  DevTools::OnResult for_this_load(DevTools::OnResult handler);

  void open();
  void close();
  void navigate();
  void on_navigation(const std::string& id, const ResourceRequest& request);
  void on_resource(const std::string& id, const Resource& resource);
  void answer(const std::string& id, std::string_view fulfilment);
  void tick();
  void on_status(const DevTools::Message& status);
  void take_document();
  void fail(std::string_view why);
  void finish(RenderResult result);

  DevTools& devtools_;
  ResourceLoader& loader_;
  std::size_t max_size_;
  Timer ticker_;
  std::string context_;
  std::string target_;  ///< It is also the id of the main frame.
  std::string session_;
  int pages_ = 0;
  std::shared_ptr<Load> load_;
};

}  // namespace ragno
