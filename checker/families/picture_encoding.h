#pragma once

#include <string_view>

#include "checker/rewriter.h"

namespace certiblock {

// Judges the contents of an old file and a new one, which are both PNGs or both SVGs.
using ComparePictures = Outcome (*)(bool svg, std::string_view old, std::string_view now);

// The family's one edit. Only the registry's comparison proves anything; a search that has just
// encoded the new file may spare itself decoding both again.
Outcome ReplacePicture(Rewriter& rewriter, const Edit& edit, ComparePictures compare);

}  // namespace certiblock
