// A Scratch project as people have it: an .sb3, a bare project.json or an unpacked folder.
#pragma once

#include <cstdint>
#include <filesystem>
#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "absl/status/status.h"
#include "absl/status/statusor.h"
#include "checker/certificate.h"
#include "checker/limits.h"
#include "client/project/files.h"
#include "client/project/packing.h"

namespace certiblock {

class DigestCache;
class ProjectSource;

enum class ProjectForm : uint8_t { kArchive, kJson, kFolder };

struct ProjectLimits {
  uint64_t json_bytes = kMaxJsonBytes;
  uint64_t asset_bytes = uint64_t{128} << 20;
  uint64_t total_bytes = uint64_t{1} << 30;  // Of an archive, and of all that it unpacks to.
  size_t entries = 50000;
};

enum class ProjectRole : uint8_t {
  // Someone's own project. A byte-order mark or UTF-16, which Scratch refuses, is repaired.
  kBefore,
  // What a rewrite is claimed to give. Its JSON is kept to the byte, as Scratch would get it.
  kAfter,
};

struct ReadOptions {
  ProjectRole role = ProjectRole::kAfter;
  // Where a bare project.json has its images and sounds. Those that it names form its manifest.
  std::filesystem::path assets_folder;
  ProjectLimits limits;
  DigestCache* digests = nullptr;  // For a caller that reads many projects.
};

// Finds project.json and the assets as Scratch would, but leaves judging the JSON to the checker.
// Use one object from one thread at a time.
class Project {
 public:
  // The form is told from the content, never from the name. Errors leave out the path:
  // NOT_FOUND, PERMISSION_DENIED, INVALID_ARGUMENT (damaged or ambiguous), OUT_OF_RANGE (a limit).
  static absl::StatusOr<Project> Read(const std::filesystem::path& path,
                                      const ReadOptions& options = {});
  static absl::StatusOr<Project> FromBytes(std::string bytes, const ReadOptions& options = {});
  // An unpacked project whose files come from wherever `files` has them.
  static absl::StatusOr<Project> FromFolder(std::unique_ptr<ProjectSource> files,
                                            const ReadOptions& options = {});

  Project(Project&&) noexcept;
  Project& operator=(Project&&) noexcept;
  ~Project();

  [[nodiscard]] ProjectForm form() const { return form_; }
  [[nodiscard]] const std::string& json() const { return json_; }
  // In byte order of the names, without content.
  [[nodiscard]] const std::vector<Asset>& assets() const { return assets_; }
  [[nodiscard]] ProgramView view() const { return {json_, assets_}; }
  // The size of the file, or of the folder's files.
  [[nodiscard]] uint64_t stored_bytes() const { return stored_bytes_; }

  // Errors: NOT_FOUND, or ABORTED if the file has changed since the project was read.
  [[nodiscard]] absl::StatusOr<std::string> ReadAsset(std::string_view name) const;
  // Whether it has a file with this name and these bytes.
  [[nodiscard]] bool Has(const Asset& asset) const;
  // One of its own, or a new one that has its content.
  [[nodiscard]] absl::StatusOr<std::string> BytesOf(const Asset& asset) const;

  // The bytes of an .sb3 or project.json that holds `program`, whose assets must be among this
  // project's or have their content. Equal input gives equal bytes. Not for a folder.
  [[nodiscard]] absl::StatusOr<std::string> Pack(const ProgramView& program,
                                                 Packing packing = Packing::kQuick) const;

  // Adds `program`, in this project's form, to `writes`. Returns the bytes that it takes.
  absl::StatusOr<uint64_t> Stage(const ProgramView& program, const std::filesystem::path& path,
                                 AtomicWrites& writes, Packing packing = Packing::kQuick) const;

  // Refuses a path at which writing would change, replace or add to this project's own files.
  [[nodiscard]] absl::Status RefuseOverlap(const std::filesystem::path& path) const;

 private:
  Project();
  static absl::StatusOr<Project> FromSource(ProjectForm form, std::unique_ptr<ProjectSource> source,
                                            const ReadOptions& options);
  absl::Status SetJson(std::string bytes, const ReadOptions& options);
  absl::Status AddAsset(std::string name, size_t entry, DigestCache* digests = nullptr);
  absl::Status AddNamedAssets(const ReadOptions& options);
  [[nodiscard]] absl::StatusOr<size_t> FindAsset(std::string_view name) const;
  [[nodiscard]] absl::Status RefuseForeignAssets(std::span<const Asset> assets) const;

  ProjectForm form_ = ProjectForm::kJson;
  std::string json_;
  std::vector<Asset> assets_;
  uint64_t stored_bytes_ = 0;
  std::filesystem::path path_;
  std::unique_ptr<ProjectSource> source_;
  std::vector<size_t> asset_entries_;  // Where `source_` has each of `assets_`.
};

// game.sb3 gives game.optimized.sb3, and the folder game gives game.optimized.
std::filesystem::path DefaultOutputPath(const std::filesystem::path& input, ProjectForm form);

// OUT.receipt.json, beside OUT even if that is a folder written with a closing slash.
std::filesystem::path ReceiptPath(const std::filesystem::path& output);

}  // namespace certiblock
