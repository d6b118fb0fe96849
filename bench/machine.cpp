#include "bench/machine.hpp"

#include <algorithm>
#include <cstdint>
#include <cstring>
#include <fstream>

#include <fcntl.h>
#include <malloc.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include "base/error.hpp"
#include "base/temporary_folder.hpp"
#include "base/time.hpp"

namespace ragno::bench {

double memory_bandwidth() {
  constexpr std::size_t kPiece = 1 << 24;
  constexpr std::size_t kPieces = 128;
  const std::vector<char> bytes(kPiece * kPieces, 1);
  double best = 0;
  for (int round = 0; round < 3; ++round) {
    const Stopwatch clock;
    std::size_t read = 0;
    // The C library searches with the widest vectors that the processor has.
#pragma omp parallel for reduction(+ : read)
    for (std::size_t piece = 0; piece < kPieces; ++piece)
      read += std::memchr(&bytes[piece * kPiece], 0, kPiece) == nullptr ? kPiece : 0;
    best = std::max(best, static_cast<double>(read) / clock.seconds());
  }
  return best;
}

void reset_peak_memory() {
  ::malloc_trim(0);
  if (!(std::ofstream("/proc/self/clear_refs") << "5" << std::flush))
    throw Error("cannot reset the peak of memory");
}

std::size_t peak_memory() {
  std::ifstream status("/proc/self/status");
  std::string word;
  while (status >> word && word != "VmHWM:") {
  }
  std::size_t kibibytes = 0;
  if (!(status >> kibibytes)) throw Error("cannot read the peak of memory");
  return kibibytes * 1024;
}

std::string output_of(std::vector<std::string> command) {
  const TemporaryFolder scratch;
  const std::string path = scratch.path() + "/output";
  std::vector<char*> arguments;
  arguments.reserve(command.size() + 1);
  for (std::string& word : command) arguments.push_back(word.data());
  arguments.push_back(nullptr);
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_addopen(&actions, STDOUT_FILENO, path.c_str(), O_WRONLY | O_CREAT,
                                   S_IRUSR | S_IWUSR);
  pid_t child = 0;
  int status = ::posix_spawn(&child, arguments[0], &actions, nullptr, arguments.data(), environ);
  posix_spawn_file_actions_destroy(&actions);
  if (status != 0 || ::waitpid(child, &status, 0) != child || status != 0)
    throw Error("{} failed", command[0]);
  std::ifstream file(path);
  return {std::istreambuf_iterator<char>(file), {}};
}

}  // namespace ragno::bench
