#include "crawler/extract/abridgement.hpp"

#include <random>

#include <fmt/format.h>
#include <gmock/gmock.h>

#include "crawler/extract/gumbo_tree.hpp"

namespace ragno::test {
namespace {

void serialise(const GumboNode& node, std::string& out) {
  if (node.type != GUMBO_NODE_ELEMENT && node.type != GUMBO_NODE_TEMPLATE) {
    out += fmt::format("{}[{}]", static_cast<int>(node.type), node.v.text.text);
    return;
  }
  const GumboElement& element = node.v.element;
  out +=
      fmt::format("<{}:{}", static_cast<int>(element.tag_namespace), gumbo_normalized_tagname(element.tag));
  for (const GumboAttribute* it : attributes_of(element)) out += fmt::format(" {}=[{}]", it->name, it->value);
  for (const GumboNode* child : children_of(element)) serialise(*child, out);
  out += '>';
}

std::string tree_of(std::string_view html, GumboTree::Input input) {
  std::string out;
  serialise(GumboTree(html, input).root(), out);
  return out;
}

void expect_same_tree(const std::string& html) {
  EXPECT_EQ(tree_of(html, GumboTree::Input::abridged), tree_of(html, GumboTree::Input::whole))
      << html.substr(0, 2000);
}

TEST(Abridgement, ShortensTextAndAttributes) {
  const std::string html = R"(<p class="first of many" id="it's">It's a long day, and "so" on.</p>)";
  EXPECT_EQ(Abridgement(html).html(), "<p \U000F0000>\U000F0001</p>");
  expect_same_tree(html);
}

TEST(Abridgement, PreservesWhatAffectsParsing) {
  for (
      const char* html :
      {R"(<table><input type="hidden"><input type="submit"></table>)",
       R"(<math><annotation-xml encoding="text/html"><p>inner words</p></annotation-xml></math>)",
       R"(<p><b class="the same">1<b class="the same">2<b class="the same">3<b class="the same">4<p>again)",
       R"(<a href="?q=" class="after an equals sign">words</a><a b=c="two words" d= e="two more">)",
       R"(<a title="a > sign and more" href='also > here, and "this" too' id="third">words)",
       "<!-- a > sign, then the end --><p>words<!-- <b>once more --!><p>words",
       "<pre>\n\nline one\r\nline two\x01 and\xC2\x85 more\xEF\xBF\xBE words</pre>",
       "<p>fish &amp chips &notanentity; &#65;bcdefgh &lt;tags&gt; everywhere",
       "<p>its own \U000F0000 private character</p>", "<p>spelt &#xF0000; or &#983041; as a number</p>",
       R"(<body class="a" id="b"><body id="c" lang="en"><a href="1" href="2" id="3">x</a>)",
       R"(<a href=first <b href="second" id="b"><i <b <b class="glued"><!-- <a id="--"> --><br id="x"/><br id="y" />)",
       R"(<svg><font color="red">out</font></svg><textarea><a href="text"></textarea><a href="?q=">"words")",
       "<head>   words that end the head", "<table>  words that move out<tr><td>words that stay"}) {
    expect_same_tree(html);
  }
}

TEST(Abridgement, SurvivesRunningOutOfPlaceholders) {
  std::string html;
  for (int i = 0; i < 70'000; ++i) html += fmt::format("<br id=\"n{0:05}\">w{0:05}", i);
  EXPECT_TRUE(tree_of(html, GumboTree::Input::abridged) == tree_of(html, GumboTree::Input::whole));
}

TEST(Abridgement, GivesTheSameTreeForRandomTagSoup) {
  const std::vector<std::string_view> pieces{"<p>",
                                             "</p>",
                                             "<b",
                                             "<a",
                                             "</a>",
                                             "</b>",
                                             "<font",
                                             "<div",
                                             "</div>",
                                             ">",
                                             ">",
                                             ">",
                                             "/>",
                                             "<",
                                             "</",
                                             " href=\"",
                                             " class=\"",
                                             " id='",
                                             " x=",
                                             "=",
                                             "\"",
                                             "\"",
                                             "\"",
                                             "'",
                                             " ",
                                             "\n",
                                             "\r",
                                             "\t",
                                             "some words",
                                             "some words",
                                             "longword",
                                             "a/b/c.html",
                                             "città è",
                                             "新幹線です",
                                             "\u00A0",
                                             "\U0001F600",
                                             "&",
                                             "&amp;",
                                             "&not",
                                             "&#",
                                             "65",
                                             ";",
                                             "<!--",
                                             "-->",
                                             "--",
                                             "-",
                                             "!",
                                             "]]>",
                                             "<?",
                                             "<script>",
                                             "</script>",
                                             "<style>",
                                             "</style>",
                                             "<title>",
                                             "</title>",
                                             "<textarea>",
                                             "</textarea>",
                                             "<table>",
                                             "<td>",
                                             "</table>",
                                             "<pre>",
                                             "<select>",
                                             "<li>",
                                             "<a href=\"x\">",
                                             "<b id=\"=\" class=\"it's\">",
                                             "<body id=\"b\"",
                                             "<svg>"};
  std::mt19937 random(1);  // NOLINT(cert-msc32-c,cert-msc51-cpp)
  int shortened = 0;
  for (int round = 0; round < 20'000 && !HasFailure(); ++round) {
    std::string html;
    for (auto count = random() % 40; count > 0; --count) html += pieces[random() % pieces.size()];
    shortened += Abridgement(html).html() != html ? 1 : 0;
    expect_same_tree(html);
  }
  EXPECT_GT(shortened, 5000);
}

}  // namespace
}  // namespace ragno::test
