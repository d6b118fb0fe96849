#pragma once

// The crawl remembers each folder that it has been given, like a seed.

#include <optional>
#include <string>
#include <vector>

#include "crawler/fetch/site_folder.hpp"
#include "schema/database.hpp"

namespace ragno {

/// Returns the folders that the crawl reads. Throws Error if one is gone, so that its pages are not dropped.
std::vector<SiteFolder> remembered_folders(Database& db);

/// Returns where the crawl has last published this folder, if it has.
std::optional<Url> remembered_base_of(Database& db, const SiteFolder& folder);

/// Makes the crawl read a folder from now on. If it had another base URL, its pages there leave the crawl.
void remember_folder(Database& db, const SiteFolder& folder);

/// Makes the crawl fetch the hosts of these URLs over the network again. Returns the folders that stood for
/// them.
std::vector<std::string> forget_folders_of(Database& db, const std::vector<Url>& seeds);

/// Makes all of a folder's URLs due, since a file that has not changed costs nearly nothing to check.
/// REQUIRES: a write transaction is open.
void make_folder_due(Database& db, const SiteFolder& folder);

}  // namespace ragno
