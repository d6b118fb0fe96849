#pragma once

#include <string>
#include <vector>

#include "cli/command.hpp"
#include "cli/stages/seed_flags.hpp"
#include "cluster/crawl/options.hpp"
#include "crawler/crawl.hpp"
#include "schema/held_loss.hpp"

namespace ragno {

/// The crawl stage of `crawl` and `run`: its flags, its progress line and its summary.
class CrawlJob {
 public:
  void declare(OptionList& options);
  /// Declares the cluster flags. Only `crawl` has them, because ragno-cluster-rank runs a shard's later
  /// stages.
  void declare_cluster(OptionList& options);
  CrawlOptions& options() { return options_; }
  SeedFlags& seeds() { return seeds_; }

  /// Has the pages of a first crawl indexed and ranked while it runs.
  void take_checkpoints() { takes_checkpoints_ = true; }

  /// Opens the database. A missing one is created only if there is a seed to put in it.
  Database open(const Context& context);

  /// Returns the summary for `--json`. Throws Error, with the cause, if the crawl holds no page at all.
  Json run(Context& context, Database& db);
  /// Throws Error if the last `run` kept a host's pages from being lost. The caller does its other work
  /// first.
  void fail_if_loss_was_held() const;

 private:
  void declare_scope(OptionList& options);
  void declare_owner_options(OptionList& options);
  void declare_rendering(OptionList& options);
  void declare_limits(OptionList& options);
  void declare_requests(OptionList& options);

  void review_seeds(Console& console, Database& db);

  SeedFlags seeds_;
  CrawlOptions options_;
  bool takes_checkpoints_ = false;
  std::vector<HeldLoss> held_losses_;
  std::optional<Shard> shard_;
  BrokerOptions broker_;
};

}  // namespace ragno
