#include "cluster/rank/communicator.hpp"

#include <algorithm>
#include <array>
#include <thread>

#include <mpi.h>

namespace ragno {
namespace {

/// Thrown to unwind out of `Communicator::run_collectively` when another process has failed.
struct PeerFailed : Error {
  PeerFailed() : Error("another shard's process failed") {}
};

struct Failure {
  bool is_input_error = false;
  std::string message;

  friend void fields(auto& io, Failure& it) { io(it.is_input_error, it.message); }
};

/// Sends `out` to one process while receiving from another. MPI counts in `int`, so long messages are split.
std::string send_and_receive(std::string_view out, int to, int from) {
  constexpr std::size_t kMaxMessageBytes = 1 << 30;
  std::uint64_t size = out.size();
  MPI_Sendrecv_replace(&size, 1, MPI_UINT64_T, to, 0, from, 0, MPI_COMM_WORLD, MPI_STATUS_IGNORE);
  std::string in(size, '\0');
  std::vector<MPI_Request> requests;
  for (std::size_t at = 0; at < in.size(); at += kMaxMessageBytes) {
    MPI_Irecv(&in[at], static_cast<int>(std::min(kMaxMessageBytes, in.size() - at)), MPI_BYTE, from, 1,
              MPI_COMM_WORLD, &requests.emplace_back());
  }
  for (std::size_t at = 0; at < out.size(); at += kMaxMessageBytes) {
    MPI_Isend(&out[at], static_cast<int>(std::min(kMaxMessageBytes, out.size() - at)), MPI_BYTE, to, 1,
              MPI_COMM_WORLD, &requests.emplace_back());
  }
  MPI_Waitall(static_cast<int>(requests.size()), requests.data(), MPI_STATUSES_IGNORE);
  return in;
}

}  // namespace

Communicator::Communicator() {
  int thread_support = 0;
  int rank = 0;
  int size = 0;
  MPI_Init_thread(nullptr, nullptr, MPI_THREAD_FUNNELED, &thread_support);
  MPI_Comm_rank(MPI_COMM_WORLD, &rank);
  MPI_Comm_size(MPI_COMM_WORLD, &size);
  shard_ = {static_cast<std::uint32_t>(rank), static_cast<std::uint32_t>(size)};
}

Communicator::~Communicator() { MPI_Finalize(); }

// This polls and sleeps, because MPI's own waits spin and would take a core from a shard that is still
// indexing.
void Communicator::barrier(bool has_failed) {
  using namespace std::chrono_literals;
  int has_any_failed = has_failed ? 1 : 0;
  std::array<MPI_Request, 1> request{};
  MPI_Iallreduce(MPI_IN_PLACE, &has_any_failed, 1, MPI_INT, MPI_MAX, MPI_COMM_WORLD, request.data());
  std::chrono::microseconds pause = 10us;
  for (int is_done = 0; MPI_Test(request.data(), &is_done, MPI_STATUS_IGNORE), is_done == 0;) {
    std::this_thread::sleep_for(pause);
    pause = std::min<std::chrono::microseconds>(pause * 2, 2ms);
  }
  if (has_any_failed != 0 && !has_failed) throw PeerFailed();
}

void Communicator::exchange_bytes(std::vector<std::string>& bytes) {
  barrier();
  const std::uint32_t count = shard_.count;
  std::vector<std::string> received(count);
  received[shard_.index] = std::move(bytes[shard_.index]);
  for (std::uint32_t step = 1; step < count; ++step) {
    const std::uint32_t to = (shard_.index + step) % count;
    const std::uint32_t from = (shard_.index + count - step) % count;
    received[from] =
        send_and_receive(std::exchange(bytes[to], {}), static_cast<int>(to), static_cast<int>(from));
  }
  bytes = std::move(received);
}

void Communicator::run_collectively(const std::function<void()>& work) {
  Failure local;
  try {
    work();
    return barrier();
  } catch (const PeerFailed&) {
    local = {};
  } catch (const std::bad_alloc&) {
    local = {false, fmt::format("shard {} is out of memory", shard_.index)};
  } catch (const std::exception& error) {
    local = {dynamic_cast<const InputError*>(&error) != nullptr,
             *error.what() == '\0' ? "a shard failed" : error.what()};
  }
  if (!local.message.empty()) barrier(true);
  for (const auto& [is_input_error, message] : gather(local)) {
    if (is_input_error) throw InputError("{}", message);
    if (!message.empty()) throw Error("{}", message);
  }
}

}  // namespace ragno
