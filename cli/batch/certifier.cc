#include "cli/batch/certifier.h"

#include <new>
#include <utility>

#include "checker/concat.h"
#include "checker/digest.h"
#include "cli/batch/work_options.h"
#include "cli/conform/conformance.h"
#include "wire/text.h"

namespace certiblock::cli::batch {
namespace {

// The first may have been any of the projects under way. At the others it was alone.
constexpr uint64_t kMaxDeaths = 3;
// How long another run's records may go unseen.
constexpr std::chrono::seconds kLedgerAge{30};

Record Failed(const Record& record, Failure failure) {
  constexpr size_t kMaxMessageBytes = 1000;
  failure.message = Clipped(failure.message, kMaxMessageBytes);
  Record failed{record.path, record.input_digest, record.work_key, std::move(failure)};
  failed.input_stamp = record.input_stamp;
  return failed;
}

Record Failed(const Record& record, Cause cause, const absl::Status& status) {
  return Failed(record, {cause, std::string(status.message())});
}

absl::StatusOr<Record> FailedToRead(const Record& record, const absl::Status& status) {
  if (EndsTheRun(status)) return status;
  if (absl::IsOutOfRange(status)) return Failed(record, Cause::kTooLarge, status);
  const bool damaged = absl::IsInvalidArgument(status);
  return Failed(record, damaged ? Cause::kNotAProject : Cause::kCannotRead, status);
}

// A full disk ends the run, since every later project would fail too.
absl::StatusOr<Record> FailedToWrite(const Record& record, const absl::Status& status) {
  if (EndsTheRun(status) || absl::IsResourceExhausted(status)) return status;
  return Failed(record, Cause::kCannotWrite, status);
}

bool Differs(const Record& record) {
  return record.failure && record.failure->cause == Cause::kRunsDiffer;
}

}  // namespace

Certifier::Certifier(CertifierOptions options, Store& input, Store& output, Ledger& ledger)
    : options_(std::move(options)),
      options_key_(OptionsKey(options_.settings)),
      memory_limits_(Concat("--max-memory-mib ", options_.memory_bytes >> 20)),
      input_(input),
      output_(output),
      ledger_(ledger),
      for_files_(options_.memory_bytes / 4, options_.jobs),
      for_work_(options_.memory_bytes - options_.memory_bytes / 4, options_.jobs) {}

std::string Certifier::WorkKey(const std::string& input_digest,
                               const std::string& checker_version) const {
  return Sha256Hex(Concat(input_digest, "\n", checker_version, "\n", options_key_));
}

// --conform is no part of the key, so that runs with and without it do not undo each other's work.
bool Certifier::Answers(const Record& earlier, const std::string& input_digest) const {
  const BatchServices& services = options_.services;
  // An older checker's result is redone, but a server that lags must not undo a newer one's.
  const bool newer =
      earlier.checker_version != services.checker_version &&
      CheckerVersion::Of(earlier.checker_version) > CheckerVersion::Of(services.checker_version);
  const std::string& version = newer ? earlier.checker_version : services.checker_version;
  if (options_.force || earlier.work_key != WorkKey(input_digest, version)) return false;
  if (earlier.failure) {
    const std::string& limits = earlier.failure->limits;
    return !earlier.unfinished() &&
           (limits.empty() || limits == services.limits || limits == memory_limits_);
  }
  if (services.conform && earlier.changed &&
      earlier.conformance_settings != services.conform_settings) {
    return false;
  }
  return services.key_ids.empty() || services.key_ids.contains(earlier.key_id);
}

Stamp Certifier::ResultStamp(const Record& record) const {
  // Of a withdrawn result nothing may be there, though a run that raced may have written it again.
  if (record.failure) return Differs(record) ? output_.StampOf(record.path + kReceiptEnding) : 0;
  return output_.StampOf(record.path) + output_.StampOf(record.path + kReceiptEnding) +
         (record.conformance.empty() ? 0 : output_.StampOf(record.path + kEvidenceEnding));
}

std::optional<Record> Certifier::Settled(const Found& project) const {
  std::optional<Record> earlier = ledger_.Find(project.path);
  if (!earlier || project.stamp == 0 || earlier->input_stamp != project.stamp ||
      !Answers(*earlier, earlier->input_digest) || earlier->result_stamp != ResultStamp(*earlier)) {
    return std::nullopt;
  }
  earlier->reused = true;
  return earlier;
}

absl::StatusOr<std::unique_ptr<Lock>> Certifier::Claim(const Task& task) {
  const std::function<bool()>& stopped = options_.services.patience.stopped;
  for (bool waited = false; !stopped(); waited = true) {
    absl::StatusOr<std::unique_ptr<Lock>> lock = output_.TryLock(task.project.path);
    if (!lock.ok()) return lock;
    if (*lock != nullptr) {
      const bool touched =
          waited || output_.StampOf(task.project.path + kReceiptEnding) != task.receipt;
      const absl::Status read = ledger_.Refresh(touched ? std::chrono::seconds(0) : kLedgerAge);
      if (!read.ok()) return read;
      return lock;
    }
    Pause(std::chrono::milliseconds(20), stopped);
  }
  return absl::CancelledError("stopped");
}

absl::StatusOr<Record> Certifier::Publish(Record record, const Result& files) {
  // A file can be its own result only if that exists. A folder can also come to hold it.
  if (!IsBucket(input_.Name("")) && !IsBucket(output_.Name("")) &&
      (!files.folder.empty() || output_.StampOf(record.path) != 0) &&
      IsWithin(output_.Name(record.path), input_.Name(record.path))) {
    return Failed(record, {Cause::kCannotWrite, "a link makes it the same file as its result"});
  }
  const absl::StatusOr<Stamp> stamp = output_.Publish(record.path, files);
  if (!stamp.ok()) return FailedToWrite(record, stamp.status());
  record.result_stamp = *stamp;
  return record;
}

// Earlier work on equal bytes: under this path, or under one that they were moved or copied from.
absl::StatusOr<std::optional<Record>> Certifier::Reuse(const Record& blank) {
  std::optional<Record> earlier = ledger_.Find(blank.path);
  if (!earlier || !Answers(*earlier, blank.input_digest)) {
    earlier = ledger_.FindWork(blank.work_key);
    if (!earlier || !Answers(*earlier, blank.input_digest)) return std::nullopt;
  }
  earlier->input_stamp = blank.input_stamp;
  earlier->reused = true;
  const bool moved = earlier->path != blank.path;
  if (earlier->failure ||
      (!moved && earlier->result_stamp == ResultStamp(*earlier) && earlier->result_stamp != 0)) {
    return earlier;
  }
  const absl::StatusOr<StoredResult> stored = ReadResultOf(*earlier, output_);
  if (EndsTheRun(stored.status())) return stored.status();
  if (!stored.ok() || (moved && stored->files.bytes.empty())) return std::nullopt;
  earlier->path = blank.path;
  earlier->result_stamp = stored->stamp;
  if (moved) return Publish(*std::move(earlier), stored->files);
  return earlier;
}

absl::StatusOr<Record> Certifier::MakeResult(const Project& project, Record record, bool alone) {
  const auto outcome = options_.services.Certify(project, alone);
  if (!outcome.ok()) return outcome.status();
  if (const auto* failure = std::get_if<Failure>(&*outcome)) return Failed(record, *failure);
  const auto& certified = std::get<Certified>(*outcome);
  // During an upgrade, the replica that answered may not be the one that was asked at the start.
  record.work_key = WorkKey(record.input_digest, certified.result.receipt.checker_version);
  if (certified.runs) {
    if (IsMismatch(*certified.runs)) {
      return Failed(record, {Cause::kRunsDiffer, certified.runs->report().detail()});
    }
    record.conformance_settings = options_.services.conform_settings;
  }
  const absl::StatusOr<Result> files = PackResult(project, certified, record);
  if (files.ok()) return Publish(std::move(record), *files);
  const bool starved = absl::IsResourceExhausted(files.status());
  return Failed(record, starved ? Cause::kOutOfMemory : Cause::kCannotWrite, files.status());
}

absl::StatusOr<std::optional<Record>> Certifier::Work(const Task& task, Record& blank) {
  const Found& project = task.project;
  if (absl::Status name = output_.RefuseName(project.path); !name.ok()) {
    return Failed(blank, Cause::kUnusableName, name);
  }
  if (task.deaths >= kMaxDeaths) {
    return Failed(blank,
                  {Cause::kCrashed, Concat(task.deaths, " runs died while they worked on it"),
                   memory_limits_});
  }
  if (!project.unpacked && project.size > ProjectLimits().total_bytes) {
    return Failed(blank, {Cause::kTooLarge, Concat("is larger than the limit of ",
                                                   HumanBytes(ProjectLimits().total_bytes))});
  }
  // The file, and its result twice over while that is packed.
  const MemoryBudget::Share for_files(for_files_, 3 * project.size);
  absl::StatusOr<Fetched> fetched = input_.Fetch(project.path, project.unpacked);
  if (absl::IsNotFound(fetched.status())) return std::nullopt;
  if (!fetched.ok()) return FailedToRead(blank, fetched.status());
  blank.input_stamp = fetched->stamp;

  const bool sends_assets = options_.services.conform != nullptr || options_.settings.media;
  const MemoryBudget::Share for_work(for_work_, WorkingMemory(*fetched, sends_assets));
  absl::StatusOr<Digested> input = Digest(*std::move(fetched), ProjectRole::kBefore);
  if (!input.ok()) return FailedToRead(blank, input.status());
  blank.input_digest = input->digest;
  blank.work_key = WorkKey(input->digest, options_.services.checker_version);
  absl::StatusOr<std::optional<Record>> reused = Reuse(blank);
  if (!reused.ok() || reused->has_value()) return reused;

  const absl::StatusOr<Project> unpacked = Unpack(*std::move(input), digests_);
  if (!unpacked.ok()) return FailedToRead(blank, unpacked.status());
  return MakeResult(*unpacked, blank, task.alone);
}

absl::Status Certifier::Keep(const Record& record) {
  // A passing fault is reported, but does not displace what is known of this very input.
  if (const std::optional<Record> earlier = ledger_.Find(record.path);
      record.unfinished() && earlier && !earlier->unfinished() &&
      (record.input_digest.empty() || earlier->input_digest == record.input_digest)) {
    return absl::OkStatus();
  }
  if (Differs(record)) {
    if (absl::Status gone = output_.Withdraw(record.path); !gone.ok()) return gone;
  }
  return ledger_.Add(record);
}

absl::StatusOr<std::optional<Record>> Certifier::Certify(const Task& task) {
  const absl::StatusOr<std::unique_ptr<Lock>> claim = Claim(task);
  if (!claim.ok()) return claim.status();
  if (std::optional<Record> done = Settled(task.project)) return done;

  Record blank{.path = task.project.path,
               .work_key = WorkKey("", options_.services.checker_version),
               .input_stamp = task.project.stamp};
  absl::StatusOr<std::optional<Record>> record;
  try {
    record = Work(task, blank);
  } catch (const std::bad_alloc&) {
    record = Failed(blank, {Cause::kOutOfMemory, "out of memory"});
  } catch (const std::exception& error) {
    record = Failed(blank, {Cause::kCannotRead, error.what()});
  }
  if (!record.ok() || !record->has_value()) return record;
  if (absl::Status kept = Keep(**record); !kept.ok()) return kept;
  return record;
}

}  // namespace certiblock::cli::batch
