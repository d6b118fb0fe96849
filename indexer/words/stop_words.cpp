#include "indexer/words/stop_words.hpp"

#include <array>

#include "base/strings.hpp"
#include "indexer/words/stemmer.hpp"

namespace ragno {
namespace {

constexpr auto kLists = std::to_array<std::pair<std::string_view, std::string_view>>({
    {"en",
     "a an the this that these those some any each every either neither both all other another such no "
     "i me my we us our you your he him his she her it its they them their who whom whose which what "
     "am is are was were be been being have has had having do does did doing "
     "can could may might must shall should will would "
     "of in on at to for from by with without about into onto over under between among through during "
     "before after above below against within upon up out off as than per via "
     "and or but nor so if then else because while although though whether when where why how "
     "not also too very only just more most much many there here thus however etc"},
    {"it",
     "il lo la i gli le un uno una di a da in con su per tra fra del dello della dei degli delle al allo "
     "alla ai "
     "agli alle dal dalla dai nel nella nei nelle sul sulla e ed o ma se che chi cui non si ci ne come piu "
     "anche "
     "questo questa questi queste sono essere ha hanno"},
    {"fr",
     "le la les un une des de du au aux a en dans sur par pour avec sans et ou mais si que qui quoi dont ne "
     "pas "
     "plus ce cet cette ces il elle ils elles on nous vous je se son sa ses leur est sont etre ont"},
    {"de",
     "der die das den dem des ein eine einer eines einem einen und oder aber wenn dass in im an am auf aus "
     "bei mit "
     "nach von vom zu zum zur fur uber als wie nicht auch es er sie wir ich sich ist sind wird werden hat "
     "haben"},
    {"es",
     "el la los las un una unos unas de del a al en con por para sin sobre y e o pero si que quien como no "
     "se lo le "
     "su sus este esta estos estas es son ser ha han mas"},
    {"pt",
     "o a os as um uma de do da dos das em no na nos nas ao com por para sem e ou mas se que como nao seu "
     "sua este "
     "esta sao ser mais"},
    {"nl",
     "de het een van in op aan met voor door bij uit te en of maar als dat die dit niet ook er is zijn "
     "wordt"},
    {"ja", "の は が を に へ と で も や から まで です ます した する し て た だ な この その"},
    {"zh", "的 了 和 是 在 与 及 或 也 都 这 那 一个"},
});

}  // namespace

std::vector<std::string_view> stop_words_of(std::string_view language) {
  for (const auto& [code, words] : kLists) {
    if (code == (language.empty() ? "en" : language)) return split(words);
  }
  return {};
}

std::set<std::string, std::less<>> stop_terms_of(std::string_view language) {
  const Stemmer stemmer(language);
  std::set<std::string, std::less<>> terms;
  for (const std::string_view word : stop_words_of(language)) terms.insert(stemmer.term_of(word));
  return terms;
}

}  // namespace ragno
