#pragma once

#include <chrono>
#include <condition_variable>
#include <memory>
#include <mutex>
#include <string>
#include <string_view>
#include <vector>

#include "absl/status/statusor.h"
#include "oracle/locate.h"
#include "oracle/worker_process.h"
#include "wire/call.h"

namespace certiblock {

// Lends warm workers to any number of threads, and replaces those that hang or die.
class WorkerPool {
 public:
  WorkerPool(WorkerProgram program, int size, int memory_mib)
      : program_(std::move(program)), memory_mib_(memory_mib), free_(size) {}

  // Starts every worker and waits for it. Without this, each starts when it is first needed.
  absl::Status Warm();

  // Waits for a free worker; `limit` counts from then on. Errors: those of WorkerProcess.
  absl::StatusOr<std::string> Ask(std::string_view line, std::chrono::seconds limit,
                                  const CallContext& context);

 private:
  using Slot = std::unique_ptr<WorkerProcess>;  // Null where none is running.

  absl::StatusOr<Slot> Borrow(const CallContext& context);
  void Return(Slot slot);
  absl::Status Refill(Slot& slot) const;

  const WorkerProgram program_;
  const int memory_mib_;
  std::mutex mutex_;
  std::condition_variable returned_;
  std::vector<Slot> free_;  // The last was used last, so it is the warmest.
};

}  // namespace certiblock
