#include "cli/batch/ledger.h"

#include <fcntl.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <chrono>
#include <cstdio>
#include <fstream>
#include <nlohmann/json.hpp>
#include <system_error>
#include <thread>
#include <vector>

#include "checker/concat.h"
#include "checker/digest.h"
#include "cli/batch/scan.h"
#include "cli/conform/conformance.h"
#include "client/project/project.h"

namespace certiblock::cli::batch {
namespace {

namespace fs = std::filesystem;

constexpr uint64_t kMaxRecordBytes = uint64_t{1} << 20;

absl::Status FileError(std::string_view verb, const fs::path& path, int error) {
  return {absl::ErrnoToStatusCode(error), Concat("cannot ", verb, " ", path.string(), ": ",
                                                 std::generic_category().message(error))};
}

absl::Status MakeFolders(const fs::path& folder) {
  std::error_code error;
  fs::create_directories(folder, error);
  return error ? FileError("make the folder", folder, error.value()) : absl::OkStatus();
}

// 4,096 folders keep each one small.
fs::path InBucket(const std::string& hash) { return fs::path(hash.substr(0, 3)) / hash; }

bool IsHash(const std::string& name) {
  return name.size() == 64 && name.find_first_not_of("0123456789abcdef") == std::string::npos;
}

absl::StatusOr<std::vector<fs::path>> SortedEntries(const fs::path& folder) {
  std::vector<fs::path> entries;
  std::error_code error;
  for (fs::directory_iterator entry(folder, error), end; !error && entry != end;
       entry.increment(error)) {
    if (!entry->path().filename().string().starts_with('.')) entries.push_back(entry->path());
  }
  if (error) return FileError("list", folder, error.value());
  std::sort(entries.begin(), entries.end());
  return entries;
}

std::optional<Record> ReadRecord(const fs::path& file) {
  const absl::StatusOr<std::string> text = ReadFileBytes(file, kMaxRecordBytes);
  return text.ok() ? ParseRecord(*text) : std::nullopt;
}

// Not synced: a record that a power cut loses costs only a second run of its project.
absl::Status WriteRecord(const fs::path& file, const Record& record) {
  Json json = ToJson(record);
  json.erase("reused");
  std::ofstream stream(file, std::ios::binary);
  stream << JsonLine(json) << '\n';
  stream.close();
  return stream ? absl::OkStatus() : FileError("write", file, errno);
}

absl::Status Move(const fs::path& from, const fs::path& to) {
  return std::rename(from.c_str(), to.c_str()) == 0 ? absl::OkStatus()
                                                    : FileError("write", to, errno);
}

// Found out first, so that a result never stands without its receipt.
absl::Status RefuseObstacles(const fs::path& output) {
  for (const fs::path& path : {output, ReceiptPath(output)}) {
    std::error_code error;
    const fs::file_type type = fs::symlink_status(path, error).type();
    if (type == fs::file_type::none) return FileError("write", path, error.value());
    if (type == fs::file_type::directory && (path != output || !IsUnpackedProject(path))) {
      return absl::FailedPreconditionError(
          Concat("cannot write ", path.string(), ": a folder of other things has that name"));
    }
  }
  return absl::OkStatus();
}

// A rename cannot replace a folder, or put a folder in a file's place.
absl::Status Replace(const fs::path& staged, const fs::path& output) {
  if (std::rename(staged.c_str(), output.c_str()) == 0) return absl::OkStatus();
  if (errno != ENOTEMPTY && errno != EEXIST && errno != EISDIR && errno != ENOTDIR) {
    return FileError("write", output, errno);
  }
  if (renameat2(AT_FDCWD, staged.c_str(), AT_FDCWD, output.c_str(), RENAME_EXCHANGE) == 0) {
    return absl::OkStatus();
  }
  const absl::Status moved = Move(output, staged.parent_path() / "replaced");
  return moved.ok() ? Move(staged, output) : moved;
}

absl::Status MoveResult(const fs::path& staged, const fs::path& output) {
  absl::Status status = MakeFolders(output.parent_path());
  if (status.ok()) status = RefuseObstacles(output);
  if (!status.ok()) return status;
  // Evidence is about one result: the old goes before that result does, and the new comes last.
  if (unlink(EvidencePath(output).c_str()) != 0 && errno != ENOENT && errno != ENAMETOOLONG) {
    return FileError("remove", EvidencePath(output), errno);
  }
  const bool is_new = access(output.c_str(), F_OK) != 0;
  const fs::path staged_receipt = ReceiptPath(staged);
  const fs::path receipt = ReceiptPath(output);

  // Two names cannot change in one step, so nothing slow may come between these.
  if (status = Replace(staged, output); !status.ok()) return status;
  status = Move(staged_receipt, receipt);
  if (!status.ok() && is_new) std::rename(output.c_str(), staged.c_str());
  if (status.ok() && access(EvidencePath(staged).c_str(), F_OK) == 0) {
    status = Move(EvidencePath(staged), EvidencePath(output));
  }

  if (const int folder = open(output.parent_path().c_str(), O_RDONLY | O_CLOEXEC); folder >= 0) {
    fsync(folder);
    close(folder);
  }
  return status;
}

}  // namespace

Claim::~Claim() {
  std::error_code ignored;
  fs::remove_all(staging_, ignored);
  close(lock_);
}

fs::path Ledger::Own(std::string_view name) const { return root_ / ".certiblock" / name; }

fs::path Ledger::RecordPath(std::string_view path) const {
  return Own("records") / InBucket(Sha256Hex(path)) += ".json";
}

absl::Status Ledger::Prepare() const {
  for (const char* name : {"records", "keys", "staging"}) {
    if (absl::Status made = MakeFolders(Own(name)); !made.ok()) return made;
  }
  const absl::StatusOr<std::vector<fs::path>> staged = SortedEntries(Own("staging"));
  if (!staged.ok()) return staged.status();
  for (const fs::path& folder : *staged) {
    if (!IsHash(folder.filename())) continue;
    // A claim empties its staging folder, and cannot be had while the folder is in use.
    if (const auto claim = TryTake(folder.filename()); !claim.ok()) return claim.status();
  }
  return absl::OkStatus();
}

std::optional<Record> Ledger::Find(std::string_view path) const {
  return ReadRecord(RecordPath(path));
}

std::optional<Record> Ledger::FindWork(const std::string& work_key) const {
  std::optional<Record> record = ReadRecord(Own("keys") / InBucket(work_key));
  if (record && record->work_key == work_key && !record->failure) return record;
  return std::nullopt;
}

absl::StatusOr<std::unique_ptr<Claim>> Ledger::TryTake(const std::string& hash) const {
  const int lock = open(Own("lock").c_str(), O_RDWR | O_CREAT | O_CLOEXEC, 0666);
  if (lock < 0) return FileError("open", Own("lock"), errno);
  // This kind of lock belongs to the descriptor, so it also keeps threads apart.
  struct flock range {};
  range.l_type = F_WRLCK;
  range.l_start = std::stoll(hash.substr(0, 15), nullptr, 16);
  range.l_len = 1;
  if (fcntl(lock, F_OFD_SETLK, &range) != 0) {
    const int error = errno;
    close(lock);
    if (error == EAGAIN || error == EACCES) return nullptr;
    return FileError("lock", Own("lock"), error);
  }
  std::unique_ptr<Claim> claim(new Claim(lock, Own("staging") / hash));
  std::error_code error;
  fs::remove_all(claim->staging_, error);
  if (error) return FileError("remove", claim->staging_, error.value());
  return claim;
}

absl::StatusOr<std::unique_ptr<Claim>> Ledger::Take(std::string_view path,
                                                    const std::function<bool()>& stopped) const {
  while (!stopped()) {
    absl::StatusOr<std::unique_ptr<Claim>> claim = TryTake(Sha256Hex(path));
    if (!claim.ok() || *claim != nullptr) return claim;
    std::this_thread::sleep_for(std::chrono::milliseconds(20));
  }
  return absl::CancelledError("stopped");
}

absl::Status Ledger::Publish(const Claim& claim, const Record& record) const {
  const fs::path staged_record = claim.staging_ / "record";
  const fs::path record_path = RecordPath(record.path);
  absl::Status status = MakeFolders(claim.staging_);
  if (status.ok()) status = WriteRecord(staged_record, record);
  if (status.ok()) status = MakeFolders(record_path.parent_path());
  if (status.ok() && !record.failure) {
    status = MoveResult(claim.staged_output(), OutputPath(record.path));
  }
  if (status.ok()) status = Move(staged_record, record_path);
  if (!status.ok() || record.failure) return status;

  // Only a short cut: without it, a copy of this project is optimized again.
  const fs::path link = Own("keys") / InBucket(record.work_key);
  std::error_code ignored;
  fs::create_directory(link.parent_path(), ignored);
  fs::remove(link, ignored);
  fs::create_symlink(record_path.lexically_relative(link.parent_path()), link, ignored);
  return absl::OkStatus();
}

absl::Status Ledger::Withdraw(const Claim& claim, std::string_view path) const {
  const fs::path output = OutputPath(path);
  if (!RefuseObstacles(output).ok()) return absl::OkStatus();  // No result can be there.
  if (absl::Status made = MakeFolders(claim.staging_); !made.ok()) return made;
  for (const fs::path& file : {EvidencePath(output), ReceiptPath(output), output}) {
    const fs::path bin = claim.staging_ / (file == output ? "withdrawn" : "withdrawn.json");
    if (std::rename(file.c_str(), bin.c_str()) != 0 && errno != ENOENT && errno != ENAMETOOLONG) {
      return FileError("remove", file, errno);
    }
  }
  return absl::OkStatus();
}

absl::StatusOr<uint64_t> Ledger::ForEach(const std::function<void(const Record&)>& visit) const {
  const absl::StatusOr<std::vector<fs::path>> buckets = SortedEntries(Own("records"));
  if (absl::IsNotFound(buckets.status())) {
    return absl::NotFoundError(
        Concat(root_.string(), " is not a folder that certiblock batch has written to"));
  }
  if (!buckets.ok()) return buckets.status();
  uint64_t damaged = 0;
  for (const fs::path& bucket : *buckets) {
    const absl::StatusOr<std::vector<fs::path>> files = SortedEntries(bucket);
    if (!files.ok()) return files.status();
    for (const fs::path& file : *files) {
      if (const std::optional<Record> record = ReadRecord(file)) {
        visit(*record);
      } else {
        ++damaged;
      }
    }
  }
  return damaged;
}

}  // namespace certiblock::cli::batch
