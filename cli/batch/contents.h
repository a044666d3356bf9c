// A project's bytes on their way from a store to the services, and back.
#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "absl/status/statusor.h"
#include "cli/batch/record.h"
#include "cli/batch/services.h"
#include "cli/batch/store/store.h"
#include "client/project/project.h"

namespace certiblock::cli::batch {

// The most memory that work on the project may take, judged before any of it is unpacked.
uint64_t WorkingMemory(const Fetched& project, bool sends_assets);

// A project that has been digested, and unpacked no further than that needs.
struct Digested {
  std::string digest;
  std::string bytes;
  std::optional<Project> folder;
};

absl::StatusOr<Digested> Digest(Fetched fetched, ProjectRole role);
absl::StatusOr<Project> Unpack(Digested input, DigestCache& digests);

// The files to write, whose sizes and digests it adds to `record`.
absl::StatusOr<Result> PackResult(const Project& project, const Certified& certified,
                                  Record& record);

struct StoredResult {
  Result files;  // Without those of a folder.
  Stamp stamp = 0;
};

// What the record says is in `output`. DATA_LOSS where it is missing or altered.
absl::StatusOr<StoredResult> ReadResultOf(const Record& record, Store& output);

}  // namespace certiblock::cli::batch
