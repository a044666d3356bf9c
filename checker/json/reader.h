#pragma once

#include <string_view>

#include "absl/status/statusor.h"
#include "checker/json/value.h"

namespace certiblock {

bool IsJsonNumber(std::string_view token);

// Reads project.json as Scratch does: backspace escapes are deleted first, the last of duplicate
// keys wins, and keys that are array indexes come first. The result points only into `arena`.
absl::StatusOr<Json> ReadJson(std::string_view text, Arena& arena);

// The same without a copy: the result also points into `text`.
absl::StatusOr<Json> ReadJsonInPlace(std::string_view text, Arena& arena);

// The room that an arena for that should start with.
size_t ArenaBytesFor(std::string_view text);

}  // namespace certiblock
