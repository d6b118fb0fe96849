#include <filesystem>
#include <fstream>
#include <random>

#include "search/snippet/needle.hpp"
#include "tests/support/small_site.hpp"

namespace ragno::test {
namespace {

using Suggestions = SmallSite;

Strings related(const std::string& file, std::string_view word) {
  Strings found;
  for (const auto& [text, relation] : Thesaurus({file}, {"xx"}).related_to(word))
    found.push_back(text + (relation == Relation::broader ? "^" : ""));
  return found;
}

TEST_F(Suggestions, SpellingComesFromTheCrawlsOwnWords) {
  given({{"/a", "lighthouse keeper caffè"}, {"/b", "keeper of the light"}, {"/c", "deeper"}});
  for (const auto& [typed, corrected] : {std::pair("lihgthouse", "lighthouse"),
                                         {"the ligthhose -zzzz", "the lighthouse -zzzz"},
                                         {"\"light geeper\" OR cafè", "\"light keeper\" OR caffè"}}) {
    EXPECT_EQ(answer(typed).did_you_mean, corrected);
  }
  EXPECT_EQ(answer("keepers").did_you_mean, std::nullopt);
  EXPECT_EQ(answer("xylophone").did_you_mean, std::nullopt);
}

TEST_F(Suggestions, CompletionsLeadToResults) {
  given({{"/a", "hash table"}, {"/b", "tax table"}, {"/c", "tax table, Tārā"}});
  EXPECT_THAT(Searcher(crawl.db).complete("TA", {}), ElementsAre("table", "tax", "tārā"));
  EXPECT_THAT(Searcher(crawl.db).complete("hash ta", {}), ElementsAre("hash table"));
}

TEST_F(Suggestions, SynonymsRankBelowTheWordItself) {
  given({{"/own", "a sofa " + filler("a")},
         {"/other", "two couches"},
         {"/long", "a chaise longue"},
         {"/d", "the automobile, a motor vehicle"}});
  const auto results =
      Searcher(crawl.db, {saved("sofa, couch, chaise longue\n")}).search("~sofas", {}).results;
  ASSERT_EQ(results.size(), 3U);
  EXPECT_EQ(results[0].url, site.url("/own"));
  expect_found({{"~cars", {"/d"}}, {"car", {}}});  // From the system's English thesaurus.
  Strings terms;
  for (const Related& term : answer("car").related) terms.push_back(term.text);
  EXPECT_THAT(terms, ElementsAre("automobile", "motor vehicle"));
}

TEST_F(Suggestions, AWordOnNoPageIsFoundByASynonymOfSeveralWords) {
  given({{"/leave", "Ask for annual leave early."}, {"/other", "Leave the annual report here."}});
  const auto results =
      Searcher(crawl.db, {saved("pto, annual leave\n")}).search("pto", {.match = Match::automatic}).results;
  ASSERT_EQ(results.size(), 1U);
  EXPECT_EQ(results[0].url, site.url("/leave"));
}

TEST(Thesaurus, ReadsAListHoweverItIsSaved) {
  for (const std::string& bytes :
       {std::string("# mine\nTV, telly, box\n"), std::string("\xEF\xBB\xBFtv;telly;box;;\r\n;;\r\n"),
        as_utf16("tv\ttelly\tbox\r\n"), std::string("\"tv\",\"telly\",\"box\""),
        std::string("tv => telly, box")}) {
    EXPECT_THAT(related(saved(bytes), "tv"), ElementsAre("telly", "box")) << bytes;
  }
  EXPECT_THAT(related(saved("tv => telly"), "telly"), IsEmpty());
  EXPECT_THAT(message_of<InputError>([] { related(saved("a, b\ntv telly\n"), "tv"); }),
              HasSubstr("line 2: expected synonyms"));
}

TEST(Thesaurus, ReadsMyThesWithAndWithoutItsIndex) {
  const std::string data = saved(
      "ISO8859-1\nbarca|1\n(s.f.)|nave\ncitt\xE0|1\n(s.f.)|urbe|localit\xE0 (generic term)|campagna "
      "(antonym)\n",
      ".dat");
  EXPECT_THAT(related(data, "barca"), ElementsAre("nave"));
  std::ofstream(std::filesystem::path(data).replace_extension(".idx"))
      << "ISO8859-1\n2\nbarca|10\ncitt\xE0|30\n";
  EXPECT_THAT(related(data, "Città"), ElementsAre("urbe", "località^"));
  EXPECT_THAT(related(data, "casa"), IsEmpty());
}

TEST(Thesaurus, ReadsWordNet) {
  const std::string folder = new_path();
  std::filesystem::create_directory(folder);
  std::ofstream(folder + "/index.noun")
      << "  1 licence\nboat n 1 0 1 0 00000000\npunt n 1 1 @ 1 0 00000040\n";
  std::ofstream(folder + "/data.noun") << "00000000 06 n 01 boat 0 000 | it floats\n00000040 06 n 02 punt 0 "
                                          "flat_boat 0 001 @ 00000000 n 0000 | poled\n";
  EXPECT_THAT(related(folder, "punt"), ElementsAre("flat boat", "boat^"));
}

TEST(Needle, IsFoundWhereAPlainSearchFindsIt) {
  std::mt19937 random(1);
  const auto random_text = [&](std::string_view letters, std::size_t length) {
    std::string text;
    while (text.size() < length) text += letters[random() % letters.size()];
    return text;
  };
  for (int i = 0; i < 5000; ++i) {
    const std::string text = random_text("abAB_\x7F\xC3 xyz", random() % 90);
    const std::string needle = random_text("ab_\xC3", 1 + (random() % 3));
    const std::size_t from = random() % 20;
    ASSERT_EQ(find_needle(text, needle, from), to_lower(text).find(needle, from));
  }
}

TEST_F(Suggestions, SnippetsFindWordsWithAccentsAndCapitals) {
  given({{"/a", "<p>" + filler("a", 90) + " l’ÉCOLE, МОСКВА and e-mail " + filler("b", 90)}});
  for (const auto& [query, written] :
       {std::pair("ecole", "ÉCOLE"), {"москва", "МОСКВА"}, {"email", "e-mail"}}) {
    const Snippet snippet = answer(query).results.at(0).snippet;
    EXPECT_EQ(snippet.text.substr(snippet.marks.at(0).start, snippet.marks.at(0).length), written);
  }
}

TEST_F(Suggestions, TheSnippetShowsTheQueryWordsTogether) {
  given({{"/a", "<nav>Menu</nav>A walrus. " + filler("x", 60) + "<p>" + filler("z") +
                    " Two Walruses met a greySeal. " + filler("y", 60)}});
  const Snippet snippet = answer("walrus seal").results.at(0).snippet;
  EXPECT_THAT(snippet.text,
              testing::AllOf(testing::StartsWith("…"), HasSubstr(" Two Walruses met a greySeal. "),
                             testing::EndsWith("…")));
  Strings marked;
  for (const auto& [start, length] : snippet.marks) marked.push_back(snippet.text.substr(start, length));
  EXPECT_THAT(marked, ElementsAre("Walruses", "Seal"));
}

}  // namespace
}  // namespace ragno::test
