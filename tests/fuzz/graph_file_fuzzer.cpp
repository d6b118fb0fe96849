#include "base/error.hpp"
#include "base/utf8.hpp"
#include "ranker/files/graph_file.hpp"
#include "ranker/files/layout.hpp"
#include "tests/fuzz/fuzzing.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace ragno;
  const test::MemoryFile file(test::as_text(data, size));
  try {
    // A few bytes may declare a matrix of millions of rows, which is right but slow.
    const auto matrix = Layout::of(test::as_text(data, size)).matrix;
    if (matrix && matrix->size > 10'000) return -1;
    const NamedGraph named = read_graph_file(file.path());
    test::require(named.names.size() == named.graph.nodes());
    for (Node node = 0; node < named.names.size(); ++node) test::require(is_valid_utf8(named.names[node]));
    named.graph.for_each_edge([&](Node source, Node target, bool) {
      test::require(source < named.names.size() && source != target);
    });
  } catch (const InputError&) {
    return 0;
  }
  return 0;
}
