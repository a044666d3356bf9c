#pragma once

#include <string>
#include <string_view>

#include "absl/status/statusor.h"

namespace certiblock {

// The bytes of the first character, or nothing if the text does not start with valid UTF-8.
std::string_view FirstCharacter(std::string_view text);

// JSON as Windows editors and shells save it (UTF-8 with a byte-order mark, UTF-16 or UTF-32),
// as plain UTF-8. Anything else is returned as it is.
absl::StatusOr<std::string> JsonAsUtf8(std::string bytes);

// Says where the text stops being UTF-8. Nothing tells which code page it is in, so none is
// guessed.
absl::Status RefuseCodePage(std::string_view text);

}  // namespace certiblock
