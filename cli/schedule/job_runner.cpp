#include "cli/schedule/job_runner.hpp"

#include <thread>

#include "base/interrupt.hpp"
#include "cli/schedule/child_command.hpp"
#include "schema/file_lock.hpp"

namespace ragno {

using namespace std::chrono_literals;

void ScheduleFlags::declare(OptionList& options) {
  options.section("schedule");
  options.parsed("every", "D", timetable_, Timetable::every,
                 "Crawl what is due, index and rank, now and then this often");
  options.parsed("cron", "'M H D M W'", timetable_, Timetable::cron, "The same, at these local times");
}

std::vector<JobPlan> ScheduleFlags::plans(const Context& context) const {
  std::vector<JobPlan> plans = read_job_plans(context.settings);
  if (!timetable_) return plans;
  std::erase_if(plans, [](const JobPlan& plan) { return plan.name == "refresh"; });
  plans.push_back({.name = "refresh", .timetable = timetable_});
  return plans;
}

JobRunner::JobRunner(Context& context, std::vector<JobPlan> plans)
    : context_(context), plans_(std::move(plans)) {
  if (!plans_.empty()) scheduler();
}

Scheduler& JobRunner::scheduler() {
  if (scheduler_) return *scheduler_;
  const auto to_log = [this](const std::string& line) { log(line); };
  const auto run_command = [this, to_log](std::vector<std::string> arguments) {
    arguments.insert(arguments.begin(),
                     {"--db=" + context_.db, fmt::format("--threads={}", context_.threads)});
    if (!context_.config.empty()) arguments.insert(arguments.begin(), "--config=" + context_.config);
    run_child_command(std::move(arguments), to_log, [this] { return is_stopped_ || interrupt_requested(); });
  };
  return scheduler_.emplace(db_.emplace(context_.db, IfMissing::create), plans_,
                            Scheduler::Surroundings{now, run_command, to_log});
}

Scheduler::Round JobRunner::run_due_once() { return scheduler().run_due(true); }

void JobRunner::run_until_stopped() {
  // It looks at the calendar clock often, since that may be set, or the machine may sleep.
  for (Instant next_look; !is_stopped_ && !interrupt_requested(); std::this_thread::sleep_for(50ms)) {
    const std::optional<JobPlan> plan = asked_for();
    if (!plan && SteadyClock::now() < next_look) continue;
    try {
      take_turn(plan);
      next_look = SteadyClock::now() + 250ms;
    } catch (const Interrupted&) {
      return;
    } catch (const std::exception& error) {
      log(fmt::format("No job could run: {}", error.what()));
      next_look = SteadyClock::now() + 30s;
    }
    const std::scoped_lock lock(mutex_);
    if (plan) asked_for_.reset();
  }
}

std::optional<JobPlan> JobRunner::asked_for() {
  const std::scoped_lock lock(mutex_);
  return asked_for_;
}

void JobRunner::take_turn(const std::optional<JobPlan>& plan) {
  if (plan) return scheduler().run_now(*plan);
  if (!plans_.empty() && scheduler().next_due() <= now()) scheduler().run_due();
}

bool JobRunner::ask_for(JobPlan plan) {
  const auto is_running = [this](std::string_view kind) { return FileLock::is_held(context_.db, kind); };
  const std::scoped_lock lock(mutex_);
  if (asked_for_ || is_running("schedule") || std::ranges::any_of(kStepNames, is_running)) return false;
  asked_for_ = std::move(plan);
  return true;
}

void JobRunner::log(const std::string& line) {
  const std::scoped_lock lock(mutex_);
  context_.console.note(line.starts_with(' ') ? line : format_timestamp(now()) + ' ' + line);
}

}  // namespace ragno
