#include "ranker/threads.hpp"

#include <omp.h>

namespace ragno {

void set_ranker_threads(unsigned threads) { omp_set_num_threads(static_cast<int>(threads)); }
unsigned ranker_threads() { return static_cast<unsigned>(omp_get_max_threads()); }

}  // namespace ragno
