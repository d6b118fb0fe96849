#include "indexer/fts.hpp"

#include <vector>

#include <sqlite3.h>

#include "base/error.hpp"
#include "base/handle.hpp"
#include "indexer/analyzer.hpp"

namespace ragno {
namespace {

using OnToken = int (*)(void* context, int flags, const char* token, int length, int start, int end);

// The analysis has been done already, on other threads: this only hands its terms over.
int tokenize(Fts5Tokenizer* /*self*/, void* context, int /*purpose*/, const char* text, int length,
             OnToken on_token) {
  int flags = 0;
  for (int start = 0, end = 0; end < length; ++end) {
    if (text[end] != ' ' && text[end] != Terms::kAlternative) continue;
    if (const int status = on_token(context, flags, text + start, end - start, start, end);
        status != SQLITE_OK)
      return status;
    flags = text[end] == ' ' ? 0 : FTS5_TOKEN_COLOCATED;
    start = end + 1;
  }
  return SQLITE_OK;
}

void phrase_counts(const Fts5ExtensionApi* api, Fts5Context* match, sqlite3_context* result, int /*count*/,
                   sqlite3_value** /*values*/) {
  std::vector<PerField<std::uint32_t>> counts(api->xPhraseCount(match));
  for (std::size_t phrase = 0; phrase < counts.size(); ++phrase) {
    Fts5PhraseIter hits;
    int field = -1;
    int position = 0;
    api->xPhraseFirst(match, static_cast<int>(phrase), &hits, &field, &position);
    for (; field >= 0 && field < kFieldCount; api->xPhraseNext(match, &hits, &field, &position))
      ++counts[phrase][field];
  }
  sqlite3_result_blob64(result, counts.data(), counts.size() * sizeof counts[0], SQLITE_TRANSIENT);
}

fts5_api& api_of(Connection& connection) {
  fts5_api* api = nullptr;
  sqlite3_stmt* statement = nullptr;
  sqlite3_prepare_v2(connection.handle(), "SELECT fts5(?)", -1, &statement, nullptr);
  const Handle<sqlite3_stmt, sqlite3_finalize> owner(statement);
  if (statement != nullptr) {
    sqlite3_bind_pointer(statement, 1, static_cast<void*>(&api), "fts5_api_ptr", nullptr);
    sqlite3_step(statement);
  }
  if (api == nullptr) throw Error("this system's SQLite was built without FTS5, which Ragno needs");
  return *api;
}

}  // namespace

void register_text_index(Connection& connection) {
  fts5_tokenizer tokenizer{
      .xCreate =
          [](void* user, const char**, int, Fts5Tokenizer** made) {
            *made = static_cast<Fts5Tokenizer*>(user);  // It has no state, but must not be null.
            return SQLITE_OK;
          },
      .xDelete = [](Fts5Tokenizer*) {},
      .xTokenize = tokenize};
  fts5_api& api = api_of(connection);
  connection.check(api.xCreateTokenizer(&api, "ragno", &api, &tokenizer, nullptr));
  connection.check(api.xCreateFunction(&api, "phrase_counts", nullptr, phrase_counts, nullptr));
}

}  // namespace ragno
