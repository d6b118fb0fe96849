#pragma once

#include <unordered_set>
#include <vector>

#include "crawler/extract/reading.hpp"
#include "crawler/store/content_store.hpp"
#include "crawler/store/frontier.hpp"
#include "crawler/store/territory.hpp"
#include "crawler/store/trap_watch.hpp"
#include "crawler/store/visit_log.hpp"

namespace ragno {

/// Writes down how a task ended, and offers the frontier what it leads to. Each call settles the task.
/// Callers hold a transaction, so a page, its links and their places in the queue commit together.
class Recorder {
 public:
  Recorder(Database& db, Territory& territory, Frontier& frontier, const RevisitOptions& revisit);

  /// Why the task is not to be fetched, if it is in a trap.
  Problem judge_trap(const Task& task) { return traps_.judge(task); }

  /// What readings are to be compressed with.
  const SharedCoder& coder() const { return contents_.coder(); }

  /// A 2xx answer, whatever its reading found.
  void record_reading(const Task& task, Visit visit, const Reading& reading);
  /// A whole answer that is not 2xx, or a 2xx one that was turned down.
  void record_answer(const Task& task, Visit visit, const Response& response);
  /// A failure that says nothing of the page: a stored version stays, and the next crawl tries again.
  void record_passing_failure(const Task& task, Visit visit, const Problem& problem);
  /// No request was made.
  void record_skip(const Task& task, const Problem& problem);

  /// Queues a sitemap or a feed, if the rules allow.
  std::optional<UrlId> offer_listing(const Url& url, const Lead& lead);

 private:
  void record_page(const Task& task, Visit& visit, const Reading& reading);
  void record_entries(const Task& task, const Visit& visit, const Reading& reading);
  void record_redirect(const Task& task, Visit& visit, const Url& target);
  void record_dead_end(const Task& task, const Visit& visit, const Problem& problem);
  void record_unchanged(const Task& task, const Visit& visit);
  void check_for_loop(const Task& task);
  void forget_links(const Task& task);

  Database& db_;
  Territory& territory_;
  Frontier& frontier_;
  VisitLog visits_;
  ContentStore contents_;
  LinkLog links_;
  TrapWatch traps_;
  std::unordered_set<UrlId> asked_again_;
};

}  // namespace ragno
