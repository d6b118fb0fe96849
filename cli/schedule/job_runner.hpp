#pragma once

#include <atomic>
#include <mutex>
#include <optional>

#include "cli/command.hpp"
#include "cli/schedule/scheduler.hpp"

namespace ragno {

/// The flags that `schedule` and `serve` share.
class ScheduleFlags {
 public:
  void declare(OptionList& options);

  /// The jobs of the settings file, and the one that the flags ask for.
  std::vector<JobPlan> plans(const Context& context) const;

 private:
  std::optional<Timetable> timetable_;
};

/// A scheduler in the real world: with the system's clock, and child processes for its steps.
class JobRunner {
 public:
  /// Opens the database, and creates it, only once there is a job.
  JobRunner(Context& context, std::vector<JobPlan> plans);

  Scheduler::Round run_due_once();

  /// Runs jobs as they fall due or are asked for, until `stop` is called or the user interrupts.
  void run_until_stopped();

  // From any thread:
  /// Returns false if a job is under way.
  bool ask_for(JobPlan plan);
  void stop() { is_stopped_ = true; }
  void log(const std::string& line);

 private:
  Scheduler& scheduler();
  std::optional<JobPlan> asked_for();
  void take_turn(const std::optional<JobPlan>& plan);

  Context& context_;
  std::vector<JobPlan> plans_;
  std::optional<Database> db_;
  std::optional<Scheduler> scheduler_;
  std::atomic<bool> is_stopped_ = false;
  std::mutex mutex_;
  std::optional<JobPlan> asked_for_;  ///< Until it has ended.
};

}  // namespace ragno
