#include <sched.h>

#include <atomic>
#include <csignal>
#include <cstdlib>
#include <filesystem>
#include <nlohmann/json.hpp>
#include <system_error>

#include "checker/check.h"
#include "checker/concat.h"
#include "cli/batch/connect.h"
#include "cli/batch/heap.h"
#include "cli/batch/metrics.h"
#include "cli/batch/run.h"
#include "cli/batch/work_options.h"
#include "cli/commands.h"

namespace certiblock::cli {
namespace batch {
namespace {

// The first SIGTERM or SIGINT asks the run to stop, and a second ends the process.
class StopSignals {
 public:
  StopSignals() {
    raised_ = false;
    struct sigaction action {};
    action.sa_handler = [](int /*signal*/) { raised_ = true; };
    action.sa_flags = SA_RESETHAND | SA_RESTART;
    sigaction(SIGTERM, &action, &old_terminate_);
    sigaction(SIGINT, &action, &old_interrupt_);
  }
  StopSignals(const StopSignals&) = delete;
  StopSignals& operator=(const StopSignals&) = delete;
  ~StopSignals() {
    sigaction(SIGTERM, &old_terminate_, nullptr);
    sigaction(SIGINT, &old_interrupt_, nullptr);
  }

  static bool Raised() { return raised_; }

 private:
  static inline std::atomic<bool> raised_ = false;
  struct sigaction old_terminate_ {};
  struct sigaction old_interrupt_ {};
};

int64_t UsableCores() {
  cpu_set_t cores;
  return sched_getaffinity(0, sizeof cores, &cores) == 0 ? CPU_COUNT(&cores) : 1;
}

class BatchCommand : public Command {
 public:
  void Declare(Flags& flags) override {
    flags.Argument("IN_DIR", input_,
                   "A folder tree of projects, or s3://BUCKET/PREFIX; it is never changed");
    flags.RequiredText("-o,--output", "OUT_DIR", output_,
                       "A folder or s3://BUCKET/PREFIX for each result and its receipt");
    flags.Text("--shard", "I/N", shard_,
               "Do part I of N, counted from 0; /N takes I from JOB_COMPLETION_INDEX");
    flags.Number("-j,--jobs", 1, 1024, jobs_, "Projects at work at once");
    flags.Number("--max-memory-mib", 0, int64_t{1} << 30, memory_mib_,
                 "Memory for the projects at work; 0 chooses by --jobs and the machine");
    flags.Number("--max-outage", 0, 86400, outage_seconds_,
                 "Seconds to wait for a service or bucket that has stopped answering");
    flags.Text("--metrics", "HOST:PORT", metrics_, "Serve Prometheus metrics at /metrics");
    flags.Switch("--force", force_, "Also redo what is done already");
    DeclareOptimizeSettings(flags, settings_);
    flags.Switch("--last-options", last_options_,
                 "Take --lens, --skip and their like from the last batch into OUT_DIR");
    flags.Switch("--conform", conform_,
                 "Play each result beside its original; withhold it if they differ");
    Flags watching = flags.Group("Watching");
    watching.Switch("--watch", watch_, "Keep certifying new and changed projects until stopped");
    watching.Number("--interval", 1, 86400, interval_, "Seconds between looks at IN_DIR");
    watching.Number("--settle", 0, 86400, settle_, "Seconds that a project must stay unchanged");
    conform_settings_.Declare(flags);
    connection_.Declare(flags);
  }

  absl::StatusOr<Exit> Run(const Output& output) override {
    const absl::StatusOr<Shard> shard =
        shard_.empty() ? Shard{} : ParseShard(shard_, std::getenv("JOB_COMPLETION_INDEX"));
    if (!shard.ok()) return shard.status();
    const Patience patience{std::chrono::seconds(outage_seconds_), StopSignals::Raised,
                            [&output](std::string_view text) { output.Note(text); }};
    const absl::StatusOr<std::unique_ptr<Store>> from = Store::Open(input_, patience);
    if (!from.ok()) return from.status();
    const absl::StatusOr<std::unique_ptr<Store>> to = Store::Open(output_, patience);
    if (!to.ok()) return to.status();
    if (absl::Status usable = RefusePlaces(**from, **to); !usable.ok()) return usable;

    const StopSignals signals;
    KeepFreedMemory(MemoryBytes(), jobs_);
    absl::StatusOr<std::shared_ptr<void>> metrics = nullptr;
    if (!metrics_.empty()) metrics = ServeBatchMetrics(metrics_, output);
    if (!metrics.ok()) return metrics.status();
    absl::StatusOr<CertifierOptions> work = Start(**to, patience, output);
    if (!work.ok() && watch_ && StopSignals::Raised()) return Exit::kDone;
    if (!work.ok()) return work.status();

    Ledger ledger(**to, *shard);
    Certifier certifier(*std::move(work), **from, **to, ledger);
    const Batch batch{**from,
                      **to,
                      ledger,
                      certifier,
                      *shard,
                      static_cast<size_t>(jobs_),
                      Terminal::Detect(),
                      StopSignals::Raised};
    const WatchTimes times{std::chrono::seconds(interval_), std::chrono::seconds(settle_)};
    Summary summary;
    const absl::Status status =
        watch_ ? RunWatching(batch, times, output, summary) : RunOnce(batch, output, summary);
    summary.Print(output);
    output.Result({{"summary", summary.ToJson()}});
    if (!status.ok()) return status;
    if (const std::optional<std::string> name = summary.UnmatchedName()) {
      const std::string words = Concat("--keep \"", *name, "\" matched nothing in these projects");
      // Another shard, or a later arrival, may have it.
      if (!watch_ && shard->count == 1) return absl::InvalidArgumentError(words);
      output.Note(words);
    }
    return conform_ && summary.causes.contains(Cause::kRunsDiffer) ? Exit::kRefused : Exit::kDone;
  }

 private:
  [[nodiscard]] absl::Status RefusePlaces(const Store& from, const Store& to) const {
    if (std::error_code error; !IsBucket(input_) && !std::filesystem::is_directory(input_, error)) {
      if (error) return absl::NotFoundError(Concat(input_, ": ", error.message()));
      return absl::InvalidArgumentError(
          Concat(input_, " is not a folder; for one project, use certiblock optimize"));
    }
    if (from.Name("").starts_with(to.Name("")) ||
        (!IsBucket(input_) && !IsBucket(output_) && IsWithin(input_, to.Name("")))) {
      return absl::InvalidArgumentError(Concat("results in ", output_,
                                               " could replace projects in ", input_,
                                               "; choose a folder that does not hold them"));
    }
    return absl::OkStatus();
  }

  [[nodiscard]] absl::StatusOr<OptimizeSettings> ChooseSettings(Store& results) const {
    if (!last_options_) return settings_;
    if (OptionsKey(settings_) != OptionsKey({})) {
      return absl::InvalidArgumentError(
          "--last-options takes no options of its own; run one batch with them, and without it");
    }
    const absl::StatusOr<std::optional<OptimizeSettings>> last = LastOptions(results);
    if (!last.ok()) return last.status();
    return last->value_or(settings_);
  }

  [[nodiscard]] uint64_t MemoryBytes() const {
    return static_cast<uint64_t>(memory_mib_ > 0 ? memory_mib_ : DefaultMemoryMib(jobs_)) << 20;
  }

  // Writes to the output only once the services have taken the options.
  [[nodiscard]] absl::StatusOr<CertifierOptions> Start(Store& results, const Patience& patience,
                                                       const Output& output) const {
    absl::StatusOr<OptimizeSettings> settings = ChooseSettings(results);
    if (!settings.ok()) return settings.status();
    settings->keep_where_present = true;  // No name is in every project.
    absl::StatusOr<BatchServices> services =
        ConnectServices(connection_, *settings, conform_ ? &conform_settings_ : nullptr, patience);
    if (!services.ok()) return services.status();
    if (CheckerVersion::Of(services->checker_version) < CheckerVersion::Of(kCheckerVersion)) {
      output.Note(Concat("the server's checker is ", services->checker_version, ", older than ",
                         kCheckerVersion, "; upgrade it to have its results redone"));
    }
    absl::Status status = results.Prepare();
    if (status.ok() && !last_options_) status = StoreOptions(results, *settings);
    if (!status.ok()) return status;
    return CertifierOptions{*std::move(services), *settings, force_, MemoryBytes(),
                            static_cast<uint64_t>(jobs_)};
  }

  std::string input_;
  std::string output_;
  std::string shard_;
  std::string metrics_;
  int64_t jobs_ = UsableCores();
  int64_t memory_mib_ = 0;
  int64_t outage_seconds_ = Patience().limit.count();
  bool force_ = false;
  bool last_options_ = false;
  bool conform_ = false;
  bool watch_ = false;
  int64_t interval_ = 1;
  int64_t settle_ = 2;
  OptimizeSettings settings_;
  ConformSettings conform_settings_;
  Connection connection_;
};

}  // namespace
}  // namespace batch

std::unique_ptr<Command> MakeBatchCommand() { return std::make_unique<batch::BatchCommand>(); }

}  // namespace certiblock::cli
