// The table-valued function ragno_search(query, order, limit, offset, match, prefix).

#include <memory>

#include "api/service.hpp"
#include "extension/host_sqlite.hpp"
#include "schema/json_array.hpp"

SQLITE_EXTENSION_INIT1

namespace ragno {
namespace {

enum Column : std::uint8_t {
  kPosition,
  kPageUrl,
  kPageTitle,
  kScore,
  kSnippet,
  kPagerank,
  kLanguage,
  kTopic,
  kDuplicates,
  kSection,
  kSectionUrl,
  kSearchedFor,
  kQuery,
  kOrder,
  kLimit,
  kOffset,
  kMatch,
  kPrefix,
  kColumns
};

constexpr const char* kDeclaration =
    R"(CREATE TABLE x (position INTEGER, url TEXT, title TEXT, score REAL, snippet TEXT,
  pagerank REAL, language TEXT, topic TEXT, duplicates TEXT,
  section TEXT, section_url TEXT, searched_for TEXT,
  query HIDDEN, "order" HIDDEN, "limit" HIDDEN, "offset" HIDDEN, "match" HIDDEN, prefix HIDDEN))";

/// The virtual table. It searches through its own connection, and so sees only committed data.
struct Table : sqlite3_vtab {
  sqlite3* host = nullptr;
  std::optional<Service> service;
};

struct Cursor : sqlite3_vtab_cursor {
  std::vector<SearchResult> results;
  std::size_t at = 0;
  std::size_t offset = 0;
  std::string query;
  std::optional<std::string> searched_for;
};

std::string_view text_of(sqlite3_value* value) {
  const auto* text = reinterpret_cast<const char*>(sqlite3_value_text(value));
  return {text == nullptr ? "" : text, static_cast<std::size_t>(sqlite3_value_bytes(value))};
}

void set_argument(SearchOptions& options, int column, sqlite3_value* value) {
  constexpr std::array<std::string_view, 5> kNames{"order", "limit", "offset", "match", "prefix"};
  if (sqlite3_value_type(value) == SQLITE_NULL) return;
  // As in SQL's own LIMIT and OFFSET, a negative count means no limit or no offset.
  const bool is_count = column == kLimit || column == kOffset;
  set_search_parameter(options, kNames.at(column - kOrder),
                       is_count ? std::to_string(std::max<sqlite3_int64>(sqlite3_value_int64(value), 0))
                                : std::string(text_of(value)));
}

/// Implements xBestIndex. Each bit of idxNum marks one argument that the query gives.
int best_index(sqlite3_vtab* /*table*/, sqlite3_index_info* info) {
  int given = 0;
  for (int column = kQuery; column < kColumns; ++column) {
    for (int i = 0; i < info->nConstraint; ++i) {
      const auto& constraint = info->aConstraint[i];
      if (constraint.iColumn != column || constraint.op != SQLITE_INDEX_CONSTRAINT_EQ) continue;
      if (constraint.usable == 0) return SQLITE_CONSTRAINT;
      info->aConstraintUsage[i] = {++given, 1};
      info->idxNum |= 1 << (column - kQuery);
      break;
    }
  }
  info->estimatedCost = 1000;
  info->estimatedRows = 10;
  return SQLITE_OK;
}

void search(Table& table, Cursor& cursor, int plan, sqlite3_value** arguments) {
  if ((plan & 1) == 0) throw InputError("give a query, as in ragno_search('hash table')");
  SearchOptions options{.suggestions = false};
  for (int column = kQuery; column < kColumns; ++column) {
    if ((plan & (1 << (column - kQuery))) == 0) continue;
    sqlite3_value* value = *arguments++;
    if (column == kQuery) {
      cursor.query = text_of(value);
    } else {
      set_argument(options, column, value);
    }
  }
  if (!table.service) {
    const char* file = sqlite3_db_filename(table.host, "main");
    if (file == nullptr || *file == '\0') throw InputError("open a crawl's database first");
    table.service.emplace(ServiceOptions{.db = file});
  }
  table.service->close_if_stale();
  SearchAnswer answer = table.service->search({cursor.query, options});
  cursor.results = std::move(answer.results);
  cursor.searched_for = std::move(answer.searched_for);
  cursor.at = 0;
  cursor.offset = options.offset;
}

int filter(sqlite3_vtab_cursor* cursor, int plan, const char* /*name*/, int /*count*/,
           sqlite3_value** arguments) {
  try {
    search(*static_cast<Table*>(cursor->pVtab), *static_cast<Cursor*>(cursor), plan, arguments);
    return SQLITE_OK;
  } catch (const std::exception& error) {
    sqlite3_free(std::exchange(cursor->pVtab->zErrMsg, sqlite3_mprintf("ragno_search: %s", error.what())));
    return SQLITE_ERROR;
  }
}

int read_column(sqlite3_vtab_cursor* base, sqlite3_context* out, int column) {
  const auto& cursor = *static_cast<Cursor*>(base);
  const SearchResult& result = cursor.results[cursor.at];
  const auto position = static_cast<sqlite3_int64>(cursor.offset) + static_cast<sqlite3_int64>(cursor.at) + 1;
  const auto set_text = [out](const std::string& text) {
    sqlite3_result_text64(out, text.data(), text.size(), SQLITE_TRANSIENT, SQLITE_UTF8);
  };
  if (column == kPosition) sqlite3_result_int64(out, position);
  if (column == kPageUrl) set_text(result.url);
  if (column == kPageTitle) set_text(result.title);
  if (column == kScore) sqlite3_result_double(out, result.score);
  if (column == kSnippet) set_text(result.snippet.text);
  if (column == kPagerank && result.pagerank) sqlite3_result_double(out, *result.pagerank);
  if (column == kLanguage && !result.language.empty()) set_text(result.language);
  if (column == kTopic && result.topic) set_text(result.topic->label);
  if (column == kDuplicates) set_text(to_json_array(result.duplicates));
  if (column == kSection && result.section) set_text(result.section->title);
  if (column == kSectionUrl && result.section) set_text(result.section->url);
  if (column == kSearchedFor && cursor.searched_for) set_text(*cursor.searched_for);
  if (column == kQuery) set_text(cursor.query);
  return SQLITE_OK;
}

// Without xCreate the table is eponymous: it exists on every connection under the module's name.
constexpr sqlite3_module kModule{
    .xConnect =
        [](sqlite3* host, void*, int, const char* const*, sqlite3_vtab** created, char**) {
          const int status = sqlite3_declare_vtab(host, kDeclaration);
          if (status == SQLITE_OK) *created = new Table{{}, host};
          return status;
        },
    .xBestIndex = best_index,
    .xDisconnect =
        [](sqlite3_vtab* table) {
          delete static_cast<Table*>(table);
          return SQLITE_OK;
        },
    .xOpen =
        [](sqlite3_vtab*, sqlite3_vtab_cursor** created) {
          *created = new Cursor{};
          return SQLITE_OK;
        },
    .xClose =
        [](sqlite3_vtab_cursor* cursor) {
          delete static_cast<Cursor*>(cursor);
          return SQLITE_OK;
        },
    .xFilter = filter,
    .xNext =
        [](sqlite3_vtab_cursor* cursor) {
          ++static_cast<Cursor*>(cursor)->at;
          return SQLITE_OK;
        },
    .xEof =
        [](sqlite3_vtab_cursor* base) {
          const auto* cursor = static_cast<Cursor*>(base);
          return cursor->at < cursor->results.size() ? 0 : 1;
        },
    .xColumn = read_column,
    .xRowid =
        [](sqlite3_vtab_cursor* cursor, sqlite3_int64* row) {
          *row = static_cast<sqlite3_int64>(static_cast<Cursor*>(cursor)->at);
          return SQLITE_OK;
        }};

}  // namespace
}  // namespace ragno

extern "C" [[gnu::visibility("default")]] int sqlite3_extension_init(sqlite3* host, char** /*error*/,
                                                                     const sqlite3_api_routines* api) {
  SQLITE_EXTENSION_INIT2(api)
  return sqlite3_create_module(host, "ragno_search", &ragno::kModule, nullptr);
}
