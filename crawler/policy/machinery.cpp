#include "crawler/policy/machinery.hpp"

#include <algorithm>
#include <array>

#include <fmt/format.h>

#include "base/strings.hpp"

namespace ragno {
namespace {

constexpr std::string_view kEdit = "an edit link";
constexpr std::string_view kHistory = "a history or diff link";
constexpr std::string_view kLogin = "a login link";
constexpr std::string_view kSignOut = "a sign-out link";
constexpr std::string_view kPrint = "a print link";
constexpr std::string_view kReply = "a reply link";
constexpr std::string_view kLanguage = "a language switch";
constexpr std::string_view kRandom = "a random-page link";
constexpr std::string_view kAction = "an action, and no page";
constexpr std::string_view kTool = "a tool of the site's software";

/// `names` and `values` are lists in lower case. An empty `values` means any value.
struct ParameterRule {
  std::string_view software;
  std::string_view names;
  std::string_view values;
  std::string_view what;
};

constexpr std::string_view kVerbs = "action do act op cmd task mode";
constexpr auto kParameterRules = std::to_array<ParameterRule>({
    {"", kVerbs, "logout logoff signout sign_out log_out user.logout", kSignOut},
    {"", "logout signout", "", kSignOut},
    {"", kVerbs, "edit editor formedit delete rename upload", kEdit},
    {"", kVerbs, "diff revisions", kHistory},
    {"", kVerbs, "login signin lostpassword", kLogin},
    {"", "action do act op view format layout", "print printable", kPrint},
    {"", "print printable printer", "1 yes true", kPrint},
    {"", kVerbs, "reply quote", kReply},
    {"", "replytocom", "", kReply},
    {"", kVerbs, "random randompage", kRandom},
    {"", "setlang set_lang set_language setlocale set_locale switch_lang changelang uselang", "", kLanguage},
    {"", "add-to-cart add_to_cart add_to_wishlist", "", kAction},
    {"mediawiki", "action veaction", "edit submit", kEdit},
    {"mediawiki", "action", "history", kHistory},
    {"mediawiki", "oldid diff", "", kHistory},
    {"mediawiki", "action", "info raw purge watch unwatch credits render protect rollback", kAction},
    {"mediawiki", "redirect mobileaction useskin useformat returnto search", "", kAction},
    {"dokuwiki", "rev at", "", kHistory},
    {"dokuwiki", "do idx", "", kAction},
    {"wordpress", "s share like_comment unapproved preview", "", kAction},
    {"drupal", "destination", "", kLogin},
    {"joomla", "tmpl", "component", kPrint},
    {"joomla", "option", "com_mailto com_users com_search com_finder", kTool},
    {"gitea", "lang", "", kLanguage},
    {"cgit", "id id2 showmsg", "", kHistory},
    {"cgit", "s q", "", kAction},
    {"gitweb", "a", "commit commitdiff blobdiff history log shortlog patch patches blame", kHistory},
    {"gitweb", "a", "search snapshot blob_plain rss atom opml", kAction},
    {"moinmoin", "action", "", kAction},
    {"pmwiki", "action", "", kAction},
});

/// `parts` lists texts, any of which the lower-case path and query may contain.
struct PathRule {
  std::string_view software;
  std::string_view parts;
  std::string_view what;
};

constexpr auto kPathRules = std::to_array<PathRule>({
    {"", "/cdn-cgi/", "a service of Cloudflare"},
    {"", "/wp-login.php", kLogin},
    {"", "/wp-admin/ /xmlrpc.php /wp-json/", kTool},
    // phpBB names no generator.
    {"", "/ucp.php /posting.php /memberlist.php /mcp.php /viewonline.php", kTool},
    {"",
     "/i18n/setlang /set-language /set_language /setlang /switch-language /change-language /set-locale "
     "/change_locale",
     kLanguage},
    {"mediawiki",
     "special: speciale: spezial: spécial: especial: speciaal: specjalna: служебная: 特別: 特殊:",
     "a special page"},
    {"dokuwiki", "/lib/exe/detail.php /lib/exe/mediamanager.php /_detail/ /_export/", kTool},
    {"wordpress", "/trackback/ /embed/", kTool},
    {"drupal", "/user/register /user/password", kLogin},
    {"drupal", "/comment/reply/", kReply},
    {"drupal", "/node/add /revisions", kEdit},
    {"gitea", "/_edit/ /_new/ /_delete/ /_upload/", kEdit},
    {"cgit", "/commit/ /diff/ /log/ /patch/ /blame/ /refs/ /stats/ /atom/", kHistory},
    {"cgit", "/plain/ /snapshot/", kTool},
    {"gitea", "/commits/ /commit/ /blame/ /compare/", kHistory},
});

/// Whether `word` is one of the words of `list`, which are separated by spaces.
bool lists(std::string_view list, std::string_view word) {
  for (std::size_t at = list.find(word); at != kNotFound && !word.empty(); at = list.find(word, at + 1)) {
    if ((at == 0 || list[at - 1] == ' ') &&
        (at + word.size() == list.size() || list[at + word.size()] == ' '))
      return true;
  }
  return false;
}

std::optional<Machinery> by_parameter(const Url& url, std::string_view software) {
  for (const std::string_view parameter : split(url.query(), "?&;")) {
    const std::string lower = to_lower(parameter);
    const auto [name, value] = cut(lower, '=');
    if (name == "do" && value == "show") continue;
    for (const ParameterRule& rule : kParameterRules) {
      if ((!rule.software.empty() && rule.software != software) || !lists(rule.names, name)) continue;
      if (!rule.values.empty() && !lists(rule.values, value)) continue;
      const bool names_value = !rule.values.empty() || name == "do" || name == "action";
      return Machinery{url.origin() + "/*" +
                           std::string(names_value ? parameter : parameter.substr(0, name.size() + 1)) + '*',
                       rule.what};
    }
  }
  return std::nullopt;
}

std::optional<Machinery> by_path(const Url& url, std::string_view software) {
  const std::string text = to_lower(percent_decoded(software.empty() ? url.path() : url.path_and_query()));
  for (const PathRule& rule : kPathRules) {
    if (!rule.software.empty() && rule.software != software) continue;
    for (std::string_view parts = rule.parts; !parts.empty();) {
      const auto [part, rest] = cut(parts, ' ');
      const std::size_t at = text.find(part);
      // A part that does not end in a slash or a colon must end the path's segment.
      const bool is_whole =
          at != kNotFound && (contains("/:", part.back()) || at + part.size() == text.size() ||
                              contains("/?", text[at + part.size()]));
      if (is_whole && (part.front() == '/' || contains("/=", text[at - 1])))
        return Machinery{fmt::format("{}*{}*", url.origin(), part), rule.what};
      parts = rest;
    }
  }
  return std::nullopt;
}

/// A manual may have a page about logging out, so the path must be that of an account, or carry a return
/// address.
std::optional<Machinery> by_account_path(const Url& url, bool has_credentials) {
  const std::string_view path = trim(url.path(), "/");
  const std::string_view last = path.substr(path.rfind('/') + 1);
  const auto [stem, suffix] = cut(last, '.');
  const std::string name = to_lower(stem);
  const bool signs_out =
      lists("logout log-out log_out logoff signout sign-out sign_out abmelden deconnexion esci", name);
  if (!signs_out && !lists("login log-in signin sign-in sign_in", name)) return std::nullopt;
  const std::string_view folder = trim(path.substr(0, path.size() - last.size()), "/");
  const bool is_of_account =
      folder.empty() ||
      lists("account accounts user users auth admin session sessions member members sso oauth2",
            folder.substr(folder.rfind('/') + 1));
  const bool is_certain = !url.query().empty() || (is_of_account && !suffix.starts_with("htm"));
  if (!is_certain && !(signs_out && has_credentials)) return std::nullopt;
  return Machinery{url.origin() + std::string(url.path()) + '*', signs_out ? kSignOut : kLogin};
}

}  // namespace

std::string_view software_named_by(std::string_view generator) {
  for (const std::string_view name : {"mediawiki", "dokuwiki", "wordpress", "drupal", "joomla", "gitea",
                                      "cgit", "gitweb", "moinmoin", "pmwiki"}) {
    if (find_ignoring_case(generator, name) != kNotFound) return name;
  }
  return {};
}

std::optional<Machinery> machinery_of(const Url& url, std::string_view software, bool has_credentials) {
  auto found = by_path(url, software);
  if (!found) found = by_parameter(url, software);
  return found ? found : by_account_path(url, has_credentials);
}

bool is_sign_out_url(const Url& url, bool has_credentials) {
  const auto signs_out = [](const std::optional<Machinery>& found) {
    return found && found->what == kSignOut;
  };
  return signs_out(by_parameter(url, "")) || signs_out(by_account_path(url, has_credentials));
}

bool is_sign_out_link(std::string_view anchor, const Url& target, bool has_credentials) {
  const bool says_so =
      is_one_of(to_lower(anchor),
                {"log out", "logout", "log off", "sign out", "signout", "sign off", "abmelden", "ausloggen",
                 "déconnexion", "se déconnecter", "cerrar sesión", "esci", "disconnetti", "uitloggen"});
  return says_so && (has_credentials || !target.query().empty());
}

}  // namespace ragno
