#pragma once

#include <span>
#include <string>
#include <string_view>

#include "absl/status/statusor.h"
#include "client/project/packing.h"
#include "client/project/zip_headers.h"

namespace certiblock {

// An archive of project.json and `files`, each under its `path` and compressed as it was. It holds
// no time or other trace of the machine.
absl::StatusOr<std::string> WriteZip(std::string_view json, std::span<const ZipHeader> files,
                                     Packing packing = Packing::kQuick);

// Makes `file` hold `bytes` deflated, in `storage`, if that takes less room than its data does.
void DeflateIfSmaller(std::string_view bytes, Packing packing, ZipHeader& file,
                      std::string& storage);

}  // namespace certiblock
