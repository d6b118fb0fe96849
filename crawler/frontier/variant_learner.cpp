#include "crawler/frontier/variant_learner.hpp"

#include <algorithm>

#include "base/text_sketch.hpp"
#include "crawler/policy/machinery.hpp"
#include "schema/json_array.hpp"

namespace ragno {
namespace {

constexpr int kUselessBeforeCut = 12;
constexpr std::string_view kCopies = "gives only copies of other pages";
constexpr std::size_t kMaxShapesTracked = 100'000;

bool is_plain_word(std::string_view text) {
  return !text.empty() && text.size() <= 24 &&
         std::ranges::all_of(text, [](char c) { return is_alpha(c) || c == '_' || c == '-'; });
}

/// Returns why a response gave nothing to search, or an empty view if it did or may yet.
std::string_view why_useless(const FetchTask& task, int http_status, const ParseResult& parsed) {
  if (http_status == 401 || http_status == 403) return "is refused to visitors";
  if (!parsed.redirect.empty()) return "only redirects to known pages";
  if (parsed.problem) return {};
  if (parsed.noindex) return "gives only noindex pages";
  return !parsed.canonical.empty() && parsed.canonical != task.url.text() ? kCopies : "";
}

}  // namespace

VariantLearner::VariantLearner(Database& db, const Scope& scope) : db_(db), scope_(scope) {
  for (auto [pattern, why] :
       db.rows<std::string, std::string>("SELECT pattern, cut FROM url_shape WHERE cut NOTNULL"))
    cuts_.emplace(std::move(pattern), std::move(why));
}

std::vector<VariantLearner::Shape> VariantLearner::shapes_of(const Url& url) {
  std::vector<Shape> shapes;
  const std::string page = url.origin() + std::string(url.path());
  const auto parameters = split(url.query(), "?&");
  for (const std::string_view parameter : parameters) {
    const auto [name, value] = cut(parameter, '=');
    if (is_one_of(to_lower(name),
                  {"page", "paged", "p", "pg", "start", "offset", "from", "after", "cursor", "skip"}))
      return {};
    Shape& shape = shapes.emplace_back(
        Shape{fmt::format("{}/*{}={}*", url.origin(), name, is_plain_word(value) ? value : ""), page,
              is_plain_word(value)});
    for (const std::string_view other : parameters) {
      if (other.data() != parameter.data())
        shape.base.append(shape.base.size() == page.size() ? "?" : "&").append(other);
    }
  }
  const std::string_view path = url.path().substr(0, url.path().find_last_not_of('/') + 1);
  const std::string_view last = path.substr(path.rfind('/') + 1);
  if (const std::string_view space = cut(last, ':').first; space != last && is_plain_word(space)) {
    shapes.push_back({fmt::format("{}*/{}:*", url.origin(), space), {}, true});
  } else if (parameters.empty() && is_plain_word(last) && path.size() > last.size() + 1) {
    shapes.push_back({fmt::format("{}/*/{}", url.origin(), url.path().substr(path.size() - last.size())),
                      page.substr(0, page.rfind(last))});
  }
  return shapes;
}

Problem VariantLearner::judge(const Url& url) const {
  if (cuts_.empty()) return {};
  std::vector<Shape> shapes = shapes_of(url);
  shapes.push_back({url.text()});
  for (const Shape& shape : shapes) {
    const auto found = cuts_.find(shape.pattern);
    if (found != cuts_.end() && !scope_.allows_trap(url, shape.pattern))
      return Problem(reason::kTrap, shape.pattern + ' ' + found->second);
  }
  return {};
}

bool VariantLearner::is_known(const std::string& url) {
  return db_.exists(
      "SELECT 1 FROM url WHERE text IN (?1, rtrim(?1, '/')) AND kind = 0 AND state IN ('ok', 'queued')", url);
}

bool VariantLearner::has_same_text(const std::string& url, const ParseResult& parsed) {
  const auto stored = db_.row<std::string, std::string>(
      R"(SELECT sketch, title FROM url CROSS JOIN visit ON visit.url = url.id
                                                           CROSS JOIN content ON content.id = visit.content
                                                           WHERE text = ? AND kind = 0)",
      url);
  return stored && !parsed.note && std::get<1>(*stored) == parsed.title &&
         sketch_similarity(std::get<0>(*stored), parsed.sketch) == 1;
}

void VariantLearner::observe(const FetchTask& task, int http_status, const ParseResult& parsed) {
  const std::string_view why = why_useless(task, http_status, parsed);
  if (why.empty() && parsed.problem) return;
  const std::string& successor = parsed.redirect.empty() ? parsed.canonical : parsed.redirect;
  for (const Shape& shape : shapes_of(task.url)) {
    if (useless_.size() >= kMaxShapesTracked)
      std::erase_if(useless_, [](const auto& entry) { return entry.second < 2; });
    int& useless = useless_[shape.pattern];
    if (useless < 0) continue;
    // A URL is useful if it leads to a page that the crawl does not know yet. It may be useful too if the URL
    // without this part is unknown, since it is then no variant of a known page.
    const bool is_closed = !why.empty() && parsed.redirect.empty() && (parsed.noindex || parsed.problem);
    const bool is_useless = !why.empty() && (is_closed ? shape.is_word || is_known(shape.base)
                                                       : is_known(shape.base) && is_known(successor) &&
                                                             successor != task.url.text() + '/');
    const bool is_copy = why.empty() && contains(shape.pattern, '=') && has_same_text(shape.base, parsed);
    useless = is_useless || is_copy ? useless + 1 : -1;
    if (useless == kUselessBeforeCut) add_cut(shape.pattern, std::string(is_copy ? kCopies : why));
  }
}

void VariantLearner::note_sign_out_links(const ParseResult& parsed) {
  constexpr std::size_t kMaxAnchorsBytes = 60;
  for (const Link& link : parsed.links) {
    if (link.anchors.size() > kMaxAnchorsBytes ||
        (!scope_.options().has_credentials && !contains(link.target, '?')))
      continue;
    const auto target = Url::parse(link.target);
    const auto signs_out = [&](const std::string& anchor) {
      return is_sign_out_link(anchor, *target, scope_.options().has_credentials);
    };
    if (target && std::ranges::any_of(parse_json_strings(link.anchors), signs_out))
      add_cut(link.target, "is a sign-out link");
  }
}

void VariantLearner::add_cut(const std::string& pattern, std::string why) {
  if (cuts_.contains(pattern)) return;
  db_.run("INSERT INTO url_shape (pattern, cut) VALUES (?1, ?2) ON CONFLICT (pattern) DO UPDATE SET cut = ?2",
          pattern, why);
  cuts_.emplace(pattern, std::move(why));
}

}  // namespace ragno
