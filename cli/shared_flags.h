// Arguments that several commands take, and what they open.
#pragma once

#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "cli/embed/services.h"
#include "cli/flags.h"
#include "client/client.h"
#include "client/project/project.h"

namespace certiblock::cli {

// --server, --optimizer, --signing-key, --key, and those for TLS, tokens and retries.
struct Connection {
  ServiceOptions options;
  std::vector<std::string> keys;

  void Declare(Flags& flags);
  [[nodiscard]] absl::StatusOr<Client> Open() const;
  // For a command that also calls the services itself.
  [[nodiscard]] absl::StatusOr<Client> Open(const Services& services) const;
};

void DeclareLens(Flags& flags, std::string& lens);

// --lens, --only, --skip, --keep, --fit, --compact and --media.
void DeclareOptimizeSettings(Flags& flags, OptimizeSettings& settings);

void DeclareAssetsFolder(Flags& flags, std::string& folder);

// Errors name the path.
absl::StatusOr<Project> ReadProject(const std::string& path, ProjectRole role,
                                    const std::string& assets_folder = "");

// Names the file where a call failed because Scratch would refuse the project.
absl::Status Blame(const std::string& path, const Project& project, const absl::Status& status);

struct ProjectPair {
  Project before;
  Project after;
};

// BEFORE, AFTER and --assets.
struct PairArguments {
  std::string before;
  std::string after;
  std::string assets_folder;

  void Declare(Flags& flags);
  [[nodiscard]] absl::StatusOr<ProjectPair> Read() const;
};

}  // namespace certiblock::cli
