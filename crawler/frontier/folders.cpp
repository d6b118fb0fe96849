#include "crawler/frontier/folders.hpp"

#include <algorithm>

#include "base/error.hpp"
#include "schema/reasons.hpp"
#include "schema/transaction.hpp"
#include "schema/url_kind.hpp"

namespace ragno {
namespace {

constexpr std::string_view kUrlsUnder = "(SELECT id FROM url WHERE text >= ?1 AND text < ?1 || char(127))";

void forget_folder(Database& db, const std::string& base, bool keeps_pages) {
  db.run("DELETE FROM site_folder WHERE base_url = ?", base);
  const std::string listing = base + std::string(kFolderListing);
  db.run(fmt::format("DELETE FROM sitemap_entry WHERE sitemap IN {}", kUrlsUnder),
         keeps_pages ? listing : base);
  db.run(fmt::format("DELETE FROM frontier WHERE url IN {}", kUrlsUnder), keeps_pages ? listing : base);
  db.run("DELETE FROM visit WHERE url IN (SELECT id FROM url WHERE text = ? AND kind = 1)", listing);
  db.run("DELETE FROM url WHERE text = ? AND kind = 1", listing);
  if (!keeps_pages) {
    db.run(fmt::format("DELETE FROM seed WHERE url IN {}", kUrlsUnder), base);
    db.run(
        fmt::format(
            "UPDATE url SET state = 'skipped', reason = ?2, detail = '' WHERE state = 'failed' AND id IN {}",
            kUrlsUnder),
        base, reason::kOutOfScope);
  }
  db.run("UPDATE host SET robots_fetched_at = NULL WHERE origin = ?", origin_of(base));
}

}  // namespace

std::vector<SiteFolder> remembered_folders(Database& db) {
  std::vector<SiteFolder> folders;
  for (const auto [base, path] :
       db.rows<std::string, std::string>("SELECT base_url, path FROM site_folder")) {
    try {
      folders.emplace_back(path, Url::parse(base).value());
    } catch (const InputError& error) {
      throw Error("{}. Its pages stay as they were. Build it again, or name its new place with --base-url {}",
                  error.what(), base);
    }
  }
  return folders;
}

std::optional<Url> remembered_base_of(Database& db, const SiteFolder& folder) {
  return Url::parse(
      db.value<std::string>("SELECT base_url FROM site_folder WHERE path = ?", folder.path()).value_or(""));
}

void remember_folder(Database& db, const SiteFolder& folder) {
  WriteTransaction transaction(db);
  if (const auto old = remembered_base_of(db, folder); old && *old != folder.base())
    forget_folder(db, old->text(), false);
  db.run("REPLACE INTO site_folder VALUES (?, ?)", folder.base().text(), folder.path());
  transaction.commit();
}

std::vector<std::string> forget_folders_of(Database& db, const std::vector<Url>& seeds) {
  std::vector<std::string> forgotten;
  WriteTransaction transaction(db);
  for (const std::string& base : db.list<std::string>("SELECT base_url FROM site_folder")) {
    if (std::ranges::count(seeds, without_scheme(origin_of(base)), &Url::authority) == 0) continue;
    forgotten.push_back(
        db.value<std::string>("SELECT path FROM site_folder WHERE base_url = ?", base).value());
    forget_folder(db, base, true);
  }
  transaction.commit();
  return forgotten;
}

void make_folder_due(Database& db, const SiteFolder& folder) {
  db.run(fmt::format("UPDATE visit SET due_at = fetched_at WHERE url IN {}", kUrlsUnder),
         folder.base().text());
  db.run("UPDATE host SET robots_fetched_at = NULL WHERE origin = ?", folder.base().origin());
}

}  // namespace ragno
