#include <random>
#include <regex>

#include "markdown/excerpt.hpp"
#include "tests/cli/cli.hpp"

namespace ragno::test {
namespace {

using testing::Not;

struct Markdown : Cli {
  /// Crawls one page, and returns its Markdown with the site's origin shortened to "SITE".
  std::string markdown_of(const std::string& body, Strings flags = {}) {
    site.set("/", reply("<meta charset=utf-8>" + body));
    db = new_path(".db");
    flags.insert(flags.begin(), {"run", site.url(), "--render", "never", "--max-depth", "0"});
    EXPECT_EQ(ragno(flags).status, 0);
    return markdown_at("/");
  }

  std::string markdown_at(std::string_view path) const {
    const Outcome outcome = ragno({"page", site.url(path), "--markdown"});
    EXPECT_EQ(outcome.status, 0) << outcome.err;
    return std::regex_replace(outcome.out, std::regex(site.url("")), "SITE");
  }

  static std::string parsed_back(const std::string& markdown) {
    const Outcome outcome = run({"node", SCRIPTS "/to_html.mjs", saved(markdown)});
    EXPECT_EQ(outcome.status, 0) << outcome.err;
    return outcome.out;
  }

  MockSite site;
};

TEST_F(Markdown, KeepsInlineStructure) {
  EXPECT_EQ(
      markdown_of("<h1>Tea <a class=headerlink href=#t>¶</a></h1><p>Use<b> soft </b><i>water</i>, "
                  "<code>a`b</code> and\n<a href='/x (1)#top'>a <em>pot</em></a>.<br>10<sup>3</sup> "
                  "<del>cups</del> of snake_case<p><img src=pot.png alt='A pot'><img src=dot.gif alt=''>"
                  "<p><a href=mailto:tea@example.org>Write</a> or <a href=javascript:go()>click</a>"),
      "# Tea\n\nUse **soft** *water*, ``a`b`` and [a *pot*](SITE/x%20(1)#top).  \n"
      "10^3 ~~cups~~ of snake_case\n\n![A pot](SITE/pot.png)\n\n"
      "[Write](mailto:tea@example.org) or click\n");
}

TEST_F(Markdown, NestsListsQuotesAndCode) {
  EXPECT_EQ(
      markdown_of("<h1>Steps</h1><ol start=9><li>Boil<ul><li>Slowly<li></ul><li><p>Pour"
                  "<pre><code class=language-sh>pour ```\n\n  --all</code></pre><li>Wait</ol>"
                  "<blockquote><p>One<p>Two</blockquote><hr><dl><dt>Leaf<dd><p>Green<p>Or black</dl>"),
      "# Steps\n\n9. Boil\n   - Slowly\n10. Pour\n\n    ````sh\n    pour ```\n\n      --all\n    ````\n\n"
      "11. Wait\n\n> One\n>\n> Two\n\n---\n\n- **Leaf**\n\n  Green\n\n  Or black\n");
}

TEST_F(Markdown, GivesSectionsInAListNoBullets) {
  EXPECT_EQ(markdown_of("<ul><li><h1>One</h1><p>Text<li><h2>Two</h2><ul><li>Item</ul></ul>"),
            "# One\n\nText\n\n## Two\n\n- Item\n");
}

TEST_F(Markdown, TellsDataTablesFromLayout) {
  EXPECT_EQ(
      markdown_of("<table><tr><td><h1>Sizes</h1><td><table><tr><th>Pot<th colspan=2>Time"
                  "<tr><td rowspan=2>Small<td>3<td><code>a|b</code><tr><td><p>4<p>5<td>c</table></table>"),
      "# Sizes\n\n| Pot | Time |  |\n| --- | --- | --- |\n| Small | 3 | `a\\|b` |\n|  | 4 5 | c |\n");
}

TEST_F(Markdown, LeavesOutWhatSearchDoes) {
  const std::string body =
      "<title>Tea</title><nav><a href=/>Menu</a></nav><main><div id=own><p>Kept <span data-nosnippet>secret "
      "</span>text<p style=display:none>Hidden<p class=ad>Advert</div><p>Aside</main><footer>Footer</footer>";
  EXPECT_EQ(markdown_of(body), "# Tea\n\nKept text\n\nAdvert\n\nAside\n");
  EXPECT_EQ(markdown_of(body, {"--content", "#own", "--drop", ".ad"}), "# Tea\n\nKept text\n");
}

TEST_F(Markdown, LeavesOutLearntBoilerplateButKeepsTableHeaders) {
  Strings paths;
  for (int i = 0; i < 20; ++i) {
    paths.push_back(fmt::format("/{}", i));
    site.set(paths.back(),
             reply(fmt::format("<title>Blend {0} | Tea Shop</title><p>Subscribe to our newsletter today<p>{1}"
                               "<h2>Prices</h2><table><tr><th>Weight<th>Price<tr><td>w{0}<td>p{0}</table>",
                               filler(paths.back(), 2), filler(paths.back() + "text"))));
  }
  site.set("/", page(links(paths)));
  ASSERT_EQ(ragno({"run", site.url()}).status, 0);
  const std::string text = markdown_at("/3");
  EXPECT_THAT(text, testing::StartsWith("# Blend " + std::string(trim(filler("/3", 2))) + "\n"));
  EXPECT_THAT(text, Not(HasSubstr("newsletter")));
  EXPECT_THAT(text, HasSubstr("## Prices\n\n| Weight | Price |"));
}

TEST_F(Markdown, ReadsBackAsTheSameText) {
  const Strings pieces{"*",    "**",        "_",    "`",      "```",     "[",    "]",
                       "(x)",  "!",         "##",   "-",      "+",       "1.",   "&gt;",
                       "~~",   "|",         "\\",   "=",      ":",       " ",    " ",
                       "a",    "b c",       "é",    "“",      "<b>",     "</b>", "<i>",
                       "</i>", "<s>",       "</s>", "<code>", "</code>", "<br>", "<a href=/l)>",
                       "</a>", "&lt;x&gt;", "&lt;", "---"};
  const Strings frames{"p", "h2", "li", "blockquote", "dt", "pre"};
  std::mt19937 random(1);
  std::string body;
  for (int i = 0; i < 2000; ++i) {
    const std::string& frame = frames[random() % frames.size()];
    // An <object> keeps the formatting that is left open from spreading.
    body += "<object><" + frame + ">";
    for (int piece = 0; piece < 8; ++piece) body += pieces[random() % pieces.size()];
    body += "</" + frame + "></object>¤";
  }
  const auto text_of = [](const std::string& html) {
    return std::regex_replace(
        html,
        std::regex(R"(</?(p|h\d|[uo]l|li|blockquote|dt|pre|object|b|i|s|a|br|code|em|strong)\b[^>]*>|\s)"),
        "");
  };
  const std::string expected = text_of("<h1>T</h1>" + body);
  const std::string actual = text_of(parsed_back(markdown_of("<h1>T</h1>" + body)));
  const auto expected_blocks = split(expected, "\xA4");
  const auto actual_blocks = split(actual, "\xA4");
  ASSERT_EQ(actual_blocks.size(), expected_blocks.size());
  for (std::size_t i = 0; i < actual_blocks.size(); ++i) EXPECT_EQ(actual_blocks[i], expected_blocks[i]);
}

TEST_F(Markdown, HasNoControlCodes) {
  EXPECT_EQ(markdown_of("<h1>A&#27;[2J</h1><pre class='language-a`b'>x&#27;[31m\ty\u202Ez</pre>"),
            "# A \\[2J\n\n```\nx[31m\tyz\n```\n");
}

TEST_F(Markdown, BoundsTheIndentationOfDeepPages) {
  std::string body = "<h1>Deep</h1>";
  for (int i = 0; i < 2000; ++i) body += "<blockquote>text";
  EXPECT_LT(markdown_of(body).size(), 60 * 2000);
}

TEST_F(Markdown, GivesTheSectionThatAFragmentNames) {
  markdown_of(
      "<h1>Tea</h1><section id=caffè><h2>One</h2><h3>Inner</h3><p>Text</section><h2>Two</h2>"
      "<dl><dt id=a>A<dt>Alias<dd><dl><dt id=b>B<dd>Of b<dt>C<dd>Of c</dl><dt>D<dd>Of d</dl>");
  EXPECT_EQ(markdown_at("/#caff%C3%A8"), "## One\n\n### Inner\n\nText\n");
  EXPECT_EQ(markdown_at("/#b"), "- **B**\n\n  Of b\n");
  EXPECT_THAT(markdown_at("/#a"), testing::EndsWith("Of c\n"));
  EXPECT_THAT(ragno({"page", site.url("/#none"), "--markdown"}).err, HasSubstr("no section 'none'"));
  EXPECT_EQ(json({"page", site.url("/#b"), "--markdown"})["markdown"], "- **B**\n\n  Of b\n");
}

TEST_F(Markdown, ComesFromOtherDocumentsAndThroughRedirects) {
  site.set("/", page(links({"/old", "/paper.pdf", "/gone"})));
  site.set("/old", redirect("/notes.txt"));
  site.set("/notes.txt", plain("Notes\n\n# no <b>heading\nat all"));
  site.set("/paper.pdf", reply(pdf("", "Oolong"), "Content-Type: application/pdf"));
  ASSERT_EQ(ragno({"crawl", site.url()}).status, 0);
  EXPECT_EQ(markdown_at("/old"), "Notes\n\n\\# no \\<b>heading at all\n");
  EXPECT_EQ(markdown_at("/paper.pdf#page=1"), "## Page 1\n\nOolong\n");
  expect_refusal({"page", site.url("/gone"), "--markdown"}, 1, "holds no content");
  expect_refusal({"page", site.url("/never"), "--markdown"}, 1, "never seen");
}

TEST_F(Markdown, ComesFromRenderedRoutes) {
  site.set("/", reply("<body><script>onhashchange = onload = () => document.body.innerHTML = location.hash ? "
                      "'<h1>Green</h1><p>" +
                      filler("g") +
                      "<h2 id=heat>Heat</h2><p>Not boiling' : "
                      "'<h1>Home</h1><p>" +
                      filler("h") + "<a href=#/green>green tea</a>'</script>"));
  ASSERT_EQ(ragno({"run", site.url(), "--render", "always"}).status, 0);
  EXPECT_THAT(markdown_at("/"), HasSubstr("[green tea](SITE/#/green)"));
  EXPECT_THAT(markdown_at("/#/green"), testing::StartsWith("# Green\n"));
  EXPECT_EQ(markdown_at("/#/green#heat"), "## Heat\n\nNot boiling\n");
}

TEST(Excerpt, PartsTextWithoutBreaksBetweenCharacters) {
  MarkdownPage page;
  for (int i = 0; i < 20; ++i) page.text += "茶";
  EXPECT_EQ(first_part_of(page, {0, page.text.size()}, 20).end, 18);
}

}  // namespace
}  // namespace ragno::test
