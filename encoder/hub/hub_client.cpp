#include "encoder/hub/hub_client.hpp"

#include <filesystem>

#include <fcntl.h>
#include <nlohmann/json.hpp>

#include "base/descriptor.hpp"
#include "base/strings.hpp"
#include "base/url.hpp"
#include "base/utf8.hpp"
#include "encoder/environment.hpp"

namespace ragno::encoder {
namespace {

/// A file that is being downloaded. It outlives a failure or a kill, so that the next try resumes it.
class PartialFile {
 public:
  explicit PartialFile(std::string path)
      : path_(std::move(path)),
        file_(::open(path_.c_str(), O_WRONLY | O_CREAT | O_APPEND | O_CLOEXEC, 0644)) {
    if (!file_) fail();
    size_ = std::filesystem::file_size(path_);
  }

  const std::string& path() const { return path_; }
  std::size_t size() const { return size_; }

  void clear() {
    if (::ftruncate(file_.get(), 0) != 0) fail();
    size_ = 0;
  }

  void append(std::string_view bytes) {
    while (!bytes.empty()) {
      const ssize_t written = ::write(file_.get(), bytes.data(), bytes.size());
      if (written < 0) fail();
      bytes.remove_prefix(written);
      size_ += written;
    }
  }

  void commit(const std::string& path) {
    if (::fsync(file_.get()) != 0 || ::rename(path_.c_str(), path.c_str()) != 0) fail();
  }

 private:
  [[noreturn]] void fail() const { throw ModelError("cannot write {}: {}", path_, last_system_error()); }

  std::string path_;
  Descriptor file_;
  std::size_t size_ = 0;
};

bool is_hex_digest(std::string_view text) {
  return (text.size() == 40 || text.size() == 64) && text.find_first_not_of("0123456789abcdef") == kNotFound;
}

std::string licence_of(const nlohmann::json& model) {
  for (const std::string tag : model.value("tags", nlohmann::json::array()))
    if (tag.starts_with("license:")) return one_line(cut(tag, ':').second);
  return "not stated";
}

/// The names are Ragno's own, so the hub has no say in where a file is written. The weights come last.
std::vector<ManifestFile> needed_files(const nlohmann::json& tree) {
  std::vector<ManifestFile> files;
  const auto add = [&](std::string_view name) {
    for (const nlohmann::json& entry : tree) {
      if (entry.at("path") != name) continue;
      const nlohmann::json& content = entry.contains("lfs") ? entry["lfs"] : entry;
      files.push_back({std::string(name), content.at("size"), content.at("oid")});
      return true;
    }
    return false;
  };
  add(kConfigFile);
  add(kModulesFile);
  add(kSentenceBertFile);
  add(kPromptsFile);
  add("1_Pooling/config.json");
  add(kTokenizerConfigFile);
  if (!add(kSentencePieceFile) && !add(kWordPieceFile)) add(kTokenizersFile);
  add(kWeightsFile);
  return files;
}

}  // namespace

HubClient::HubClient(std::string repository)
    : repository_(std::move(repository)), endpoint_(environment_variable("HF_ENDPOINT")) {
  if (endpoint_.empty()) endpoint_ = "https://huggingface.co";
  while (endpoint_.ends_with('/')) endpoint_.pop_back();
  const auto url = Url::parse(endpoint_);
  if (!url) throw ModelError("HF_ENDPOINT is not an http or https URL");
  host_ = url->authority();
}

Manifest HubClient::fetch_manifest() {
  Manifest manifest;
  try {
    const nlohmann::json model = fetch_json("/api/models/" + repository_);
    manifest.revision = model.at("sha");
    if (!is_hex_digest(manifest.revision)) fail("it names no revision");
    manifest.licence = licence_of(model);
    manifest.files = needed_files(
        fetch_json(fmt::format("/api/models/{}/tree/{}?recursive=true", repository_, manifest.revision)));
  } catch (const nlohmann::json::exception&) {
    fail("its answer is not that of a model hub");
  }
  for (const ManifestFile& file : manifest.files)
    if (!is_hex_digest(file.digest)) fail(fmt::format("it declares no digest for {}", file.name));
  for (const std::string_view name : {kConfigFile, kWeightsFile}) {
    if (std::ranges::find(manifest.files, name, &ManifestFile::name) == manifest.files.end())
      throw ModelError("the model {} is not supported: it has no {}", repository_, name);
  }
  return manifest;
}

nlohmann::json HubClient::fetch_json(const std::string& path) {
  for (int tries = 1;; ++tries) {
    const HttpResponse response = http_.send({.url = endpoint_ + path, .max_body_bytes = 16 * kMegabyte});
    if (response.is_success()) return parse_shallow_json(response.body);
    if (!wait_to_retry(response, tries)) fail(response);
  }
}

void HubClient::fetch_file(const std::string& revision, const ManifestFile& file, const std::string& path,
                           const std::function<void(std::size_t)>& on_progress) {
  PartialFile partial(path + ".part");
  bool may_be_stale = partial.size() > 0;
  std::string reference = revision;
  int failures = 0;
  while (!has_declared_digest(partial.path(), file)) {
    if (partial.size() >= file.size) {
      partial.clear();
      if (!std::exchange(may_be_stale, false)) fail(fmt::format("{} has the wrong digest", file.name));
    }
    const std::size_t offset = partial.size();
    HttpRequest request{.url =
                            fmt::format("{}/{}/resolve/{}/{}", endpoint_, repository_, reference, file.name)};
    if (offset > 0) request.headers.push_back(fmt::format("Range: bytes={}-", offset));
    bool is_first_piece = true;
    request.on_body = [&](long status, std::string_view bytes) {
      // A server may ignore the range.
      if (std::exchange(is_first_piece, false) && status != 206) partial.clear();
      if (partial.size() + bytes.size() > file.size) {
        partial.clear();
        fail(fmt::format("{} has the wrong size", file.name));
      }
      partial.append(bytes);
      on_progress(partial.size());
    };

    const HttpResponse response = http_.send(request);
    if (partial.size() == file.size) continue;
    if (response.is_success() || response.status == 416) {
      partial.clear();
      fail(fmt::format("{} has the wrong size", file.name));
    }
    // A mirror may have only the newest revision, which will do if the digest is right.
    if ((response.status == 403 || response.status == 404) && reference != "main") {
      reference = "main";
      continue;
    }
    failures = partial.size() > offset ? 1 : failures + 1;
    if (!wait_to_retry(response, failures)) fail(response);
  }
  partial.commit(path);
}

void HubClient::fail(std::string_view reason) const {
  throw ModelError(
      "cannot download the model {} from {}: {}; try again, or name a folder that holds the model",
      repository_, host_, reason);
}

void HubClient::fail(const HttpResponse& response) const {
  // The hub answers 401 for a repository that does not exist, so as not to reveal private ones.
  if (response.status == 401 || response.status == 403 || response.status == 404) {
    throw ModelError("{} has no public model {} ({}); check the name, or name a folder that holds the model",
                     host_, repository_, response.describe());
  }
  fail(response.describe());
}

}  // namespace ragno::encoder
