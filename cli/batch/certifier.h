// Takes one project from the input to the output and its ledger.
#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "absl/status/statusor.h"
#include "cli/batch/contents.h"
#include "cli/batch/ledger.h"
#include "cli/batch/memory.h"
#include "cli/batch/record.h"
#include "cli/batch/services.h"
#include "client/project/digest_cache.h"

namespace certiblock::cli::batch {

struct CertifierOptions {
  BatchServices services;
  OptimizeSettings settings;
  bool force = false;
  uint64_t memory_bytes = uint64_t{1} << 30;
  uint64_t jobs = 1;
};

struct Task {
  Found project;
  Stamp receipt = 0;    // As the pass found it.
  uint64_t deaths = 0;  // How many runs ended in the middle of it.
  bool alone = false;
};

// Safe to use from many threads.
class Certifier {
 public:
  Certifier(CertifierOptions options, Store& input, Store& output, Ledger& ledger);

  // The earlier record, if the stamps show that it still holds. Reads no project and no result.
  [[nodiscard]] std::optional<Record> Settled(const Found& project) const;

  // A bad project is a record like any other. Nothing means that it has been removed. An error ends
  // the run: it has been stopped, an outage has lasted, or the output takes nothing more.
  absl::StatusOr<std::optional<Record>> Certify(const Task& task);

 private:
  [[nodiscard]] std::string WorkKey(const std::string& input_digest,
                                    const std::string& checker_version) const;
  [[nodiscard]] bool Answers(const Record& earlier, const std::string& input_digest) const;
  [[nodiscard]] Stamp ResultStamp(const Record& record) const;

  absl::StatusOr<std::unique_ptr<Lock>> Claim(const Task& task);
  absl::StatusOr<std::optional<Record>> Work(const Task& task, Record& blank);
  absl::StatusOr<std::optional<Record>> Reuse(const Record& blank);
  absl::StatusOr<Record> MakeResult(const Project& project, Record record, bool alone);
  absl::StatusOr<Record> Publish(Record record, const Result& files);
  absl::Status Keep(const Record& record);

  const CertifierOptions options_;
  const std::string options_key_;
  const std::string memory_limits_;
  Store& input_;
  Store& output_;
  Ledger& ledger_;
  DigestCache digests_;
  // A job takes from them in this order, so that no two can wait for each other.
  MemoryBudget for_files_;
  MemoryBudget for_work_;
};

}  // namespace certiblock::cli::batch
