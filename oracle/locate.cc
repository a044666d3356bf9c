#include "oracle/locate.h"

#include <unistd.h>

#include <cstdlib>
#include <string>
#include <system_error>
#include <vector>

#include "absl/strings/str_split.h"
#include "checker/concat.h"

namespace certiblock {
namespace {

namespace fs = std::filesystem;

std::string OrEnvironment(const std::string& value, const char* variable) {
  const char* fallback = std::getenv(variable);
  return value.empty() && fallback != nullptr ? fallback : value;
}

fs::path OwnFolder() {
  std::error_code ignored;
  return fs::read_symlink("/proc/self/exe", ignored).parent_path();
}

bool IsFile(const fs::path& path) {
  std::error_code ignored;
  return fs::is_regular_file(path, ignored);
}

absl::StatusOr<fs::path> LocateScript(const std::string& chosen) {
  fs::path folder = chosen;
  if (folder.empty()) {
    // The build folder has a link to the checkout's worker where an installation has its copy.
    folder = (OwnFolder() / CERTIBLOCK_WORKER_FROM_BIN).lexically_normal();
  }
  if (!IsFile(folder / "main.js")) {
    return absl::FailedPreconditionError(
        Concat("the oracle's worker is not in ", folder.string(),
               "; give its folder (oracle/worker in the source) with --worker-dir"));
  }
  std::error_code error;
  if (fs::path real = fs::canonical(folder, error); !error) folder = std::move(real);
  if (!IsFile(folder / "node_modules/.package-lock.json")) {
    return absl::FailedPreconditionError(
        Concat("the Scratch VM is not installed; to fetch it, run `npm ci` in ", folder.string(),
               ", or in a copy of that folder that you then give with --worker-dir"));
  }
  return folder / "main.js";
}

absl::StatusOr<fs::path> LocateNode(const std::string& chosen) {
  std::vector<fs::path> candidates;
  if (chosen.find('/') != std::string::npos) {
    candidates.emplace_back(chosen);
  } else {
    // The set-up script puts a Node in the build folder where the system's is too old.
    if (chosen.empty()) candidates.push_back(OwnFolder() / "../node/node_modules/.bin/node");
    const std::string search_path = OrEnvironment("", "PATH");
    for (const auto folder : absl::StrSplit(search_path, ':', absl::SkipEmpty())) {
      candidates.push_back(fs::path(FromAbsl(folder)) / (chosen.empty() ? "node" : chosen));
    }
  }
  for (const fs::path& candidate : candidates) {
    if (IsFile(candidate) && access(candidate.c_str(), X_OK) == 0) return candidate;
  }
  return absl::FailedPreconditionError(
      Concat("the oracle needs Node.js, and there is no program \"",
             chosen.empty() ? "node" : chosen, "\"; install it, or give its path with --node"));
}

}  // namespace

absl::StatusOr<WorkerProgram> LocateWorker(const OracleOptions& options) {
  const absl::StatusOr<fs::path> script =
      LocateScript(OrEnvironment(options.worker_dir, "CERTIBLOCK_WORKER_DIR"));
  if (!script.ok()) return script.status();
  const absl::StatusOr<fs::path> node = LocateNode(OrEnvironment(options.node, "CERTIBLOCK_NODE"));
  if (!node.ok()) return node.status();
  return WorkerProgram{*node, *script};
}

}  // namespace certiblock
