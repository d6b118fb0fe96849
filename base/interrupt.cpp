#include "base/interrupt.hpp"

#include <atomic>
#include <csignal>

namespace ragno {
namespace {

std::atomic<bool> requested = false;

}  // namespace

void catch_interrupts() {
  struct sigaction action{};
  action.sa_handler = [](int) { requested = true; };
  action.sa_flags = SA_RESETHAND;
  sigaction(SIGINT, &action, nullptr);
  sigaction(SIGTERM, &action, nullptr);
}

void request_interrupt() noexcept { requested = true; }

bool interrupt_requested() noexcept { return requested.load(std::memory_order_relaxed); }

}  // namespace ragno
