#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "encoder/encoder.hpp"
#include "indexer/vectors/chunking.hpp"
#include "schema/database.hpp"
#include "schema/ids.hpp"

namespace ragno {

/// The model whose vectors a database holds.
struct StoredModel {
  ModelChoice choice;
  std::string identity;
};

/// Returns std::nullopt if the crawl is not embedded.
std::optional<StoredModel> stored_model(Database& db);

/// Records the model by which the crawl is embedded, and drops the vectors of any other.
void store_model(Database& db, const StoredModel& model);

void drop_embeddings(Database& db);

/// Returns a number that differs after each change of the vectors, and from one database to another.
std::optional<std::uint64_t> vectors_version(Database& db);

// The functions below open no transaction. REQUIRES: a write transaction is open in those that write.

std::vector<EmbeddedPassage> stored_passages(Database& db, UrlId node);
std::string stored_vector(Database& db, UrlId node, std::size_t passage);

/// Replaces all that is stored of a page. `vectors` are quantised, and `basis` is unset if more are to come.
void store_vectors(Database& db, UrlId node, std::optional<std::uint64_t> basis,
                   std::span<const EmbeddedPassage> passages, std::span<const std::string> vectors);
void delete_vectors(Database& db, UrlId node);
/// Changes `vectors_version`, so that searches load the vectors again.
void note_new_vectors(Database& db);

}  // namespace ragno
