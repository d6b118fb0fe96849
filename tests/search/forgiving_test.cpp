#include <random>

#include "search/query/batch_file.hpp"
#include "tests/support/files.hpp"
#include "tests/support/small_site.hpp"

namespace ragno::test {
namespace {

struct Forgiving : SmallSite {
  Forgiving() {
    Pages pages{{"/soup", "Every order of soup comes with a free ice cream."},
                {"/repair", "We repair the dishwasher in your kitchen."},
                {"/pack", "Run <code>pack -z</code> to shrink it. Error: could not open the archive."},
                {"/wolves", "A pack of wolves shelters from the wind."},
                {"/model", "The KX-T4410DN prints forty sheets."},
                {"/form", "Fill in the form."},
                {"/slip", "We recieve letters."},
                {"/de", "<html lang=de>Die Müllabfuhr kommt am Montag, und die Spülmaschine läuft."}};
    for (const std::string name : {"a", "b", "c", "d", "e"})
      pages["/farm/" + name] = "The farm will receive guests. " + filler(name, 8);
    given(pages);
  }
  SearchAnswer ask(std::string_view query, SearchOptions options = {}) {
    options.match = Match::automatic;
    return answer(query, options);
  }
  std::string first(std::string_view query, const SearchOptions& options = {}) {
    const SearchAnswer found = ask(query, options);
    return found.results.empty() ? "nothing" : crawl.shortened(found.results[0].url);
  }
};

TEST_F(Forgiving, FindsWhatVisitorsMean) {
  for (const auto& [query, path] : std::initializer_list<std::pair<const char*, const char*>>{
           {"how do I get my dishwasher repaired?", "/repair"},
           {"dishwsaher", "/repair"},
           {"dish washer", "/repair"},
           {"icecream", "/soup"},
           {"t4410", "/model"},
           {"4410dn", "/model"},
           {"Muellabfuhr", "/de"},
           {"maschine", "/de"},
           {"form", "/form"},
           {"pack -z", "/pack"},
           {"Error: could not open \"/home/ann/My Files/x.zip\" (code 13)", "/pack"},
           {"zyxwvuts qponmlk", "nothing"},
           {"the zyxwvuts", "nothing"}}) {
    EXPECT_EQ(first(query), path) << query;
  }
  EXPECT_EQ(first("repair dishw", {.is_prefix = true}), "/repair");
}

TEST_F(Forgiving, SaysWhatItSearchedAndCanBeOverruled) {
  EXPECT_EQ(ask("reapir Kitchen lang:en").searched_for, "repair Kitchen lang:en");
  EXPECT_EQ(ask("dish washer").searched_for, "dishwasher");
  EXPECT_EQ(ask("form").searched_for, std::nullopt);
  EXPECT_EQ(ask("recieve").searched_for, "receive");
  EXPECT_EQ(ask("recieve").total, 6U);
  EXPECT_EQ(ask("recieve", {.is_verbatim = true}).total, 1U);
}

TEST_F(Forgiving, SyntaxStaysStrict) {
  EXPECT_EQ(ask("pack -wolves").total, 1U);
  EXPECT_EQ(first("\"soup kitchen\""), "nothing");
  EXPECT_EQ(first("soup AND kitchen"), "nothing");
  EXPECT_EQ(ask("\"ice cream\" kitchen").total, 1U);
}

TEST_F(Forgiving, AnyTextGetsAnAnswerWhosePartsAddUp) {
  const auto parts = split(
      "farm|the|-|-z|\"|(|)|OR|NOT|NEAR|title:|url:a|*|~|reapir|Error:|/a/b|t44|ice|cream|é|x_y.z| | | | ",
      "|");
  std::mt19937 random(7);
  Service service({crawl.db.path()});
  for (int round = 0; round < 1500; ++round) {
    std::string query;
    for (auto words = 1 + (random() % 9); words > 0; --words) query += parts[random() % parts.size()];
    const SearchOptions options{.match = Match::automatic,
                                .is_prefix = round % 2 == 0,
                                .facets = true,
                                .more_sections = 2,
                                .explain = true};
    for (const SearchResult& result : service.search({query, options}).results) {
      double sum = 0;
      for (const ScorePart& part : result.explanation) sum += part.value;
      ASSERT_NEAR(sum, result.score, 1e-4) << query;
    }
  }
}

TEST_F(Forgiving, FacetsCountWhatTheirFiltersLeave) {
  const SearchAnswer all = ask("farm form", {.facets = true});
  ASSERT_THAT(all.facets, testing::Contains(testing::FieldsAre("folder", "farm", 5)));
  EXPECT_EQ(ask("farm form", {.filters = {{Query::Kind::folder, "farm"}}}).total, 5U);
}

using Facets = SmallSite;

TEST_F(Facets, TellAFolderFromOneWhoseNameStartsAlike) {
  given({{"/docs/a", "kettle " + filler("a")},
         {"/docs-old/a", "kettle " + filler("b")},
         {"/docs/api/a", "kettle " + filler("c")}});
  crawl.db.run("DELETE FROM page_layout WHERE folder = ''");  // Every page is then in a folder.
  EXPECT_THAT(answer("kettle", {.facets = true}).facets,
              testing::IsSupersetOf(
                  {testing::FieldsAre("folder", "docs", 2), testing::FieldsAre("folder", "docs-old", 1)}));
}

using Sections = SmallSite;

TEST_F(Sections, AResultLeadsToTheSectionThatAnswersAndNeverToTheContents) {
  std::string page = "<h1>Kettles</h1><ul><li><a href=#scale>Descaling the kettle</a></ul>";
  for (int i = 0; i < 8; ++i)
    page += fmt::format("<h2 id=p{}>{}</h2><p>{}", i, filler(std::to_string(i), 2),
                        filler(std::to_string(i), 900));
  page +=
      "<h2 id=scale>Descaling the kettle</h2><p>Use white vinegar.<h2>Café, ready</h2><p>Pour the crème and "
      "more vinegar.<dl><dt id=k.boil>k.boil(water)<dd>Heats it.</dl>";
  given({{"/long", page}});
  const auto section_of = [&](std::string_view query) {
    return crawl.shortened(answer(query).results.at(0).section.value_or(Section{"", "top"}).url);
  };
  EXPECT_EQ(section_of("descaling kettle"), "/long#scale");
  EXPECT_EQ(section_of("k.boil"), "/long#k.boil");
  EXPECT_EQ(section_of("creme"), "/long#:~:text=Caf%C3%A9%2C%20ready");
  EXPECT_EQ(section_of("kettles"), "top");
  EXPECT_EQ(answer("descaling").results.at(0).snippet.text, "Descaling the kettle Use white vinegar.");
  EXPECT_EQ(answer("creme").results.at(0).snippet.marks.size(), 1U);
  EXPECT_EQ(answer("vinegar", {.more_sections = 3}).results.at(0).more_sections.size(), 1U);
}

TEST(BatchFile, IsReadHoweverItIsSaved) {
  for (const std::string& bytes : Strings{
           "1\ta, b\n2\t\"c d\"\n",
           "\xEF\xBB\xBFid\tquery\tnote\r\n1\ta, b\tx\r\n\r\n2\t\"\"\"c d\"\"\"\tx\r\n",
           "query,id\n\"a, b\",1\n\"\"\"c d\"\"\",2\n,\n", as_utf16("sep=;\n1;a, b\n2;\"\"\"c\nd\"\"\"")}) {
    Strings rows;
    for (const BatchQuery& query : read_batch_file(saved(bytes))) rows.push_back(query.id + '=' + query.text);
    EXPECT_THAT(rows, ElementsAre("1=a, b", "2=\"c d\"")) << bytes;
  }
}

}  // namespace
}  // namespace ragno::test
