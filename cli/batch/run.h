// Works through a tree on several threads, once or until stopped.
#pragma once

#include <chrono>
#include <filesystem>
#include <functional>
#include <optional>
#include <string>

#include "absl/status/status.h"
#include "absl/status/statusor.h"
#include "cli/batch/progress.h"
#include "cli/batch/shard.h"
#include "cli/batch/summary.h"

namespace certiblock::cli::batch {

struct RunOptions {
  std::filesystem::path input;  // Both are canonical.
  std::filesystem::path output;
  Shard shard;
  size_t jobs = 1;
  std::chrono::seconds interval{1};  // Between listings, when watching.
  std::chrono::seconds settle{2};
  Terminal terminal;
  // As Certifier::Certify.
  std::function<absl::StatusOr<std::optional<Record>>(const std::string& path)> certify;
  std::function<bool()> stopped;
};

// Each adds to `summary` what it did, also when it fails. Only a complete run is OK.
absl::Status RunOnce(const RunOptions& options, const Output& output, Summary& summary);

// OK once stopped. Outlasts services that are down, but not an output folder that is full.
absl::Status RunWatching(const RunOptions& options, const Output& output, Summary& summary);

}  // namespace certiblock::cli::batch
