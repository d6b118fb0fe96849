#include "jobs/scheduler.hpp"

#include <filesystem>
#include <set>

#include "indexer/vectors/vector_store.hpp"
#include "ranker/store/rank_runs.hpp"
#include "schema/file_lock.hpp"
#include "schema/held_loss.hpp"

namespace ragno {
namespace {

namespace fs = std::filesystem;
using namespace std::chrono_literals;

/// Exponential backoff, from a minute up to an hour.
Duration retry_delay(int failures) {
  return std::min<Duration>(1min * (1 << std::min(failures - 1, 10)), 1h);
}

}  // namespace

Scheduler::Scheduler(Database& db, std::vector<JobPlan> plans, Environment environment)
    : db_(db), plans_(std::move(plans)), environment_(std::move(environment)) {
  for (const ScheduledJob& stored : scheduled_jobs(db_)) {
    if (std::ranges::count(plans_, stored.name, &JobPlan::name) == 0 &&
        stored.next_at + 24h < environment_.clock())
      delete_scheduled_job(db_, stored.name);
  }
  for (const JobPlan& plan : plans_) state_of(plan);
}

ScheduledJob Scheduler::state_of(const JobPlan& plan) {
  const auto stored = scheduled_jobs(db_);
  const auto found = std::ranges::find(stored, plan.name, &ScheduledJob::name);
  ScheduledJob state = found == stored.end() ? ScheduledJob{plan.name} : *found;
  const Timestamp time = environment_.clock();
  const bool clock_went_back = state.last_at > time + 1h;
  if (state.timetable == plan.timetable->text() && !clock_went_back) return state;
  if (clock_went_back) state.last_at = time;
  state.timetable = plan.timetable->text();
  state.next_at = state.last_at ? plan.timetable->next_run(*state.last_at, *state.last_at)
                                : plan.timetable->first_run(time);
  store_scheduled_job(db_, state);
  return state;
}

Scheduler::Round Scheduler::run_due(bool allows_early) {
  Round round;
  const auto lock = FileLock::acquire(db_.path(), "schedule");
  round.was_locked_out = !lock;
  for (const JobPlan& plan : lock ? plans_ : std::vector<JobPlan>()) {
    ScheduledJob state = state_of(plan);
    const Timestamp start = environment_.clock();
    if (state.next_at > start + (allows_early ? plan.timetable->leeway() : Duration())) continue;
    const auto failure = run(plan);
    const Timestamp end = environment_.clock();
    state.last_at = start;
    state.outcome = failure ? "failed" : "done";
    state.failures = failure ? state.failures + 1 : 0;
    state.next_at = plan.timetable->next_run(state.next_at, start);
    if (state.next_at <= end) state.next_at = plan.timetable->next_run(end, end);
    if (failure) state.next_at = std::min(state.next_at, end + retry_delay(state.failures));
    store_scheduled_job(db_, state);
    if (failure) round.cause = *failure;
    (failure ? round.failed : round.done).push_back(plan.name);
    environment_.log(fmt::format("Job {} {}. Its next run is at {}", plan.name,
                                 failure ? "failed" : "is done", format_timestamp(state.next_at)));
  }
  return round;
}

void Scheduler::run_now(const JobPlan& plan) {
  const auto lock = FileLock::acquire(db_.path(), "schedule", 1s);
  if (!lock) throw Error("a scheduled job is running on {}", db_.path());
  environment_.log(fmt::format("Job {} {}", plan.name, run(plan) ? "failed" : "is done"));
}

std::optional<Timestamp> Scheduler::next_due() {
  std::optional<Timestamp> next;
  for (const JobPlan& plan : plans_) next = std::min(next.value_or(Timestamp::max()), state_of(plan).next_at);
  return next;
}

std::optional<std::string> Scheduler::run(const JobPlan& plan) {
  environment_.log("Job " + plan.name + " starts");
  try {
    run_job(db_, "job", [&] {
      std::optional<Error> held;
      for (const Step step : plan.steps) {
        try {
          run_step(step, plan);
        } catch (const Error& error) {
          // One host's outage must not keep the other hosts' changes out of the index.
          if (step != Step::crawl || held_losses(db_).empty()) throw;
          held = error;
        }
      }
      // Embedding may take long, so it does not hold up the ranks.
      if (embeds_last(plan)) run_step(Step::index, {.name = plan.name, .steps = {Step::index}});
      if (held) throw Error("{}", held->what());
      return plan.name;
    });
    return std::nullopt;
  } catch (const Error& error) {
    return error.what();
  }
}

bool Scheduler::embeds_last(const JobPlan& plan) {
  return std::ranges::count(plan.steps, Step::index) > 0 && plan.steps.back() != Step::index &&
         stored_model(db_);
}

void Scheduler::run_step(Step step, const JobPlan& plan) {
  std::vector<std::string> command{std::string(kStepNames[static_cast<std::size_t>(step)])};
  if (step == Step::crawl) command.insert(command.end(), plan.new_seeds.begin(), plan.new_seeds.end());
  if (step == Step::crawl && std::ranges::count(plan.steps, Step::index) > 0 && !has_final_ranks(db_))
    command.emplace_back("--checkpoints");
  if (step == Step::index && embeds_last(plan)) command.emplace_back("--words-only");
  if (step == Step::rank && (plan.timetable || plan.steps.size() > 1)) command.emplace_back("--if-changed");
  try {
    step == Step::backup ? back_up(plan) : environment_.run_command(command);
  } catch (const std::runtime_error& error) {
    throw Error("{} stopped at {}: {}", plan.name, command.front(), error.what());
  }
}

// Old backups are deleted only once the new one is complete, and only if their names have exactly the pattern
// that this function writes.
void Scheduler::back_up(const JobPlan& plan) {
  const std::string prefix = fs::path(db_.path()).stem().string() + '-';
  std::string stamp = format_timestamp(environment_.clock());
  std::erase_if(stamp, [](char c) { return c == '-' || c == ':'; });
  fs::create_directories(plan.backup_folder);
  environment_.run_command({"backup", fs::absolute(plan.backup_folder) / (prefix + stamp + ".db")});

  const auto pattern_of = [&](std::string name) {
    if (name.starts_with(prefix))
      std::replace_if(name.begin() + std::ssize(prefix), name.end(), is_digit, '0');
    return name;
  };
  std::set<fs::path> backups;
  for (const auto& entry : fs::directory_iterator(plan.backup_folder)) {
    if (pattern_of(entry.path().filename()) == pattern_of(prefix + stamp + ".db"))
      backups.insert(entry.path());
  }
  while (backups.size() > plan.backups_kept) fs::remove(backups.extract(backups.begin()).value());
}

}  // namespace ragno
