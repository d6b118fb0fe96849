#pragma once

// A shard keeps a copy of each link that leads into it from another, under a URL whose reason is "other
// shard". Its anchor texts and its reports then need no other database. Callers hold a transaction.

#include <map>

#include "cluster/crawl/letters.hpp"
#include "crawler/store/frontier.hpp"
#include "crawler/store/link_log.hpp"
#include "crawler/store/territory.hpp"
#include "schema/shard.hpp"

namespace ragno {

class Referrals {
 public:
  Referrals(Database& db, Shard shard, Territory& territory, Frontier& frontier)
      : db_(db), shard_(shard), territory_(territory), frontier_(frontier), links_(db) {}

  /// What each shard has yet to be told of this page. It is taken as told.
  std::map<std::uint32_t, Referral> news_of(UrlId page);

  void store(const Referral& referral);

 private:
  std::map<std::uint32_t, Referral> referrals_of(UrlId page);

  Database& db_;
  Shard shard_;
  Territory& territory_;
  Frontier& frontier_;
  LinkLog links_;
};

}  // namespace ragno
