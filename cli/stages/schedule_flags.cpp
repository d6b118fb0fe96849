#include "cli/stages/schedule_flags.hpp"

#include <fmt/format.h>

#include "base/choice.hpp"
#include "base/utf8.hpp"

namespace ragno {
namespace {

JobPlan read_job_plan(const SettingsFile::Table& table) {
  JobPlan plan{.steps = {}};
  const auto set_timetable = [&](auto make) {
    return [&plan, make](const std::string& given) {
      if (plan.timetable) throw InputError("a job has either `every` or `cron`");
      plan.timetable = make(given);
    };
  };
  const auto add_steps = [&](const std::string& given) {
    for (const std::string_view name : split(given, ", "))
      plan.steps.push_back(parse_choice<Step>(name, kStepNames));
  };
  OptionList keys;
  keys.parsed("name", "", plan.name, one_line, "");
  keys.add("run", "", "", add_steps).repeats = true;
  keys.add("every", "", "", set_timetable(Timetable::every));
  keys.add("cron", "", "", set_timetable(Timetable::cron));
  keys.text("backup-to", "", plan.backup_folder, "");
  keys.number<std::size_t>("keep", plan.backups_kept, {1}, "");
  table.apply_to(keys.all());

  if (plan.steps.empty())
    throw InputError(R"({}: the job needs steps, as in run = ["crawl", "index", "rank"])", table.origin);
  if (!plan.timetable)
    throw InputError(R"({}: the job needs a timetable, as in every = "6h" or cron = "30 3 * * *")",
                     table.origin);
  if ((std::ranges::count(plan.steps, Step::backup) > 0) == plan.backup_folder.empty())
    throw InputError(R"({}: the step "backup" and backup-to = "FOLDER" go together)", table.origin);
  if (!plan.name.empty()) return plan;
  for (const Step step : plan.steps)
    plan.name.append(plan.name.empty() ? "" : "+").append(kStepNames[static_cast<std::size_t>(step)]);
  return plan;
}

}  // namespace

std::vector<JobPlan> read_job_plans(const SettingsFile& settings) {
  std::vector<JobPlan> plans;
  for (const SettingsFile::Table& table : settings.jobs()) {
    JobPlan plan = read_job_plan(table);
    if (std::ranges::count(plans, plan.name, &JobPlan::name) > 0)
      throw InputError("{}: there is a job named '{}' already. Give this one another name", table.origin,
                       plan.name);
    plans.push_back(std::move(plan));
  }
  return plans;
}

void ScheduleFlags::declare(OptionList& options) {
  options.section("schedule");
  options.parsed("every", "D", timetable_, Timetable::every,
                 "Crawl what is due, index and rank: now, and then at this interval");
  options.parsed("cron", "'M H D M W'", timetable_, Timetable::cron, "The same, at these local times");
}

std::vector<JobPlan> ScheduleFlags::plans(const Context& context) const {
  std::vector<JobPlan> plans = read_job_plans(context.settings);
  if (!timetable_) return plans;
  std::erase_if(plans, [](const JobPlan& plan) { return plan.name == "refresh"; });
  plans.push_back({.name = "refresh", .timetable = timetable_});
  return plans;
}

JobRunner::Options runner_options(Context& context) {
  JobRunner::Options options{context.db,
                             {"--db=" + context.db, fmt::format("--threads={}", context.threads)},
                             [&context](const std::string& line) { context.console.note(line); }};
  if (!context.config.empty()) options.common_arguments.push_back("--config=" + context.config);
  if (context.console.verbose) options.common_arguments.emplace_back("--verbose");
  return options;
}

}  // namespace ragno
