#include "cli/batch/store/folder_results.h"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <cstdio>
#include <ctime>
#include <system_error>

#include "absl/cleanup/cleanup.h"
#include "absl/container/inlined_vector.h"
#include "checker/concat.h"
#include "cli/batch/store/disk.h"
#include "cli/batch/store/folder_scan.h"

namespace certiblock::cli::batch {
namespace {

constexpr const char* kReplacedEnding = ".replaced";

void ClearStaged(const std::string& staged) {
  for (const char* ending : {"", kReceiptEnding, kEvidenceEnding, kReplacedEnding}) {
    const std::string name = staged + ending;
    if (std::error_code ignored; unlink(name.c_str()) != 0 && errno != ENOENT) {
      std::filesystem::remove_all(name, ignored);
    }
  }
}

// Synced, since later runs trust their stamps. Their folder need not be: a name that a power cut
// loses is seen to be missing.
class SyncedWrites {
 public:
  SyncedWrites() = default;
  SyncedWrites(const SyncedWrites&) = delete;
  SyncedWrites& operator=(const SyncedWrites&) = delete;
  ~SyncedWrites() {
    for (const int descriptor : unsynced_) close(descriptor);
  }

  void Add(const std::string& file, std::string_view bytes) {
    if (unsynced_.size() == kMaxUnsynced) Finish();
    if (error_ != 0) return;
    const int descriptor = open(file.c_str(), O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0666);
    error_ = descriptor < 0 ? errno : WriteAll(unsynced_.emplace_back(descriptor), bytes);
    if (error_ != 0) return;
    // A time finer than the file system's ticks, which even an edit in this very tick will change.
    std::array<timespec, 2> times = {{{.tv_nsec = UTIME_OMIT}}};
    clock_gettime(CLOCK_REALTIME, &times[1]);
    futimens(descriptor, times.data());
    // With all the files under way, the first sync takes the others along.
    sync_file_range(descriptor, 0, 0, SYNC_FILE_RANGE_WRITE);
  }

  // Returns 0 or the first errno.
  int Finish() {
    for (const int descriptor : unsynced_) {
      if (error_ == 0 && fdatasync(descriptor) != 0) error_ = errno;
      close(descriptor);
    }
    unsynced_.clear();
    return error_;
  }

 private:
  static constexpr size_t kMaxUnsynced = 3;

  absl::InlinedVector<int, kMaxUnsynced> unsynced_;
  int error_ = 0;
};

absl::Status StageFiles(const Result& result, const std::string& staged,
                        const std::string& output) {
  SyncedWrites writes;
  if (result.folder.empty()) writes.Add(staged, result.bytes);
  for (const auto& [name, bytes] : result.folder) {
    const std::string file = Concat(staged, "/", name);
    if (absl::Status made = MakeFolderFor(file); !made.ok()) return made;
    writes.Add(file, bytes);
  }
  writes.Add(staged + kReceiptEnding, result.receipt);
  if (result.evidence) writes.Add(staged + kEvidenceEnding, *result.evidence);
  const int error = writes.Finish();
  return error == 0 ? absl::OkStatus() : FileError("write", output, error);
}

absl::Status Move(const std::string& from, const std::string& to) {
  return std::rename(from.c_str(), to.c_str()) == 0 ? absl::OkStatus()
                                                    : FileError("write", to, errno);
}

// Found out first, so that a result never stands without its receipt.
absl::Status RefuseObstacles(const std::string& output) {
  for (const std::string& path : {output, output + kReceiptEnding}) {
    struct stat info {};
    if (lstat(path.c_str(), &info) != 0) {
      if (errno != ENOENT) return FileError("write", path, errno);
    } else if (S_ISDIR(info.st_mode) && (path != output || !IsUnpackedProject(path))) {
      return absl::FailedPreconditionError(
          Concat("cannot write ", path, ": a folder of other things has that name"));
    }
  }
  return absl::OkStatus();
}

// A rename cannot replace a folder, or put a folder in a file's place.
absl::Status Replace(const std::string& staged, const std::string& output) {
  if (std::rename(staged.c_str(), output.c_str()) == 0) return absl::OkStatus();
  if (errno != ENOTEMPTY && errno != EEXIST && errno != EISDIR && errno != ENOTDIR) {
    return FileError("write", output, errno);
  }
  if (renameat2(AT_FDCWD, staged.c_str(), AT_FDCWD, output.c_str(), RENAME_EXCHANGE) == 0) {
    return absl::OkStatus();
  }
  const absl::Status moved = Move(output, staged + kReplacedEnding);
  return moved.ok() ? Move(staged, output) : moved;
}

absl::Status RemoveIfThere(const std::string& file) {
  if (unlink(file.c_str()) == 0 || errno == ENOENT || errno == ENAMETOOLONG) {
    return absl::OkStatus();
  }
  return FileError("remove", file, errno);
}

}  // namespace

absl::Status PlaceResult(const Result& result, const std::string& staged,
                         const std::string& output) {
  absl::Cleanup clear = [&staged] { ClearStaged(staged); };
  absl::Status status = RefuseObstacles(output);
  if (!status.ok()) return status;
  // A run that died since this one began has left its files here.
  if (access(staged.c_str(), F_OK) == 0) ClearStaged(staged);
  status = StageFiles(result, staged, output);
  if (status.ok()) status = MakeFolderFor(output);
  // Evidence is about one result: the old goes before that result does, and the new comes last.
  if (status.ok()) status = RemoveIfThere(output + kEvidenceEnding);
  if (!status.ok()) return status;
  const bool is_new = access(output.c_str(), F_OK) != 0;

  // Two names cannot change in one step, so nothing slow may come between these.
  if (status = Replace(staged, output); !status.ok()) return status;
  status = Move(staged + kReceiptEnding, output + kReceiptEnding);
  if (!status.ok() && is_new) std::rename(output.c_str(), staged.c_str());
  if (status.ok() && result.evidence) {
    status = Move(staged + kEvidenceEnding, output + kEvidenceEnding);
  }
  if (status.ok() && is_new) std::move(clear).Cancel();
  return status;
}

absl::Status RemoveResult(const std::string& staged, const std::string& output) {
  if (!RefuseObstacles(output).ok()) return absl::OkStatus();  // No result can be there.
  absl::Status status = RemoveIfThere(output + kEvidenceEnding);
  if (status.ok()) status = RemoveIfThere(output + kReceiptEnding);
  if (!status.ok()) return status;
  ClearStaged(staged);
  if (std::rename(output.c_str(), staged.c_str()) != 0 && errno != ENOENT) {
    return FileError("remove", output, errno);
  }
  ClearStaged(staged);
  return absl::OkStatus();
}

}  // namespace certiblock::cli::batch
