#include "crawler/store/trap_watch.hpp"

#include "crawler/limits.hpp"
#include "crawler/policy/url_shape.hpp"

namespace ragno {

FamilyId family_named(Database& db, std::string_view pattern) {
  const auto id = db.value<FamilyId>("SELECT id FROM family WHERE pattern = ?", pattern);
  return id ? *id : db.insert<FamilyId>("INSERT INTO family (pattern) VALUES (?)", pattern);
}

Problem TrapWatch::judge(const Task& task) {
  if (task.lead.depth == 0 || task.held) return {};
  if (repeats_segments(task.url) && !scope_.allows_trap(task.url, family_of(task.url))) {
    return Problem(reason::kTrap, family_of(task.url) + " repeats a path segment");
  }
  if (!task.lead.is_suspect()) return {};
  const auto pattern = db_.value<std::string>("SELECT pattern FROM family WHERE id = ? AND barren >= ?",
                                              task.lead.family, limits::kBarrenPages);
  if (!pattern || scope_.allows_trap(task.url, *pattern)) return {};
  return Problem(reason::kTrap, *pattern + " brings no new content");
}

void TrapWatch::observe(const Task& task, std::span<const std::uint32_t> words, Lead& onward) {
  const bool is_news = novelty_.brings_news(task.url, words);
  if (task.lead.is_suspect()) {
    db_.run("UPDATE family SET barren = iif(?, 0, barren + 1) WHERE id = ?", is_news, task.lead.family);
  }
  if (is_news || task.held) return;
  onward.family = family_named(db_, family_of(task.url));
  // Filters multiply so fast that one barren view is grounds for suspicion.
  onward.barren_run = task.lead.barren_run + (combines_filters(task.url) ? 2 : 1);
  // Well before a cut, look deep instead of wide: there may be real pages under many levels of bare lists.
  const bool is_in_doubt = db_.exists("SELECT 1 FROM family WHERE id = ? AND barren >= ?", task.lead.family,
                                      limits::kBarrenPages / 3);
  if (is_in_doubt) onward.importance = Lead::kSeed * onward.barren_run;
}

}  // namespace ragno
