#include "cli/batch/run.h"

#include <algorithm>
#include <exception>
#include <mutex>
#include <thread>
#include <vector>

#include "checker/concat.h"
#include "cli/batch/scan.h"
#include "cli/batch/watcher.h"

namespace certiblock::cli::batch {
namespace {

using RunClock = std::chrono::steady_clock;

// Each has already been retried with backoff, so this many in a row is an outage.
constexpr int kMaxServiceErrorsInARow = 10;
constexpr auto kRetryAfter = std::chrono::seconds(30);

// One pass over a list of projects.
class Pass {
 public:
  Pass(const RunOptions& options, const Output& output, const std::vector<std::string>& projects,
       std::function<void(const Record&)> on_record)
      : options_(options),
        projects_(projects),
        on_record_(std::move(on_record)),
        progress_(output, options.terminal, projects.size(), RunClock::now()) {}

  // UNAVAILABLE for an outage; otherwise the first error of `certify`.
  absl::Status Run() {
    {
      std::vector<std::jthread> threads(std::min(options_.jobs, projects_.size()));
      for (std::jthread& thread : threads) thread = std::jthread([this] { Work(); });
    }
    return status_;
  }

 private:
  void Work() {
    std::unique_lock lock(mutex_);
    while (status_.ok() && next_ < projects_.size()) {
      const std::string& path = projects_[next_++];
      lock.unlock();
      const absl::StatusOr<std::optional<Record>> record = Certify(path);
      lock.lock();
      status_.Update(record.status());
      if (record.ok() && record->has_value()) Note(**record);
    }
  }

  [[nodiscard]] absl::StatusOr<std::optional<Record>> Certify(const std::string& path) const {
    try {
      return options_.certify(path);
    } catch (const std::exception& error) {
      return Record{.path = path, .failure = Failure{Cause::kCannotRead, error.what()}};
    }
  }

  void Note(const Record& record) {
    progress_.Add(record, RunClock::now());
    on_record_(record);
    if (!record.failure) {
      if (!record.reused) service_errors_ = 0;
    } else if (record.failure->cause == Cause::kServiceError &&
               ++service_errors_ >= kMaxServiceErrorsInARow) {
      status_.Update(
          absl::UnavailableError(Concat("the services keep failing: ", record.failure->message)));
    }
  }

  const RunOptions& options_;
  const std::vector<std::string>& projects_;
  std::function<void(const Record&)> on_record_;

  std::mutex mutex_;  // Guards all below.
  Progress progress_;
  size_t next_ = 0;
  int service_errors_ = 0;
  absl::Status status_;
};

void Pause(RunClock::duration duration, const std::function<bool()>& stopped) {
  const RunClock::time_point end = RunClock::now() + duration;
  while (!stopped() && RunClock::now() < end) {
    std::this_thread::sleep_for(std::chrono::milliseconds(50));
  }
}

}  // namespace

absl::Status RunOnce(const RunOptions& options, const Output& output, Summary& summary) {
  const Scan scan = FindProjects(options.input, options.output, options.shard, options.stopped);
  for (const std::string& problem : scan.problems) output.Note(problem);
  const auto add = [&summary](const Record& record) { summary.Add(record); };
  const absl::Status status = Pass(options, output, scan.projects, add).Run();
  if (options.stopped()) return absl::CancelledError("stopped by a signal; run again to go on");
  if (!status.ok()) return {status.code(), Concat(status.message(), "; run again to go on")};
  if (summary.unfinished > 0) {
    return absl::AbortedError(
        Concat(ProjectCount(summary.unfinished), " could not be finished; run again to retry"));
  }
  return scan.problems.empty() ? absl::OkStatus()
                               : absl::AbortedError("not every folder could be listed");
}

absl::Status RunWatching(const RunOptions& options, const Output& output, Summary& summary) {
  Watcher watcher(options.input, options.settle);
  const auto add = [&](const Record& record) {
    summary.Add(record);
    watcher.Done(record.path,
                 record.unfinished() ? RunClock::now() + kRetryAfter : RunClock::time_point::max());
  };
  output.Note(Concat("watching ", options.input.string()));
  std::vector<std::string> known_problems;
  for (; !options.stopped(); Pause(options.interval, options.stopped)) {
    Scan scan = FindProjects(options.input, options.output, options.shard, options.stopped);
    if (scan.problems != known_problems) {
      for (const std::string& problem : scan.problems) output.Note(problem);
      known_problems = std::move(scan.problems);
    }
    const std::vector<std::string> ready = watcher.Ready(scan.projects, RunClock::now());
    absl::Status status = Pass(options, output, ready, add).Run();
    if (absl::IsUnavailable(status)) {
      output.Note(FromAbsl(status.message()));
      Pause(kRetryAfter, options.stopped);
    } else if (!status.ok() && !options.stopped()) {
      return status;
    }
  }
  return absl::OkStatus();
}

}  // namespace certiblock::cli::batch
