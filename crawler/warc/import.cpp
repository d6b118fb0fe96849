#include "crawler/warc/import.hpp"

#include "base/error.hpp"
#include "base/interrupt.hpp"
#include "base/url_normalisation.hpp"
#include "crawler/extract/worker.hpp"
#include "crawler/limits.hpp"
#include "crawler/store/crawl_store.hpp"
#include "crawler/store/no_peers.hpp"
#include "crawler/warc/payload_log.hpp"

namespace ragno {
namespace {

constexpr std::string_view kTarget = "WARC-Target-URI";

Problem truncated_in_archive() { return Problem(reason::kIncomplete, "the archive holds only its start"); }

class Importer {
 public:
  Importer(Database& db, std::size_t max_size) : db_(db), max_size_(max_size) {}

  // An archiver may write a request before or after its response, so the loop reads one record ahead.
  ImportResult run(const std::string& path) {
    WarcReader reader(path, max_size_ + limits::kMaxHeaderBytes);
    std::optional<WarcRecord> before;
    std::optional<WarcRecord> current = reader.next();
    while (current) {
      std::optional<WarcRecord> after;
      std::exception_ptr read_error;
      try {
        after = reader.next();
      } catch (const InputError&) {
        read_error = std::current_exception();
      }
      store_.batch.open();
      const bool is_stored =
          !is_non_get_request(before, *current) && !is_non_get_request(after, *current) && store(*current);
      ++(is_stored ? result_.imported : result_.skipped);
      if (store_.batch.is_due() || !after) store_.commit();
      if (read_error) std::rethrow_exception(read_error);
      throw_if_interrupted();
      before = std::exchange(current, std::move(after));
    }
    return result_;
  }

 private:
  static bool is_non_get_request(const std::optional<WarcRecord>& request, const WarcRecord& response) {
    const auto refers_to = [](const WarcRecord& one, const WarcRecord& other) {
      const std::string_view partner = one.fields.get("WARC-Concurrent-To");
      return !partner.empty() && partner == other.fields.get("WARC-Record-ID");
    };
    return request && request->type() == "request" && !request->block.starts_with("GET ") &&
           (refers_to(*request, response) || refers_to(response, *request));
  }

  std::optional<Response> response_in(const WarcRecord& record) {
    const std::string type = record.type();
    if (!is_one_of(type, {"response", "resource", "revisit"})) return std::nullopt;
    auto response = type == "resource" ? Response{200, record.fields.only({"Content-Type"}), record.block}
                                       : parse_http_response(record.block);
    if (!response || !response->is_success()) return response;
    // The first segment of a segmented record counts as truncated too.
    bool is_truncated = !record.fields.only({"WARC-Truncated", "WARC-Segment-Number"}).lines().empty();
    // A revisit record stands for an earlier record's body. It may be marked as truncated only because it has
    // no body of its own.
    if (type == "revisit") {
      auto payload = payloads_.find(record);
      if (!payload) return std::nullopt;
      response->body = std::move(payload->body);
      is_truncated = payload->is_truncated;
    }
    if (is_truncated) response->problem = truncated_in_archive();
    return response;
  }

  /// A record never replaces a newer one, and a part of a page never replaces a whole one.
  bool has_better_version(UrlId url, Timestamp time, bool is_truncated) {
    return db_.exists(R"(SELECT 1 FROM visit JOIN url ON url.id = visit.url WHERE url.id = ?
                         AND (fetched_at / 1000 > ? / 1000 OR (? AND state = 'ok' AND reason != ?)))",
                      url, time, is_truncated, reason::kIncomplete);
  }

  void store_page(const WarcRecord& record, const FetchTask& task, Visit visit, Response response) {
    const bool is_truncated = static_cast<bool>(response.problem);
    ParseResult parsed =
        worker_.parse({task.url.text(), std::move(response.headers), std::move(response.body), max_size_},
                      *store_.recorder.coder());
    if (is_truncated) {  // Without validators, the next crawl asks for the whole body.
      parsed.note = response.problem;
      visit.headers = meaningful_headers(visit.headers);
      visit.due_at_once = true;
    }
    store_.recorder.record_parsed(task, std::move(visit), parsed);
    if (!parsed.problem && record.type() != "revisit") payloads_.add_stored(record, task.url, is_truncated);
  }

  bool store(const WarcRecord& record) {
    const auto url = record.url_in(kTarget);
    if (!url || url->path() == "/robots.txt" || url->text().size() > limits::kMaxUrlLength) return false;
    auto response = response_in(record);
    if (!response || response->status == 304 || response->status == 206) return false;

    const Url address = is_rendered(response->headers) ? routed_url(*url) : normalised_url(*url);
    const FetchTask task{store_.frontier.mention(address.text()), address};
    Visit visit{parse_timestamp(record.fields.get("WARC-Date")).value_or(now()), response->status,
                response->headers};
    const bool is_truncated = response->problem == truncated_in_archive();
    const bool has_body = response->is_success() && !record.is_too_large;
    if (has_better_version(task.id, visit.time, is_truncated)) {
      if (has_body && record.type() != "revisit")
        payloads_.add_unstored(record, address, {std::move(response->body), is_truncated});
      return false;
    }
    db_.run("INSERT OR IGNORE INTO imported_url VALUES (?)", task.id);

    if (record.is_too_large) response->problem = Problem(reason::kTooLarge, "over " + format_size(max_size_));
    if (has_body) {
      store_page(record, task, std::move(visit), std::move(*response));
    } else if (response->is_transient_failure()) {
      store_.recorder.record_transient_failure(task, std::move(visit), response->failure());
    } else {
      store_.recorder.record_response(task, std::move(visit), *response);
    }
    return true;
  }

  Database& db_;
  std::size_t max_size_;
  PayloadLog payloads_{db_};
  NoPeers no_peers_{db_};
  CrawlStore store_{db_, {}, no_peers_};
  Worker worker_;
  ImportResult result_;
};

}  // namespace

ImportResult import_warc(Database& db, const std::string& path, std::size_t max_size) {
  return Importer(db, max_size).run(path);
}

}  // namespace ragno
