#include "audit/page_checks.hpp"

#include <algorithm>
#include <set>
#include <utility>

#include "base/hash.hpp"
#include "base/units.hpp"
#include "reports/registry.hpp"
#include "schema/url_kind.hpp"

namespace ragno {
namespace {

constexpr int kMaxClicks = 4;

constexpr std::string_view kSitemapEntries = R"(
  SELECT map.text, page.text FROM sitemap_entry JOIN url AS map ON map.id = sitemap AND map.state = 'ok' JOIN url AS page ON page.id = target
  WHERE map.text NOT LIKE '%/' || ?)";

/// Returns why search engines should not be sent to a URL, or an empty string.
std::string objection_to_listing(const std::string& url, const Targets& targets) {
  const Destination end = targets.destination_of(url);
  if (end.is_loop) return "it redirects in a loop";
  if (end.target.state == Target::State::fails && end.target.problem.reason != reason::kRobots)
    return "it fails: " + end.target.problem.text();
  if (end.redirects > 0) return fmt::format("it redirects to {}", end.url);
  return end.target.is_noindex ? "it is marked noindex" : "";
}

/// Accepts a language, with an optional script and region, as search engines do. "UK" is the commonest wrong
/// region.
bool is_valid_hreflang(std::string_view given) {
  const std::string tag = to_lower(given);
  const auto parts = split(tag, "-");
  const auto has_letters = [](std::string_view part, std::size_t min, std::size_t max) {
    return part.size() >= min && part.size() <= max && std::ranges::all_of(part, is_alpha);
  };
  if (tag == "x-default") return true;
  if (parts.empty() || parts.size() > 3 || !has_letters(parts[0], 2, 3) ||
      is_one_of(parts[0], {"us", "gb", "jp", "cn", "cz", "dk", "gr"}))
    return false;
  return std::all_of(parts.begin() + 1, parts.end(), [&](std::string_view part) {
    return part != "uk" && (has_letters(part, 2, 2) || has_letters(part, 4, 4) || part == "419");
  });
}

class MetadataChecks {
 public:
  MetadataChecks(const Targets& targets, Findings& findings) : targets_(targets), findings_(findings) {}

  void count(const AuditedPage& page) {
    for (const Reference& it : page.content.references) {
      if (it.kind == Reference::Kind::hreflang)
        translations_.insert(pair_hash(page.source.url, targets_.destination_of(it.url).url));
    }
    if (!page.is_result) return;
    note_use(titles_[page.content.title], page.source.url);
    note_use(descriptions_[page.content.description], page.source.url);
  }

  void check(const AuditedPage& page) {
    if (page.is_result) {
      check_text("title", Severity::warning, page.content.title, titles_, page.source);
      check_text("description", Severity::note, page.content.description, descriptions_, page.source);
    }
    std::set<std::string_view> canonicals;
    for (const Reference& it : page.content.references) {
      if (it.kind == Reference::Kind::hreflang) check_translation(it, page.source);
      if (it.kind != Reference::Kind::canonical) continue;
      canonicals.insert(it.url);
      check_canonical(it, page);
    }
    if (canonicals.size() > 1)
      findings_.add({"canonical", Severity::warning, page.source.url, "it names several canonical URLs"},
                    page.source);
  }

 private:
  /// The pages that have one title or description.
  struct Use {
    std::string first_url;
    int pages = 0;
  };

  static std::uint64_t pair_hash(std::string_view from, std::string_view to) {
    return hash64(to, hash64(from));
  }

  static void note_use(Use& use, const std::string& url) {
    if (use.pages++ == 0 || url < use.first_url) use.first_url = url;
  }

  void check_text(std::string_view check, Severity severity, const std::string& text,
                  const StringMap<Use>& uses, const FaultSource& source) {
    if (text.empty())
      return findings_.add({check, severity, source.url, fmt::format("it has no {}", check)}, source);
    if (const Use& use = uses.at(text); use.pages > 1)
      findings_.add({check, severity, use.first_url,
                     fmt::format("{} have the {} “{}”", counted(use.pages, "page"), check, text)},
                    source);
  }

  void check_canonical(const Reference& tag, const AuditedPage& page) {
    const Destination end = targets_.destination_of(tag.url);
    std::string objection =
        end.url == page.source.url && end.redirects == 0 ? "" : objection_to_listing(tag.url, targets_);
    // A page that is still a result has not been merged, since the indexer has ignored its tag.
    if (objection.empty() && page.is_result && end.url != page.source.url && end.target.page)
      objection = "pages with different texts name it";
    if (!objection.empty())
      findings_.add({"canonical", Severity::warning, tag.url, "it is named as canonical, but " + objection,
                     end.target.is_external},
                    page.source);
  }

  void check_translation(const Reference& tag, const FaultSource& source) {
    const Destination end = targets_.destination_of(tag.url);
    std::string objection = objection_to_listing(tag.url, targets_);
    if (!is_valid_hreflang(tag.text)) objection = fmt::format("“{}” is no language tag", tag.text);
    if (objection.empty() && end.target.page && end.url != source.url && tag.text != "x-default" &&
        !translations_.contains(pair_hash(end.url, source.url)))
      objection = "it does not name the page in return";
    if (!objection.empty())
      findings_.add({"hreflang", Severity::warning, tag.url, "it is named as a translation, but " + objection,
                     end.target.is_external},
                    source, tag.text);
  }

  const Targets& targets_;
  Findings& findings_;
  StringMap<Use> titles_;
  StringMap<Use> descriptions_;
  std::set<std::uint64_t> translations_;
};

FaultSource source_of(Database& db, UrlId page) {
  return std::make_from_tuple<FaultSource>(
      db.row<std::string, double>(
            "SELECT text, (SELECT value FROM current_pagerank WHERE node = ?1) FROM url WHERE id = ?1", page)
          .value());
}

}  // namespace

void add_sitemap_entries(Database& db, Targets& targets) {
  for (auto [sitemap, url] : db.rows<std::string_view, std::string>(kSitemapEntries, kFolderListing))
    targets.add({.url = std::move(url)}, 0);
}

void check_metadata(const Inventory& inventory, const Targets& targets, Findings& findings) {
  MetadataChecks checks(targets, findings);
  inventory.for_each([&](const AuditedPage& page) { checks.count(page); });
  inventory.for_each([&](const AuditedPage& page) { checks.check(page); });
}

void check_structure(Database& db, const Targets& targets, Findings& findings) {
  for (auto [sitemap, url] : db.rows<std::string, std::string>(kSitemapEntries, kFolderListing)) {
    if (const std::string objection = objection_to_listing(url, targets); !objection.empty())
      findings.add({"sitemap", Severity::warning, url, "a sitemap lists it, but " + objection,
                    targets.destination_of(url).target.is_external},
                   {std::move(sitemap)});
  }
  const auto add_all = [&](std::string_view check, Severity severity, const Problems& problems) {
    for (const auto& [page, problem] : problems) {
      const FaultSource source = source_of(db, page);
      findings.add({check, severity, source.url, problem}, source);
    }
  };
  add_all("orphan", Severity::warning, orphans_report().find(db));
  add_all("depth", Severity::note,
          problems_from(db, fmt::format("SELECT id, 'it is ' || depth || ' clicks from the start' FROM node "
                                        "JOIN url USING (id) WHERE depth > {} AND NOT noindex",
                                        kMaxClicks)));
  add_all("lost-rank", Severity::note, dead_ends_report().find(db));
  add_all("lost-rank", Severity::note, problems_from(db, R"(
      SELECT id, 'it is marked noindex, and has more PageRank than the average page' FROM node JOIN current_pagerank ON current_pagerank.node = id
      WHERE noindex AND value * (SELECT count(*) FROM node) > 1)"));
}

}  // namespace ragno
