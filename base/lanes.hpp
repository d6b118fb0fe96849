#pragma once

#include <deque>
#include <future>
#include <mutex>
#include <utility>
#include <vector>

#include "base/interrupt.hpp"

namespace ragno {

/// Keeps `lanes` threads at work while the calling thread does the reading and the writing.
/// - `load()` gives an optional job. After nothing it is asked again, as long as others are under way.
/// - `work(job, lane)` runs on another thread. No two jobs have the same lane at once.
/// - `finish(job)` takes them in the order in which they were loaded.
void work_in_lanes(std::size_t lanes, auto load, auto work, auto finish) {
  using Job = typename decltype(load())::value_type;
  constexpr std::size_t kJobsInLane = 2;  // So that a lane has work while the calling thread is busy.
  std::vector<std::mutex> gates(lanes);
  std::deque<std::future<Job>> under_way;
  std::size_t started = 0;
  auto next = load();
  const auto start_next = [&] {
    const auto run = [&](Job job, std::size_t lane) {
      const std::scoped_lock lock(gates[lane]);
      work(job, lane);
      return job;
    };
    under_way.push_back(std::async(std::launch::async, run, std::move(*next), started++ % lanes));
    next = load();
  };
  while (next || !under_way.empty()) {
    throw_if_interrupted();
    while (next && under_way.size() < kJobsInLane * lanes) start_next();
    Job done = under_way.front().get();
    under_way.pop_front();
    if (next) start_next();
    finish(done);
    if (!next) next = load();
  }
}

}  // namespace ragno
