// Ragno's side of bench/embed. It answers each line of its input, a JSON object with "texts" and "role", with
// a line of their vectors and the time that they took. The first answer's times include opening the model.

#include <ctime>
#include <iostream>

#include <nlohmann/json.hpp>

#include "base/time.hpp"
#include "encoder/encoder.hpp"

namespace {

double process_cpu_seconds() { return static_cast<double>(std::clock()) / CLOCKS_PER_SEC; }

void answer_requests(const std::string& model, bool is_interactive) {
  ragno::Stopwatch stopwatch;
  double cpu_before = 0;
  const auto encoder = ragno::open_encoder(
      {.model = model}, {.may_download = true, .is_interactive = is_interactive, .on_note = [](auto note) {
                           std::cerr << note << '\n';
                         }});
  bool is_first = true;
  for (std::string line; std::getline(std::cin, line); is_first = false) {
    const auto request = nlohmann::json::parse(line);
    const std::vector<std::string> texts = request.at("texts");
    const auto role = request.at("role") == "query" ? ragno::TextRole::query : ragno::TextRole::passage;
    if (!is_first) {
      stopwatch = {};
      cpu_before = process_cpu_seconds();
    }
    const auto vectors = encoder->embed(texts, role);
    nlohmann::json answer = {{"seconds", stopwatch.seconds()},
                             {"cpu_seconds", process_cpu_seconds() - cpu_before}};
    answer["vectors"] = vectors;
    std::cout << answer << std::endl;
  }
}

}  // namespace

int main(int argc, char** argv) try {
  if (argc != 3) throw ragno::InputError("usage: embed_bench MODEL batch|interactive");
  answer_requests(argv[1], std::string_view(argv[2]) == "interactive");
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
