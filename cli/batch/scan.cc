#include "cli/batch/scan.h"

#include <algorithm>
#include <system_error>
#include <utility>

#include "absl/strings/match.h"
#include "checker/concat.h"

namespace certiblock::cli::batch {
namespace {

namespace fs = std::filesystem;

// Copying tools give an unfinished file a name that starts with a dot.
bool IsLitter(const std::string& name) { return name.starts_with('.') || name == "__MACOSX"; }

// Older formats count too, so that they are reported and not passed over in silence.
bool HasProjectName(const std::string& name) {
  const auto ends_with = [&](const char* end) { return absl::EndsWithIgnoreCase(name, end); };
  if (ends_with(".receipt.json") || ends_with(".conformance.json")) return false;
  return ends_with(".sb3") || ends_with(".json") || ends_with(".sb2") || ends_with(".sb");
}

struct Listing {
  std::vector<std::string> projects;  // Of this shard only: one folder may hold millions.
  std::vector<std::string> folders;
  bool has_project_json = false;
  bool has_other_projects = false;
  std::error_code error;
};

Listing ListFolder(const fs::path& root, const std::string& folder, const Shard& shard,
                   const std::function<bool()>& stopped) {
  Listing listing;
  for (fs::directory_iterator entry(root / folder, listing.error), end;
       !listing.error && entry != end && !stopped(); entry.increment(listing.error)) {
    const std::string name = entry->path().filename();
    if (IsLitter(name)) continue;
    std::string path = folder.empty() ? name : Concat(folder, "/", name);
    std::error_code vanished;
    if (entry->is_directory(vanished)) {
      if (!entry->is_symlink(vanished)) listing.folders.push_back(std::move(path));
    } else if (HasProjectName(name) && entry->is_regular_file(vanished)) {
      (name == "project.json" ? listing.has_project_json : listing.has_other_projects) = true;
      if (shard.Owns(path)) listing.projects.push_back(std::move(path));
    }
  }
  return listing;
}

// Beside other projects or folders, a project.json is one more bare file: taking the whole folder
// for its assets would hide the rest.
bool IsOneProject(const Listing& listing) {
  return listing.has_project_json && !listing.has_other_projects && listing.folders.empty();
}

}  // namespace

Scan FindProjects(const fs::path& root, const fs::path& excluded, const Shard& shard,
                  const std::function<bool()>& stopped) {
  Scan scan;
  std::vector<std::string> pending = {""};
  while (!pending.empty() && !stopped()) {
    const std::string folder = std::move(pending.back());
    pending.pop_back();
    if (root / folder == excluded) continue;

    const Listing listing = ListFolder(root, folder, shard, stopped);
    if (listing.error) {
      const bool just_removed = listing.error == std::errc::no_such_file_or_directory;
      if (folder.empty() || !just_removed) {
        scan.problems.push_back(
            Concat("cannot list ", (root / folder).string(), ": ", listing.error.message()));
      }
    } else if (!folder.empty() && IsOneProject(listing)) {
      if (shard.Owns(folder)) scan.projects.push_back(folder);
    } else {
      scan.projects.insert(scan.projects.end(), listing.projects.begin(), listing.projects.end());
      pending.insert(pending.end(), listing.folders.begin(), listing.folders.end());
    }
  }
  std::sort(scan.projects.begin(), scan.projects.end());
  return scan;
}

bool IsUnpackedProject(const fs::path& folder) {
  return IsOneProject(ListFolder(folder, "", Shard{}, [] { return false; }));
}

}  // namespace certiblock::cli::batch
