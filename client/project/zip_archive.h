#pragma once

#include <cstddef>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "absl/status/statusor.h"
#include "client/project/packing.h"
#include "client/project/source.h"
#include "client/project/zip_headers.h"

namespace certiblock {

// An .sb3 held in memory, read as JSZip reads it.
class ZipArchive : public ProjectSource {
 public:
  static absl::StatusOr<std::unique_ptr<ZipArchive>> Open(std::string bytes, size_t max_entries);

  [[nodiscard]] absl::StatusOr<std::string> Read(size_t entry) const override;
  [[nodiscard]] std::string_view Deflated(size_t entry) const override {
    return files_[entry].deflated ? files_[entry].data : "";
  }

  struct Copy {
    std::string name;
    size_t entry;
    std::optional<std::string_view> content;  // Of a new file, which has no entry.
  };

  // A new archive of project.json and `copies`. It holds no time or other trace of the machine.
  [[nodiscard]] absl::StatusOr<std::string> Repack(std::string_view json,
                                                   std::span<const Copy> copies,
                                                   Packing packing = Packing::kQuick) const;

 private:
  std::string bytes_;
  std::vector<ZipHeader> files_;  // One for each entry. They point into `bytes_`.
};

}  // namespace certiblock
