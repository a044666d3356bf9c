#include "cli/batch/watcher.h"

#include <fcntl.h>
#include <linux/magic.h>
#include <sys/stat.h>
#include <sys/vfs.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <csignal>
#include <functional>
#include <system_error>

#include "checker/concat.h"

namespace certiblock::cli::batch {
namespace {

namespace fs = std::filesystem;

std::vector<fs::path> FilesOfProject(const fs::path& project) {
  std::error_code error;
  if (!fs::is_directory(project, error)) return {project};
  std::vector<fs::path> files;
  for (fs::directory_iterator file(project, error), end; !error && file != end;
       file.increment(error)) {
    if (std::error_code gone; file->is_regular_file(gone)) files.push_back(file->path());
  }
  return files;
}

// Takes the time of the last change of any kind, which a copying tool cannot set back.
size_t StampOf(const std::vector<fs::path>& files) {
  size_t stamp = 0;
  for (const fs::path& file : files) {
    struct stat info {};
    if (stat(file.c_str(), &info) != 0) continue;
    stamp += std::hash<std::string>()(Concat(file.string(), " ", info.st_ino, " ", info.st_size,
                                             " ", info.st_ctim.tv_sec, " ", info.st_ctim.tv_nsec));
  }
  return stamp;
}

// Network file systems refuse leases for reasons of their own.
bool IsOnLocalDisk(int descriptor) {
  struct statfs info {};
  if (fstatfs(descriptor, &info) != 0) return false;
  const auto type = static_cast<uint32_t>(info.f_type);
  return type == EXT4_SUPER_MAGIC || type == XFS_SUPER_MAGIC || type == BTRFS_SUPER_MAGIC ||
         type == TMPFS_MAGIC || type == OVERLAYFS_SUPER_MAGIC;
}

// Sees a writer that has stalled for longer than the settling time. Linux refuses a read lease on a
// file that is open for writing; where it grants no leases at all, time alone decides.
bool IsOpenForWriting(const fs::path& file) {
  const int descriptor = open(file.c_str(), O_RDONLY | O_NONBLOCK | O_CLOEXEC);
  if (descriptor < 0) return false;
  // A writer that came during the lease would raise SIGIO, which kills. SIGURG is ignored.
  fcntl(descriptor, F_SETSIG, SIGURG);
  const bool written =
      IsOnLocalDisk(descriptor) && fcntl(descriptor, F_SETLEASE, F_RDLCK) != 0 && errno == EAGAIN;
  close(descriptor);
  return written;
}

}  // namespace

std::vector<std::string> Watcher::Ready(const std::vector<std::string>& projects,
                                        Clock::time_point now) {
  std::vector<std::string> ready;
  std::map<std::string, Seen> present;
  for (const std::string& project : projects) {
    const std::vector<fs::path> files = FilesOfProject(root_ / project);
    Seen seen{StampOf(files), now + settle_};
    if (const auto old = seen_.find(project);
        old != seen_.end() && old->second.stamp == seen.stamp) {
      seen = old->second;
    }
    if (now >= seen.due && std::none_of(files.begin(), files.end(), IsOpenForWriting)) {
      ready.push_back(project);
    }
    present.emplace_hint(present.end(), project, seen);
  }
  seen_ = std::move(present);
  return ready;
}

void Watcher::Done(const std::string& project, Clock::time_point retry) {
  if (const auto seen = seen_.find(project); seen != seen_.end()) seen->second.due = retry;
}

}  // namespace certiblock::cli::batch
