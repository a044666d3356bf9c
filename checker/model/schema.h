#pragma once

#include "absl/status/status.h"
#include "checker/json/value.h"

namespace certiblock {

// Refuses what Scratch's validator refuses. The rest of the model relies on the types it checks.
absl::Status CheckSchema(const Json& project);

}  // namespace certiblock
