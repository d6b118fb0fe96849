#include "base/memory_file.hpp"

#include <sys/mman.h>

#include "base/error.hpp"

namespace ragno {

Descriptor file_in_memory(std::string_view bytes) {
  Descriptor file(::memfd_create("ragno", MFD_CLOEXEC));
  if (!file || ::pwrite(file.get(), bytes.data(), bytes.size(), 0) != std::ssize(bytes))
    throw Error("cannot make a file in memory: {}", last_system_error());
  return file;
}

}  // namespace ragno
