#include "base/units.hpp"
#include "cli/command.hpp"
#include "cli/jobs/index_job.hpp"
#include "cli/jobs/tally_view.hpp"
#include "cli/json.hpp"
#include "crawler/store/territory.hpp"
#include "ranker/stored_ranks.hpp"
#include "schema/job_log.hpp"
#include "schema/transaction.hpp"
#include "schema/url_state.hpp"

namespace ragno {
namespace {

struct Status {
  std::string path;
  std::size_t bytes;
  std::vector<Url> seeds;
  std::vector<TallyRow> tally;
  std::optional<std::size_t> nodes;
  std::optional<std::size_t> edges;
  std::vector<RankRun> runs;
  std::vector<JobRecord> jobs;
};

Status read_status(Database& db) {
  constexpr std::size_t kRunsShown = 5;
  const Snapshot snapshot(db);
  Status status{db.path(),
                db.size(),
                remembered_seeds(db),
                read_tally(db),
                db.recall<std::size_t>("nodes"),
                db.recall<std::size_t>("edges"),
                {},
                latest_jobs(db)};
  for (std::size_t measure = 0; measure < kMeasureNames.size(); ++measure) {
    for (RankRun& run : latest_runs(db, static_cast<Measure>(measure), measure == 0 ? kRunsShown : 1))
      status.runs.push_back(std::move(run));
  }
  return status;
}

Json json_of(const Status& status) {
  const auto describe_run = [](const RankRun& run) {
    return Json{{"measure", run.measure},
                {"settings", run.settings.flags},
                {"damping", run.settings.damping},
                {"method", run.method},
                {"nodes", run.nodes},
                {"edges", run.edges},
                {"iterations", run.iterations},
                {"error_bound", run.error_bound},
                {"seconds", run.seconds},
                {"finished_at", format_timestamp(run.finished_at)}};
  };
  const auto describe_job = [](const JobRecord& job) {
    return Json{{"job", job.kind},
                {"started_at", format_timestamp(job.started_at)},
                {"seconds", job.took ? Json(std::chrono::duration<double>(*job.took).count()) : Json()},
                {"outcome", job.outcome},
                {"summary", job.summary}};
  };
  return {{"database", status.path},
          {"bytes", status.bytes},
          {"seeds", json_array(status.seeds, [](const Url& url) { return url.text(); })},
          {"urls", tally_json(status.tally)},
          {"nodes", status.nodes},
          {"edges", status.edges},
          {"rank_runs", json_array(status.runs, describe_run)},
          {"jobs", json_array(status.jobs, describe_job)}};
}

void print(Console& console, const Status& status) {
  Table counts{{"", ""}, {{"database", fmt::format("{} ({})", status.path, format_size(status.bytes))}}};
  if (!status.seeds.empty()) {
    const std::string others =
        status.seeds.size() > 1 ? fmt::format(" and {} more", format_count(status.seeds.size() - 1)) : "";
    counts.rows.push_back({"seeds", status.seeds.front().text() + others});
  }
  const Json totals = tally_json(status.tally);
  for (const std::string_view name :
       {state::kOk, state::kRedirect, state::kQueued, state::kFailed, state::kSkipped}) {
    const std::string reasons = name == state::kRedirect ? "" : describe_reasons(status.tally, name);
    counts.rows.push_back(
        {std::string(name == state::kOk ? "pages" : name),
         format_count(totals[name].get<std::size_t>()) + (reasons.empty() ? "" : " (" + reasons + ")")});
  }
  counts.rows.push_back({"graph", status.nodes ? counted(*status.nodes, "page") + ", " +
                                                     counted(status.edges.value_or(0), "link")
                                               : "not built: run `ragno index`"});
  console.print(counts);

  Table jobs{{"last job", "started", "outcome", ""}, {}};
  for (const JobRecord& job : status.jobs)
    jobs.rows.push_back({job.kind, format_timestamp(job.started_at), job.outcome, job.summary});
  Table runs{{"ranks", "finished", "method", ">iterations", ">error bound", "settings"}, {}};
  for (const RankRun& run : status.runs) {
    runs.rows.push_back({run.measure, format_timestamp(run.finished_at), run.method,
                         std::to_string(run.iterations),
                         run.error_bound ? fmt::format("{:.1e}", *run.error_bound) : "-",
                         run.settings.flags.empty() ? "defaults" : run.settings.flags});
  }
  for (const Table& table : {jobs, runs}) {
    if (table.rows.empty()) continue;
    console.print();
    console.print(table);
  }
}

class StatusCommand final : public Command {
 public:
  About about() const override {
    return {"status", "Show the counts and the last jobs", "ragno status --db docs.db"};
  }

  void run(Context& context) override {
    Database db(context.db);
    const Status status = read_status(db);
    context.console.json ? context.console.print_json(json_of(status)) : print(context.console, status);
    warn_if_stale(context.console, db);
  }
};

}  // namespace

std::unique_ptr<Command> make_status_command() { return std::make_unique<StatusCommand>(); }

}  // namespace ragno
