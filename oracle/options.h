#pragma once

#include <string>
#include <vector>

#include "wire/flag.h"

namespace certiblock {

struct OracleOptions {
  int workers = 0;  // 0 means one for each core.
  int worker_seconds = 120;
  int worker_memory_mib = 2048;
  std::string worker_dir;  // Empty looks in the usual places; see LocateWorker.
  std::string node;
};

inline std::vector<Flag> OracleFlags(OracleOptions& options) {
  return {
      {"--workers", "N", "Comparisons at once; one for each core by default", &options.workers},
      {"--worker-seconds", "N", "Time for one comparison", &options.worker_seconds},
      {"--worker-memory-mib", "N", "Memory for one worker", &options.worker_memory_mib},
      {"--worker-dir", "DIR", "The worker's folder, with its npm packages", &options.worker_dir},
      {"--node", "FILE", "The Node.js program that runs the worker", &options.node},
  };
}

}  // namespace certiblock
