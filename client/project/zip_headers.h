// A crafted zip can show one set of files to libzip and another to JSZip, which Scratch uses. A
// receipt would then cover files that Scratch does not load.
#pragma once

#include <cstddef>
#include <string_view>
#include <vector>

#include "absl/status/statusor.h"

namespace certiblock {

struct ZipHeader {
  std::string_view name;
  size_t room = 0;  // From the start of its data to the end of the archive.
  bool folder = false;
};

// The entries as JSZip would find them. Refuses an archive that allows a second reading.
absl::StatusOr<std::vector<ZipHeader>> ReadZipHeaders(std::string_view archive, size_t max_entries);

// For an archive that is `how`, such as "listing a file under two names".
absl::Status DamagedZip(std::string_view how);

}  // namespace certiblock
