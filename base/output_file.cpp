#include "base/output_file.hpp"

#include <sys/stat.h>
#include <unistd.h>

#include "base/error.hpp"

namespace ragno {

OutputFile::OutputFile(std::string path) : path_(std::move(path)) {
  if (path_.empty() || path_ == "-") {
    path_ = "the output";
    return;
  }
  struct stat existing{};
  if (::lstat(path_.c_str(), &existing) != 0 || S_ISREG(existing.st_mode)) {
    temp_path_ = fmt::format("{}.{}.part", path_, ::getpid());
  }
  stream_ = std::fopen((temp_path_.empty() ? path_ : temp_path_).c_str(), "wbe");
  if (stream_ == nullptr) fail();
  buffer_.resize(std::size_t{1} << 18);  // The default of 4 KB would cost a system call for every few rows.
  std::setvbuf(stream_, buffer_.data(), _IOFBF, buffer_.size());
}

OutputFile::~OutputFile() {
  if (stream_ != stdout) std::fclose(stream_);
  if (!temp_path_.empty()) ::unlink(temp_path_.c_str());
}

void OutputFile::write(std::string_view bytes) {
  if (!bytes.empty() && std::fwrite(bytes.data(), 1, bytes.size(), stream_) != bytes.size()) fail();
}

void OutputFile::commit() {
  if (std::fflush(stream_) != 0) fail();
  if (!temp_path_.empty() && std::rename(temp_path_.c_str(), path_.c_str()) != 0) fail();
  temp_path_.clear();
}

void OutputFile::fail() const { throw Error("cannot write {}: {}", path_, last_system_error()); }

}  // namespace ragno
