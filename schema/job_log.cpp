#include "schema/job_log.hpp"

#include "base/error.hpp"
#include "base/interrupt.hpp"
#include "schema/transaction.hpp"

namespace ragno {
namespace {

enum class JobId : std::int64_t {};

JobId begin_job(Database& db, std::string_view kind) {
  WriteTransaction transaction(db);
  const auto job = db.insert<JobId>("INSERT INTO job (kind, started_at) VALUES (?, ?)", kind, now());
  transaction.commit();
  return job;
}

void end_job(Database& db, JobId job, std::string_view outcome, std::string_view summary) {
  WriteTransaction transaction(db);
  db.run("UPDATE job SET took = ? - started_at, outcome = ?, summary = ? WHERE id = ?", now(), outcome,
         summary, job);
  transaction.commit();
}

/// What stopped the job may stop this write too, and it is the first failure that the user must see.
void end_job_if_possible(Database& db, JobId job, std::string_view outcome, std::string_view summary) {
  try {
    end_job(db, job, outcome, summary);
  } catch (const std::exception&) {  // NOLINT(bugprone-empty-catch)
  }
}

}  // namespace

void run_job(Database& db, std::string_view kind, const std::function<std::string()>& work) {
  const auto lock = FileLock::acquire(db.path(), kind);
  if (!lock)
    throw Error("another {} is running on {}. Wait for it to end, or use another --db", kind, db.path());
  const JobId job = begin_job(db, kind);
  try {
    end_job(db, job, "done", work());
  } catch (const Interrupted&) {
    end_job_if_possible(db, job, "interrupted", "");
    throw;
  } catch (const std::exception& error) {
    end_job_if_possible(db, job, "failed", error.what());
    throw;
  }
}

std::vector<JobRecord> latest_jobs(Database& db) {
  std::vector<JobRecord> jobs;
  for (auto row : db.rows<std::string, Timestamp, std::optional<Duration>, std::string, std::string>(
           R"(SELECT kind, started_at, took, outcome, summary FROM job
              WHERE id IN (SELECT max(id) FROM job GROUP BY kind) ORDER BY id)")) {
    jobs.push_back(std::make_from_tuple<JobRecord>(std::move(row)));
  }
  return jobs;
}

}  // namespace ragno
