#include "encoder/hub/download.hpp"

#include <filesystem>
#include <thread>

#include <fcntl.h>
#include <sys/file.h>

#include "base/descriptor.hpp"
#include "base/interrupt.hpp"
#include "encoder/hub/hub_client.hpp"
#include "encoder/hub/pinned_models.hpp"
#include "encoder/model/model_config.hpp"

namespace ragno::encoder {
namespace {

/// Waits for the folder's lock, which is held until the descriptor closes or the process dies.
Descriptor lock_model_folder(const ModelFolder& folder, const EncoderOptions& options) {
  const std::string path = folder.path_of(".lock");
  Descriptor lock(::open(path.c_str(), O_RDWR | O_CREAT | O_CLOEXEC, 0644));
  if (!lock) throw ModelError("cannot write {}: {}", path, last_system_error());
  for (bool has_said = false; ::flock(lock.get(), LOCK_EX | LOCK_NB) != 0; has_said = true) {
    if (errno != EWOULDBLOCK) throw ModelError("cannot lock {}: {}", path, last_system_error());
    if (!has_said) options.on_note("Waiting for another process that is downloading the model");
    throw_if_interrupted();
    std::this_thread::sleep_for(std::chrono::milliseconds(50));
  }
  return lock;
}

void download_missing_files(const std::string& repository, const ModelFolder& folder,
                            const EncoderOptions& options) {
  HubClient hub(repository);
  // A damaged copy is repaired at its own revision, so that stored vectors stay valid.
  const auto pinned = pinned_model(repository);
  std::optional<Manifest> manifest = pinned ? pinned->manifest : read_manifest(folder);
  if (!manifest) manifest = hub.fetch_manifest();

  std::filesystem::create_directories(folder.path());
  const Descriptor lock = lock_model_folder(folder, options);
  Manifest missing = *manifest;
  std::erase_if(missing.files, [&](const ManifestFile& file) {
    return has_declared_digest(folder.path_of(file.name), file);
  });
  const std::size_t total = missing.total_size();
  if (!missing.files.empty()) {
    options.on_note(fmt::format("Downloading the model {} ({}, licence {}) from {} to {}", repository,
                                format_size(total), manifest->licence, hub.host(), folder.path()));
  }

  std::size_t done = 0;
  for (const ManifestFile& file : missing.files) {
    // The other files are here by now, so an unsupported model is refused before its weights are fetched.
    if (file.name == kWeightsFile) read_model_config(folder);
    const std::filesystem::path path = folder.path_of(file.name);
    std::filesystem::create_directories(path.parent_path());
    hub.fetch_file(manifest->revision, file, path,
                   [&](std::size_t bytes) { options.on_download(done + bytes, total); });
    done += file.size;
  }
  write_manifest(folder, *manifest);
}

}  // namespace

void download_model(const std::string& repository, const ModelFolder& folder, const EncoderOptions& options) {
  try {
    download_missing_files(repository, folder, options);
  } catch (const std::filesystem::filesystem_error& error) {
    throw ModelError("cannot keep the model in {}: {}; set XDG_CACHE_HOME to a folder that you can write",
                     folder.path(), error.code().message());
  }
}

}  // namespace ragno::encoder
