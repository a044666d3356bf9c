#pragma once

#include <string>

#include "absl/status/statusor.h"

namespace certiblock {

// JSON as Windows editors and shells save it (UTF-8 with a byte-order mark, UTF-16 or UTF-32),
// as plain UTF-8. Anything else is returned as it is.
absl::StatusOr<std::string> JsonAsUtf8(std::string bytes);

}  // namespace certiblock
