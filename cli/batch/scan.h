// Finds the projects in a folder tree.
#pragma once

#include <filesystem>
#include <functional>
#include <string>
#include <vector>

#include "cli/batch/shard.h"

namespace certiblock::cli::batch {

struct Scan {
  std::vector<std::string> projects;  // Relative to the root, sorted.
  std::vector<std::string> problems;  // One message for each folder that could not be listed.
};

// Lists the projects of `shard` under `root`, leaving out the folder `excluded`. Both paths are
// canonical. Links to files are followed; links to folders are not, since they can form loops.
Scan FindProjects(const std::filesystem::path& root, const std::filesystem::path& excluded,
                  const Shard& shard, const std::function<bool()>& stopped);

// Whether the folder holds a project.json, and no other project or folder.
bool IsUnpackedProject(const std::filesystem::path& folder);

}  // namespace certiblock::cli::batch
