#include "client/project/files.h"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdio>
#include <random>
#include <system_error>

#include "absl/cleanup/cleanup.h"
#include "absl/strings/str_format.h"
#include "checker/concat.h"
#include "client/project/manifest.h"

namespace certiblock {
namespace {

namespace fs = std::filesystem;

absl::Status SystemError(int error) {
  return {absl::ErrnoToStatusCode(error), std::generic_category().message(error)};
}

absl::Status CannotWrite(const fs::path& path, int error) {
  return {absl::ErrnoToStatusCode(error),
          Concat("cannot write ", path.string(), ": ", std::generic_category().message(error))};
}

// Returns 0 or an errno.
int WriteAndSync(int descriptor, std::string_view bytes) {
  while (!bytes.empty()) {
    const ssize_t written = write(descriptor, bytes.data(), bytes.size());
    if (written < 0 && errno != EINTR) return errno;
    if (written > 0) bytes.remove_prefix(written);
  }
  return fsync(descriptor) == 0 ? 0 : errno;
}

int WriteNewFile(const fs::path& path, std::string_view bytes) {
  const int descriptor = open(path.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
  if (descriptor < 0) return errno;
  const int error = WriteAndSync(descriptor, bytes);
  close(descriptor);
  return error;
}

// Not every file system can sync a folder, and the files themselves are on disk already.
void SyncFolder(const fs::path& folder) {
  const int descriptor = open(folder.c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC);
  if (descriptor < 0) return;
  fsync(descriptor);
  close(descriptor);
}

fs::path TemporaryBeside(const fs::path& path) {
  std::random_device random;
  return path.parent_path() / absl::StrFormat(".certiblock-%08x%08x.tmp", random(), random());
}

// Afterwards `temporary` is the old folder, if there was one.
int ReplaceFolder(const fs::path& temporary, const fs::path& path) {
  SyncFolder(temporary);
  if (std::rename(temporary.c_str(), path.c_str()) == 0) return 0;
  if (errno != ENOTEMPTY && errno != EEXIST) return errno;
  if (renameat2(AT_FDCWD, temporary.c_str(), AT_FDCWD, path.c_str(), RENAME_EXCHANGE) == 0)
    return 0;
  // This file system cannot exchange two names in one step.
  const fs::path old = TemporaryBeside(path);
  if (std::rename(path.c_str(), old.c_str()) != 0) return errno;
  const int error = std::rename(temporary.c_str(), path.c_str()) == 0 ? 0 : errno;
  std::rename(old.c_str(), error == 0 ? temporary.c_str() : path.c_str());
  return error;
}

}  // namespace

fs::path Resolved(const fs::path& path) {
  std::error_code error;
  // The first pass leaves the links that stand after a missing folder and "..".
  const fs::path resolved =
      fs::weakly_canonical(fs::weakly_canonical(fs::absolute(path, error), error), error);
  if (error) return path;
  return resolved.has_filename() ? resolved : resolved.parent_path();
}

absl::StatusOr<std::string> ReadFileBytes(const fs::path& path, uint64_t max_bytes) {
  const int descriptor = open(path.c_str(), O_RDONLY | O_CLOEXEC);
  if (descriptor < 0) return SystemError(errno);
  const absl::Cleanup closer = [descriptor] { close(descriptor); };
  const auto too_large = [max_bytes] {
    return absl::OutOfRangeError(Concat("is larger than the limit of ", HumanBytes(max_bytes)));
  };
  struct stat info {};
  if (fstat(descriptor, &info) != 0) return SystemError(errno);
  if (static_cast<uint64_t>(info.st_size) > max_bytes) return too_large();

  // One spare byte lets the read that finds the end do so without growing the buffer.
  std::string bytes(info.st_size + 1, '\0');
  size_t size = 0;
  while (true) {
    if (size == bytes.size()) bytes.resize(std::min<uint64_t>(2 * size + 65536, max_bytes + 1));
    const ssize_t count = read(descriptor, &bytes[size], bytes.size() - size);
    if (count == 0) break;
    if (count < 0 && errno != EINTR) return SystemError(errno);
    if (count > 0) size += count;
    if (size > max_bytes) return too_large();
  }
  bytes.resize(size);
  return bytes;
}

absl::Status AboutFile(const fs::path& path, const absl::Status& status) {
  return {status.code(), Concat(path.string(), ": ", status.message())};
}

std::string HumanBytes(uint64_t bytes) {
  if (bytes < 1024) return Concat(bytes, bytes == 1 ? " byte" : " bytes");
  constexpr std::array kUnits = {"KiB", "MiB", "GiB", "TiB"};
  double amount = static_cast<double>(bytes) / 1024;
  size_t unit = 0;
  for (; amount >= 1024 && unit + 1 < kUnits.size(); ++unit) amount /= 1024;
  std::string number = absl::StrFormat("%.1f", amount);
  if (number.ends_with(".0")) number.resize(number.size() - 2);
  return Concat(number, " ", kUnits.at(unit));
}

bool IsWithin(const fs::path& path, const fs::path& outer) {
  std::error_code error;
  // Comparing files rather than names also sees hard links and second mounts.
  for (fs::path ancestor = Resolved(path); !fs::equivalent(ancestor, outer, error);
       ancestor = ancestor.parent_path()) {
    if (!ancestor.has_relative_path()) return false;
  }
  return true;
}

AtomicWrites::~AtomicWrites() {
  for (const Pending& item : pending_) {
    if (item.unnamed >= 0) close(item.unnamed);
    std::error_code ignored;
    fs::remove_all(item.temporary, ignored);
  }
}

absl::Status AtomicWrites::Begin(const fs::path& path, bool folder) {
  if (path.empty()) return absl::InvalidArgumentError("cannot write to an empty path");
  if (!folder && !path.has_filename()) return CannotWrite(path, EISDIR);
  // A link is written through, as other programs do, and not replaced.
  const fs::path target = Resolved(path);
  std::error_code error;
  const fs::file_status status = fs::status(target, error);
  if (status.type() == fs::file_type::none) return CannotWrite(path, error.value());
  if (fs::exists(status) && (folder ? !fs::is_directory(status) : !fs::is_regular_file(status))) {
    return absl::FailedPreconditionError(Concat("cannot write ", path.string(),
                                                ": it exists and is not a ",
                                                folder ? "folder" : "regular file"));
  }
  for (const Pending& other : pending_) {
    if (std::mismatch(target.begin(), target.end(), other.path.begin(), other.path.end()).second ==
        other.path.end()) {
      return absl::InvalidArgumentError(
          Concat("two outputs would be written to ", other.path.string()));
    }
  }
  fs::create_directories(target.parent_path(), error);
  if (error) return CannotWrite(path, error.value());
  pending_.push_back({target, TemporaryBeside(target), folder, status.permissions()});
  return absl::OkStatus();
}

absl::Status AtomicWrites::Remember(const absl::Status& status) {
  failure_.Update(status);
  return status;
}

absl::Status AtomicWrites::AddFile(const fs::path& path, std::string_view bytes) {
  if (absl::Status begun = Begin(path, false); !begun.ok()) return Remember(begun);
  Pending& file = pending_.back();
  if (access("/proc/self/fd", X_OK) == 0) {
    file.unnamed = open(file.path.parent_path().c_str(), O_TMPFILE | O_WRONLY | O_CLOEXEC, 0666);
  }
  const int error =
      file.unnamed >= 0 ? WriteAndSync(file.unnamed, bytes) : WriteNewFile(file.temporary, bytes);
  return error == 0 ? absl::OkStatus() : Remember(CannotWrite(path, error));
}

absl::Status AtomicWrites::AddFolder(const fs::path& path) {
  if (absl::Status begun = Begin(path, true); !begun.ok()) return Remember(begun);
  if (mkdir(pending_.back().temporary.c_str(), 0777) != 0)
    return Remember(CannotWrite(path, errno));
  return absl::OkStatus();
}

absl::Status AtomicWrites::AddToFolder(std::string_view name, std::string_view bytes) {
  if (pending_.empty() || !pending_.back().folder || EscapesFolder(name)) {
    return Remember(
        absl::InvalidArgumentError(Concat("\"", name, "\" is not inside a new folder")));
  }
  const fs::path file = pending_.back().temporary / name;
  std::error_code made;
  fs::create_directories(file.parent_path(), made);
  const int error = made ? made.value() : WriteNewFile(file, bytes);
  return error == 0 ? absl::OkStatus() : Remember(CannotWrite(pending_.back().path / name, error));
}

absl::Status AtomicWrites::Commit() {
  if (!failure_.ok()) return failure_;
  // A new name can need room too, so every file gets one before anything is replaced.
  for (const Pending& item : pending_) {
    if (item.unnamed >= 0 && linkat(AT_FDCWD, Concat("/proc/self/fd/", item.unnamed).c_str(),
                                    AT_FDCWD, item.temporary.c_str(), AT_SYMLINK_FOLLOW) != 0) {
      return CannotWrite(item.path, errno);
    }
    std::error_code ignored;
    if (item.mode != fs::perms::unknown) fs::permissions(item.temporary, item.mode, ignored);
  }
  for (const Pending& item : pending_) {
    if (item.folder) {
      const int error = ReplaceFolder(item.temporary, item.path);
      if (error != 0) return CannotWrite(item.path, error);
    } else if (std::rename(item.temporary.c_str(), item.path.c_str()) != 0) {
      return CannotWrite(item.path, errno);
    }
    SyncFolder(item.path.parent_path());
  }
  return absl::OkStatus();
}

}  // namespace certiblock
