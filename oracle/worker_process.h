#pragma once

#include <sys/types.h>

#include <chrono>
#include <memory>
#include <string>
#include <string_view>

#include "absl/status/statusor.h"
#include "oracle/locate.h"
#include "wire/call.h"

namespace certiblock {

// One sandboxed Node process that answers a line with a line. Use it from one thread at a time.
class WorkerProcess {
 public:
  // Returns at once; the worker warms up on its own. Errors: FAILED_PRECONDITION.
  static absl::StatusOr<std::unique_ptr<WorkerProcess>> Start(const WorkerProgram& program,
                                                              int memory_mib);
  WorkerProcess(const WorkerProcess&) = delete;
  WorkerProcess& operator=(const WorkerProcess&) = delete;
  ~WorkerProcess();  // Kills it.

  // Errors: FAILED_PRECONDITION, and the context's.
  absl::Status AwaitReady(const CallContext& context);

  // After any error the worker is of no further use.
  // Errors: ABORTED where it died or passed the limit, and those of AwaitReady.
  absl::StatusOr<std::string> Ask(std::string_view line, std::chrono::seconds limit,
                                  const CallContext& context);

  [[nodiscard]] bool alive() const;
  [[nodiscard]] int answers() const { return answers_; }

 private:
  WorkerProcess() = default;

  absl::StatusOr<std::string> Exchange(std::string_view unsent, std::chrono::seconds limit,
                                       const CallContext& context);
  [[nodiscard]] absl::Status CauseOfDeath() const;

  pid_t pid_ = -1;
  int socket_ = -1;  // Its standard input and output.
  int errors_ = -1;  // A file in memory that holds its standard error.
  bool ready_ = false;
  int answers_ = 0;
};

}  // namespace certiblock
