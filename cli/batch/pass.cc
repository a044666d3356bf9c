#include "cli/batch/pass.h"

#include <algorithm>
#include <mutex>
#include <new>
#include <system_error>
#include <thread>
#include <utility>

#include "checker/concat.h"
#include "cli/batch/heap.h"
#include "cli/batch/metrics.h"

namespace certiblock::cli::batch {
namespace {

using PassClock = std::chrono::steady_clock;

// In a bucket each write of the ledger is a request, so one serves for many projects.
constexpr size_t kMaxAnnounced = 256;
constexpr auto kFlushInterval = std::chrono::seconds(5);

// Another project at work may have been the cause.
bool WorthTryingAlone(const Record& record) {
  return record.failure && (record.failure->cause == Cause::kOutOfMemory ||
                            record.failure->cause == Cause::kServiceError);
}

class Pass {
 public:
  Pass(const Batch& batch, const Output& output, size_t projects,
       const std::function<void(const Record&)>& on_record)
      : batch_(batch),
        on_record_(on_record),
        progress_(output, batch.terminal, projects, PassClock::now()),
        remaining_(projects) {}

  absl::Status Run(std::vector<Found> projects) {
    Plan(std::move(projects));
    WorkThrough(batch_.jobs);
    // Last, so that one which kills the process again has kept no other waiting.
    tasks_ = std::exchange(suspects_, {});
    std::stable_sort(tasks_.begin(), tasks_.end(),
                     [](const Task& a, const Task& b) { return a.deaths < b.deaths; });
    WorkThrough(1);
    batch_.ledger.AbandonAll();
    // A bucket that has just been given up on is not waited for again.
    if (!store_failed_) Flush();
    return status_;
  }

 private:
  void Plan(std::vector<Found> projects) {
    for (Found& project : projects) {
      if (batch_.stopped()) break;
      if (const std::optional<Record> done = batch_.certifier.Settled(project)) {
        Tell(*done);
        continue;
      }
      const uint64_t deaths = batch_.ledger.Attempts(project);
      const Stamp receipt = batch_.output.StampOf(project.path + kReceiptEnding);
      (deaths > 0 ? suspects_ : tasks_)
          .push_back({std::move(project), receipt, deaths, deaths > 0});
    }
    CountRemaining(remaining_);
    progress_.Flush();
  }

  void WorkThrough(size_t jobs) {
    next_ = announced_ = 0;
    std::vector<std::jthread> threads;
    try {
      while (threads.size() + 1 < std::min(jobs, tasks_.size())) {
        threads.emplace_back([this] {
          UseHugePages();
          Work();
        });
      }
    } catch (const std::system_error&) {
      // There is no room for more threads, so fewer do the work.
    }
    Work();
  }

  void Work() {
    std::unique_lock lock(mutex_);
    try {
      while (status_.ok() && next_ < tasks_.size() && !batch_.stopped()) {
        if (next_ == announced_ && !Announce()) break;
        const Task& task = tasks_[next_++];
        lock.unlock();
        absl::StatusOr<std::optional<Record>> record = batch_.certifier.Certify(task);
        batch_.ledger.Abandon(task.project.path);
        lock.lock();
        status_.Update(record.status());
        if (record.ok() && record->has_value()) Finish(task, **std::move(record));
      }
    } catch (const std::bad_alloc&) {
      if (!lock) lock.lock();
      status_.Update(absl::ResourceExhaustedError("out of memory"));
    }
  }

  // Logs the next projects as begun. Their number doubles, so a short run also reports as it goes.
  bool Announce() {
    const bool singly = tasks_[next_].alone || batch_.output.CanAppend();
    const size_t count = singly ? 1 : std::min(std::max(next_, 2 * batch_.jobs), kMaxAnnounced);
    for (; announced_ < std::min(next_ + count, tasks_.size()); ++announced_) {
      batch_.ledger.Begin(tasks_[announced_].project, tasks_[announced_].deaths + 1);
    }
    Flush();
    return status_.ok();
  }

  void Finish(Task task, Record record) {
    if (!task.alone && WorthTryingAlone(record)) {
      task.alone = true;
      suspects_.push_back(std::move(task));
      return;
    }
    untold_.push_back(std::move(record));
    if (!store_failed_ && (batch_.output.CanAppend() || PassClock::now() >= flush_due_)) Flush();
  }

  void Flush() {
    const absl::Status stored = batch_.ledger.Flush();
    flush_due_ = PassClock::now() + kFlushInterval;
    store_failed_ = absl::IsUnavailable(stored);
    status_.Update(stored);
    if (!stored.ok() || untold_.empty()) return;
    for (const Record& record : std::exchange(untold_, {})) Tell(record);
    CountRemaining(remaining_);
    progress_.Flush();
  }

  void Tell(const Record& record) {
    --remaining_;
    CountRecord(record);
    progress_.Add(record, PassClock::now());
    on_record_(record);
  }

  const Batch& batch_;
  const std::function<void(const Record&)>& on_record_;
  std::vector<Task> tasks_;

  std::mutex mutex_;  // Guards all below.
  Progress progress_;
  size_t remaining_;
  size_t next_ = 0;
  size_t announced_ = 0;
  std::vector<Task> suspects_;
  std::vector<Record> untold_;
  PassClock::time_point flush_due_;
  bool store_failed_ = false;
  absl::Status status_;
};

}  // namespace

absl::Status RunPass(const Batch& batch, std::vector<Found> projects, const Output& output,
                     const std::function<void(const Record&)>& on_record) {
  // In this order, every record that is read finds its files listed.
  absl::Status status = batch.ledger.Refresh();
  if (status.ok()) status = batch.output.Survey(batch.shard);
  if (!status.ok()) return status;
  const size_t count = projects.size();
  status = Pass(batch, output, count, on_record).Run(std::move(projects));
  if (!status.ok() || batch.stopped()) return status;
  if (const absl::Status compacted = batch.ledger.Compact(); !compacted.ok()) {
    output.Note(Concat("the records are kept, but not compacted: ", compacted.message()));
  }
  return absl::OkStatus();
}

}  // namespace certiblock::cli::batch
