// An output folder, which any number of processes may share. Beside the results it holds
//
//   .certiblock/records/abc/<hash of the path>.json   one line: the project's record
//   .certiblock/keys/abc/<work key>                   a link to a record with that key
//   .certiblock/staging/<hash of the path>/           files that are not finished
//   .certiblock/lock                                  one byte is locked for each project at work
//
// Nothing is indexed in memory, so a look-up costs the same among a hundred million projects.
#pragma once

#include <filesystem>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <utility>

#include "absl/status/status.h"
#include "absl/status/statusor.h"
#include "cli/batch/record.h"

namespace certiblock::cli::batch {

// The sole right to write one project's result. The kernel ends it when its process dies.
class Claim {
 public:
  Claim(const Claim&) = delete;
  Claim& operator=(const Claim&) = delete;
  ~Claim();

  // Where to write a result, with its receipt and any evidence beside it, for Ledger::Publish.
  [[nodiscard]] std::filesystem::path staged_output() const { return staging_ / "result"; }

 private:
  friend class Ledger;
  Claim(int lock, std::filesystem::path staging) : lock_(lock), staging_(std::move(staging)) {}

  int lock_;
  std::filesystem::path staging_;
};

class Ledger {
 public:
  explicit Ledger(std::filesystem::path root) : root_(std::move(root)) {}

  // Makes the folders, and clears away what killed processes left unfinished.
  [[nodiscard]] absl::Status Prepare() const;

  [[nodiscard]] std::filesystem::path OutputPath(std::string_view path) const {
    return root_ / path;
  }

  [[nodiscard]] std::optional<Record> Find(std::string_view path) const;
  // A result for the same work, under whatever path.
  [[nodiscard]] std::optional<Record> FindWork(const std::string& work_key) const;

  // Waits while another thread or process works on the project. CANCELLED once `stopped`.
  [[nodiscard]] absl::StatusOr<std::unique_ptr<Claim>> Take(
      std::string_view path, const std::function<bool()>& stopped) const;

  // Stores the record and, unless it is of a failure, moves the staged result into place. All that
  // needs room on the disk comes before anything is replaced.
  [[nodiscard]] absl::Status Publish(const Claim& claim, const Record& record) const;

  // Takes the project's result out of the folder.
  [[nodiscard]] absl::Status Withdraw(const Claim& claim, std::string_view path) const;

  // Visits every record, in a fixed order. Returns how many were damaged.
  [[nodiscard]] absl::StatusOr<uint64_t> ForEach(
      const std::function<void(const Record&)>& visit) const;

 private:
  [[nodiscard]] std::filesystem::path Own(std::string_view name) const;
  [[nodiscard]] std::filesystem::path RecordPath(std::string_view path) const;
  // Null while someone else holds it.
  [[nodiscard]] absl::StatusOr<std::unique_ptr<Claim>> TryTake(const std::string& hash) const;

  std::filesystem::path root_;
};

}  // namespace certiblock::cli::batch
