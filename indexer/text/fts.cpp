#include "indexer/text/fts.hpp"

#include <exception>

#include <sqlite3.h>

#include "base/error.hpp"
#include "base/expects.hpp"
#include "indexer/text/tokens.hpp"

namespace ragno {
namespace {

using OnToken = int (*)(void* context, int flags, const char* token, int length, int start, int end);

// The text has already been analysed, on other threads. This only passes its terms to FTS5.
int tokenize(Fts5Tokenizer* /*self*/, void* context, int /*purpose*/, const char* text, int length,
             OnToken on_token) {
  int flags = 0;
  for (int start = 0, end = 0; end < length; ++end) {
    if (text[end] != ' ' && text[end] != kSamePosition) continue;
    if (const int status = on_token(context, flags, text + start, end - start, start, end);
        status != SQLITE_OK)
      return status;
    flags = text[end] == ' ' ? 0 : FTS5_TOKEN_COLOCATED;
    start = end + 1;
  }
  return SQLITE_OK;
}

struct Visit {
  const std::function<bool(const PostingsCursor&)>& visit;
  std::exception_ptr failure;  ///< An exception must not propagate through SQLite.
};

thread_local Visit* current_visit = nullptr;

// FTS5 gives positions only to an auxiliary function, so the visitor is called from one. Its SQL result is
// true when the visitor asks to stop.
void is_last_visit(const Fts5ExtensionApi* api, Fts5Context* match, sqlite3_context* result, int /*count*/,
                   sqlite3_value** /*values*/) {
  bool should_continue = false;
  try {
    should_continue = current_visit->visit(PostingsCursor(*api, *match));
  } catch (...) {
    current_visit->failure = std::current_exception();
  }
  sqlite3_result_int(result, should_continue ? 0 : 1);
}

fts5_api& api_of(Connection& connection) {
  fts5_api* api = nullptr;
  sqlite3_stmt* statement = nullptr;
  if (sqlite3_prepare_v2(connection.handle(), "SELECT fts5(?)", -1, &statement, nullptr) == SQLITE_OK) {
    sqlite3_bind_pointer(statement, 1, static_cast<void*>(&api), "fts5_api_ptr", nullptr);
    sqlite3_step(statement);
    sqlite3_finalize(statement);
  }
  if (api == nullptr) throw Error("this system's SQLite was built without FTS5, which Ragno needs");
  return *api;
}

}  // namespace

void register_text_index(Connection& connection) {
  fts5_tokenizer tokenizer{.xCreate =
                               [](void* user, const char**, int, Fts5Tokenizer** created) {
                                 // The tokenizer is stateless, but must not be null.
                                 *created = static_cast<Fts5Tokenizer*>(user);
                                 return SQLITE_OK;
                               },
                           .xDelete = [](Fts5Tokenizer*) {},
                           .xTokenize = tokenize};
  fts5_api& api = api_of(connection);
  connection.check(api.xCreateTokenizer(&api, "ragno", &api, &tokenizer, nullptr));
  connection.check(api.xCreateFunction(&api, "is_last_visit", nullptr, is_last_visit, nullptr));
}

UrlId PostingsCursor::node() const { return UrlId{api_.xRowid(&context_)}; }

void PostingsCursor::read_occurrences(std::size_t phrase, std::vector<Occurrence>& occurrences) const {
  occurrences.clear();
  Fts5PhraseIter reader;
  int field = -1;
  int position = 0;
  api_.xPhraseFirst(&context_, static_cast<int>(phrase), &reader, &field, &position);
  for (; field >= 0 && field < kFieldCount; api_.xPhraseNext(&context_, &reader, &field, &position))
    occurrences.push_back({static_cast<std::uint32_t>(field), static_cast<std::uint32_t>(position)});
}

void for_each_match(Connection& connection, std::string_view expression,
                    const std::function<bool(const PostingsCursor&)>& visit) {
  expects(current_visit == nullptr);
  Visit state{visit, nullptr};
  current_visit = &state;
  try {
    connection.exists("SELECT 1 FROM text_index(?) WHERE is_last_visit(text_index)", expression);
  } catch (...) {
    state.failure = std::current_exception();
  }
  current_visit = nullptr;
  if (state.failure) std::rethrow_exception(state.failure);
}

}  // namespace ragno
