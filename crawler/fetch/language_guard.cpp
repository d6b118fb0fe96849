#include "crawler/fetch/language_guard.hpp"

#include "base/url_normalisation.hpp"
#include "crawler/limits.hpp"

namespace ragno {
namespace {

constexpr std::size_t kMaxRememberedRedirects = 100'000;

std::uint64_t redirect_key(const Url& url) { return hash64(normalised_url(url.bare()).text()); }

/// Splits at punctuation and at the capitals of camel case, and returns the words in lower case.
std::vector<std::string> identifier_words(std::string_view text) {
  std::string spaced;
  for (std::size_t i = 0; i < text.size(); ++i) {
    if (i > 0 && is_upper(text[i]) && is_alpha(text[i - 1]) && !is_upper(text[i - 1])) spaced += ' ';
    spaced += is_alnum(text[i]) ? to_lower(text[i]) : ' ';
  }
  const auto words = split(spaced);
  return {words.begin(), words.end()};
}

bool holds_language(const Cookie& cookie) {
  // Joomla names its cookie by a hash, so only a value such as "it-IT" shows what it is.
  const std::string_view value = cookie.value;
  if (value.size() == 5 && std::ranges::all_of(value.substr(0, 2), is_lower) && contains("-_", value[2]) &&
      is_upper(value[3]) && is_upper(value[4]))
    return true;

  const auto is_language_word = [](std::string_view word) {
    return word.ends_with("language") || word.ends_with("locale") || word.ends_with("lang") ||
           word.starts_with("i18n") ||
           is_one_of(word, {"languages", "langcode", "langid", "lng", "hl", "l10n", "culture", "googtrans",
                            "langue", "lingua", "idioma", "sprache"});
  };
  const auto is_session_word = [](std::string_view word) {
    return word.starts_with("sess") || is_one_of(word, {"sid", "auth", "token", "csrf", "xsrf", "login"});
  };
  const std::vector<std::string> words = identifier_words(cookie.name);
  return std::ranges::any_of(words, is_language_word) && std::ranges::none_of(words, is_session_word);
}

/// Whether the URL has the cookie's language as a word, as "/it/" and "?hl=it" do for "it_IT".
bool url_names_language(const Url& url, const Cookie& cookie) {
  const std::vector<std::string> language = identifier_words(cookie.value);
  return !language.empty() && std::ranges::count(identifier_words(url.path_and_query()), language[0]) > 0;
}

}  // namespace

LanguageGuard::LanguageGuard(const std::vector<Url>& seeds) {
  for (const Url& seed : seeds) seeds_.insert(redirect_key(seed));
}

void LanguageGuard::on_redirect(const Url& from, const Url& to) {
  if (redirects_.size() >= kMaxRememberedRedirects) {
    redirects_.clear();
    redirect_targets_.clear();
  }
  const std::uint64_t source = redirect_key(from);
  const std::uint64_t target = redirect_key(to);
  redirects_[source] = target;
  redirect_targets_.insert(target);
  if (seeds_.contains(source)) seeds_.insert(target);
}

bool LanguageGuard::is_in_redirect_loop(std::uint64_t url) const {
  auto next = redirects_.find(url);
  for (int hops = 0; hops < limits::kMaxRedirects && next != redirects_.end(); ++hops) {
    if (next->second == url) return true;
    next = redirects_.find(next->second);
  }
  return false;
}

bool LanguageGuard::accepts(const Cookie& cookie, const Url& url, bool is_redirect,
                            const CookieJar& jar) const {
  if (!holds_language(cookie)) return true;
  const std::uint64_t key = redirect_key(url);
  if (seeds_.contains(key)) return true;
  if (is_redirect) return is_in_redirect_loop(key);
  // A gate may also be a page, to which visitors without the cookie are sent, and which sets the default.
  return redirect_targets_.contains(key) && !jar.sends(url, cookie.name) && !url_names_language(url, cookie);
}

}  // namespace ragno
