#pragma once

#include <optional>
#include <string>

#include "checker/pictures/png.h"

namespace certiblock {

// The smallest file found with the same samples and chunks. It depends on nothing else, so pictures
// that were only compressed differently get equal bytes. Nothing if the picture is damaged.
std::optional<std::string> EncodePng(const Png& png);

}  // namespace certiblock
