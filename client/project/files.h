// Bounded reads, and writes that either finish or leave the old files as they were.
#pragma once

#include <cstdint>
#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

#include "absl/status/status.h"
#include "absl/status/statusor.h"

namespace certiblock {

// Also reads pipes. Errors leave out the path; OUT_OF_RANGE means more than `max_bytes`.
absl::StatusOr<std::string> ReadFileBytes(const std::filesystem::path& path, uint64_t max_bytes);

// Puts "PATH: " before the message of an error.
absl::Status AboutFile(const std::filesystem::path& path, const absl::Status& status);

// "12 bytes", "3.4 KiB", "128 MiB".
std::string HumanBytes(uint64_t bytes);

// Absolute, and without links, "..", or a closing slash. The path need not exist.
std::filesystem::path Resolved(const std::filesystem::path& path);

// Whether `path`, which need not exist, is `outer` or lies inside it, whatever links lead there.
bool IsWithin(const std::filesystem::path& path, const std::filesystem::path& outer);

// Writes everything to disk first and only then gives it its names, in the order added. Without a
// Commit nothing changes, so a full disk loses nothing. Errors name the path.
class AtomicWrites {
 public:
  AtomicWrites() = default;
  AtomicWrites(const AtomicWrites&) = delete;
  AtomicWrites& operator=(const AtomicWrites&) = delete;
  ~AtomicWrites();

  absl::Status AddFile(const std::filesystem::path& path, std::string_view bytes);

  // Starts a folder that will replace `path` and all that it holds.
  absl::Status AddFolder(const std::filesystem::path& path);
  // Adds to the folder started last. `name` is relative and stays inside it.
  absl::Status AddToFolder(std::string_view name, std::string_view bytes);

  // Fails, and changes nothing, if adding anything failed.
  absl::Status Commit();

 private:
  struct Pending {
    std::filesystem::path path;
    std::filesystem::path temporary;
    bool folder = false;
    std::filesystem::perms mode = std::filesystem::perms::unknown;  // Of what is replaced.
    int unnamed = -1;  // A file with no name yet, which a killed process does not leave behind.
  };

  absl::Status Begin(const std::filesystem::path& path, bool folder);
  absl::Status Remember(const absl::Status& status);

  std::vector<Pending> pending_;
  absl::Status failure_;
};

}  // namespace certiblock
