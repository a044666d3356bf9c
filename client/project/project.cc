#include "client/project/project.h"

#include <algorithm>
#include <system_error>
#include <utility>

#include "absl/strings/ascii.h"
#include "checker/analysis/names.h"
#include "checker/concat.h"
#include "checker/digest.h"
#include "checker/json/diagnosis.h"
#include "client/project/digest_cache.h"
#include "client/project/encoding.h"
#include "client/project/folder.h"
#include "client/project/manifest.h"
#include "client/project/zip_archive.h"

namespace certiblock {
namespace {

namespace fs = std::filesystem;

absl::Status PastLimit(std::string_view what, uint64_t size, uint64_t limit) {
  return absl::OutOfRangeError(
      Concat(what, " takes ", size, " bytes, more than the limit of ", HumanBytes(limit)));
}

// By the stated sizes, so that a zip bomb is refused before any of it is unpacked.
absl::Status RefuseOversized(std::span<const SourceEntry> entries, const ProjectLimits& limits) {
  uint64_t total = 0;
  for (const SourceEntry& entry : entries) {
    const uint64_t limit =
        LookupName(entry.name) == kProjectJsonName ? limits.json_bytes : limits.asset_bytes;
    if (entry.size > limit) return PastLimit(Concat("\"", entry.name, "\""), entry.size, limit);
    total += entry.size;
  }
  if (total > limits.total_bytes) return PastLimit("unpacked, it", total, limits.total_bytes);
  return absl::OkStatus();
}

// Names what failed downloads and checkouts leave in a project's place.
absl::Status RefuseOtherContent(std::string_view whole) {
  const std::string_view text = FromAbsl(absl::StripLeadingAsciiWhitespace(ToAbsl(whole)));
  if (text.empty()) return absl::InvalidArgumentError("is empty");
  if (text.starts_with('{')) return RefuseCodePage(whole);
  if (text.starts_with('<')) {
    return absl::InvalidArgumentError(
        "is a web page or XML, not a project; download the .sb3 itself");
  }
  if (text.starts_with("version https://git-lfs")) {
    return absl::InvalidArgumentError("is a Git LFS pointer, not a project; run git lfs pull");
  }
  return absl::InvalidArgumentError(
      Concat("is not a Scratch project: ", DiagnoseJson(whole).value_or("")));
}

// Its name becomes a path, so it may be nothing but a digest and a format.
bool IsNewPicture(const Asset& asset) {
  const std::string_view name = asset.name;
  return IsNamedLikeAsset(name) &&
         (name.substr(kFileStemLength) == ".png" || name.substr(kFileStemLength) == ".svg") &&
         asset.content && asset.content->size() == asset.size &&
         Sha256Hex(*asset.content) == asset.sha256;
}

fs::path WithoutClosingSlash(const fs::path& path) {
  const fs::path name = (path.has_filename() ? path : path.parent_path()).filename();
  // "." and ".." have no name to build on.
  const fs::path named = name == "." || name == ".." ? Resolved(path) : path;
  return named.has_filename() ? named : named.parent_path();
}

}  // namespace

Project::Project() = default;
Project::Project(Project&&) noexcept = default;
Project& Project::operator=(Project&&) noexcept = default;
Project::~Project() = default;

absl::StatusOr<Project> Project::Read(const fs::path& path, const ReadOptions& options) {
  absl::StatusOr<Project> project;
  if (std::error_code error; fs::is_directory(path, error)) {
    absl::StatusOr<std::unique_ptr<ProjectSource>> folder =
        OpenFolder(path, options.limits.entries);
    if (!folder.ok()) return folder.status();
    project = FromSource(ProjectForm::kFolder, *std::move(folder), options);
  } else {
    absl::StatusOr<std::string> bytes = ReadFileBytes(path, options.limits.total_bytes);
    if (!bytes.ok()) return bytes.status();
    project = FromBytes(*std::move(bytes), options);
  }
  if (project.ok()) project->path_ = path;
  return project;
}

absl::StatusOr<Project> Project::FromBytes(std::string bytes, const ReadOptions& options) {
  const uint64_t size = bytes.size();
  if (bytes.starts_with("ScratchV")) {
    return absl::InvalidArgumentError(
        "is a Scratch 1 project; open it in Scratch 3 and save it as an .sb3");
  }
  if (bytes.starts_with("PK")) {
    absl::StatusOr<std::unique_ptr<ZipArchive>> archive =
        ZipArchive::Open(std::move(bytes), options.limits.entries);
    if (!archive.ok()) return archive.status();
    absl::StatusOr<Project> project =
        FromSource(ProjectForm::kArchive, *std::move(archive), options);
    if (project.ok()) project->stored_bytes_ = size;
    return project;
  }
  Project project;
  project.stored_bytes_ = size;
  absl::Status status = project.SetJson(std::move(bytes), options);
  if (status.ok() && !options.assets_folder.empty()) status = project.AddNamedAssets(options);
  if (!status.ok()) return status;
  return project;
}

absl::StatusOr<Project> Project::FromFolder(std::unique_ptr<ProjectSource> files,
                                            const ReadOptions& options) {
  return FromSource(ProjectForm::kFolder, std::move(files), options);
}

absl::StatusOr<Project> Project::FromSource(ProjectForm form, std::unique_ptr<ProjectSource> source,
                                            const ReadOptions& options) {
  if (absl::Status size = RefuseOversized(source->entries(), options.limits); !size.ok()) {
    return size;
  }
  const absl::StatusOr<Manifest> manifest = FindManifest(*source);
  if (!manifest.ok()) return manifest.status();
  absl::StatusOr<std::string> json = source->Read(manifest->json);
  if (!json.ok()) return json.status();

  Project project;
  project.form_ = form;
  project.source_ = std::move(source);
  project.stored_bytes_ = json->size();
  if (absl::Status set = project.SetJson(*std::move(json), options); !set.ok()) return set;
  for (const auto& [name, entry] : manifest->assets) {
    if (absl::Status added = project.AddAsset(name, entry, options.digests); !added.ok())
      return added;
    project.stored_bytes_ += project.assets_.back().size;
  }
  return project;
}

absl::Status Project::SetJson(std::string bytes, const ReadOptions& options) {
  if (options.role == ProjectRole::kBefore && bytes.size() <= options.limits.json_bytes) {
    absl::StatusOr<std::string> text = JsonAsUtf8(std::move(bytes));
    if (!text.ok()) return text.status();
    bytes = *std::move(text);
    if (absl::Status kind = RefuseOtherContent(bytes); !kind.ok()) return kind;
  }
  if (bytes.size() > options.limits.json_bytes) {
    return PastLimit(kProjectJsonName, bytes.size(), options.limits.json_bytes);
  }
  json_ = std::move(bytes);
  return absl::OkStatus();
}

absl::Status Project::AddAsset(std::string name, size_t entry, DigestCache* digests) {
  if (digests != nullptr && !source_->Deflated(entry).empty()) {
    absl::StatusOr<std::string> digest = digests->Digest(*source_, entry);
    if (!digest.ok()) return digest.status();
    assets_.push_back({std::move(name), source_->entries()[entry].size, *std::move(digest)});
  } else {
    const absl::StatusOr<std::string> bytes = source_->Read(entry);
    if (!bytes.ok()) return bytes.status();
    assets_.push_back({std::move(name), bytes->size(), Sha256Hex(*bytes)});
  }
  asset_entries_.push_back(entry);
  return absl::OkStatus();
}

absl::Status Project::AddNamedAssets(const ReadOptions& options) {
  absl::StatusOr<std::unique_ptr<ProjectSource>> folder =
      OpenAssetsFolder(options.assets_folder, NamedAssets(json_));
  if (!folder.ok()) return folder.status();
  source_ = *std::move(folder);
  absl::Status status = RefuseOversized(source_->entries(), options.limits);
  for (size_t entry = 0; status.ok() && entry < source_->entries().size(); ++entry) {
    status = AddAsset(source_->entries()[entry].name, entry);
  }
  return status;
}

absl::StatusOr<size_t> Project::FindAsset(std::string_view name) const {
  const auto found = std::partition_point(assets_.begin(), assets_.end(),
                                          [name](const Asset& asset) { return asset.name < name; });
  if (found == assets_.end() || found->name != name) {
    return absl::NotFoundError(Concat("the project has no file \"", name, "\""));
  }
  return found - assets_.begin();
}

absl::StatusOr<std::string> Project::ReadAsset(std::string_view name) const {
  const absl::StatusOr<size_t> index = FindAsset(name);
  if (!index.ok()) return index.status();
  absl::StatusOr<std::string> bytes = source_->Read(asset_entries_[*index]);
  if (bytes.ok() && form_ != ProjectForm::kArchive && Sha256Hex(*bytes) != assets_[*index].sha256) {
    return absl::AbortedError(Concat("\"", name, "\" has changed since the project was read"));
  }
  return bytes;
}

bool Project::Has(const Asset& asset) const {
  const absl::StatusOr<size_t> index = FindAsset(asset.name);
  return index.ok() && assets_[*index].sha256 == asset.sha256 && assets_[*index].size == asset.size;
}

absl::StatusOr<std::string> Project::BytesOf(const Asset& asset) const {
  if (absl::Status known = RefuseForeignAssets({&asset, 1}); !known.ok()) return known;
  return Has(asset) ? ReadAsset(asset.name) : std::string(asset.content.value_or(""));
}

absl::Status Project::RefuseForeignAssets(std::span<const Asset> assets) const {
  for (const Asset& asset : assets) {
    if (Has(asset) || (form_ != ProjectForm::kJson && IsNewPicture(asset))) continue;
    if (const absl::StatusOr<size_t> index = FindAsset(asset.name); !index.ok()) {
      return index.status();
    }
    return absl::InvalidArgumentError(Concat("\"", asset.name, "\" is not the project's own"));
  }
  return absl::OkStatus();
}

absl::StatusOr<std::string> Project::Pack(const ProgramView& program, Packing packing) const {
  if (form_ == ProjectForm::kFolder) return absl::InvalidArgumentError("a folder is not one file");
  if (absl::Status own = RefuseForeignAssets(program.assets); !own.ok()) return own;
  if (form_ == ProjectForm::kJson) return std::string(program.json);
  std::vector<ZipArchive::Copy> copies;
  for (const Asset& asset : program.assets) {
    copies.push_back(Has(asset)
                         ? ZipArchive::Copy{asset.name, asset_entries_[*FindAsset(asset.name)]}
                         : ZipArchive::Copy{asset.name, 0, asset.content});
  }
  return static_cast<const ZipArchive&>(*source_).Repack(program.json, copies, packing);
}

absl::StatusOr<uint64_t> Project::Stage(const ProgramView& program, const fs::path& path,
                                        AtomicWrites& writes, Packing packing) const {
  absl::Status status = RefuseOverlap(path);
  if (!status.ok()) return status;
  if (form_ != ProjectForm::kFolder) {
    const absl::StatusOr<std::string> bytes = Pack(program, packing);
    status = bytes.ok() ? writes.AddFile(path, *bytes) : bytes.status();
    if (!status.ok()) return status;
    return bytes->size();
  }
  status = RefuseForeignAssets(program.assets);
  if (status.ok()) status = RefuseForeignFolder(Resolved(path), *source_);
  if (status.ok()) status = writes.AddFolder(path);
  if (status.ok()) status = writes.AddToFolder(kProjectJsonName, program.json);
  uint64_t size = program.json.size();
  for (const Asset& asset : program.assets) {
    if (!status.ok()) break;
    const absl::StatusOr<std::string> bytes = BytesOf(asset);
    status = bytes.ok() ? writes.AddToFolder(asset.name, *bytes) : bytes.status();
    size += asset.size;
  }
  if (!status.ok()) return status;
  return size;
}

absl::Status Project::RefuseOverlap(const fs::path& path) const {
  if (path_.empty()) return absl::OkStatus();
  const fs::path target = Resolved(path);
  bool overlaps = IsWithin(target, path_);
  // Only what exists can be, or hold, one of the files; in a folder these may be links.
  if (std::error_code error; !overlaps && fs::exists(target, error)) {
    const bool replaces_folder = form_ == ProjectForm::kFolder;
    const auto is_hit = [&](const fs::path& own) {
      return replaces_folder ? IsWithin(own, target) : fs::equivalent(own, target, error);
    };
    overlaps = is_hit(path_);
    for (size_t entry = 0; !overlaps && source_ && entry < source_->entries().size(); ++entry) {
      overlaps = is_hit(source_->PathOf(entry));
    }
  }
  if (!overlaps) return absl::OkStatus();
  return absl::InvalidArgumentError(Concat("writing ", path.string(), " would change the input ",
                                           path_.string(), "; choose another place"));
}

fs::path DefaultOutputPath(const fs::path& input, ProjectForm form) {
  fs::path output = WithoutClosingSlash(input);
  if (form == ProjectForm::kFolder) return output += ".optimized";
  return output.replace_extension(".optimized" + output.extension().string());
}

fs::path ReceiptPath(const fs::path& output) {
  return WithoutClosingSlash(output) += ".receipt.json";
}

}  // namespace certiblock
