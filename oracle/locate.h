#pragma once

#include <filesystem>

#include "absl/status/statusor.h"
#include "oracle/options.h"

namespace certiblock {

struct WorkerProgram {
  std::filesystem::path node;
  std::filesystem::path script;
};

// Takes the options, else CERTIBLOCK_WORKER_DIR and CERTIBLOCK_NODE, else the worker that was
// installed or built with this program and the Node on PATH.
// Errors: FAILED_PRECONDITION, saying how to get what is missing.
absl::StatusOr<WorkerProgram> LocateWorker(const OracleOptions& options);

}  // namespace certiblock
