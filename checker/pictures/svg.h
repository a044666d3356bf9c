// Finds the PNGs inside an SVG.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "checker/obligations.h"

namespace certiblock {

inline constexpr std::string_view kPngUrl = "data:image/png;base64,";
inline constexpr Refusal kUnplainSvg = {
    Obligation::kSameMarkup, "a drawing has markup that can be read in more than one way"};

// The base64 text of each <image> that holds a PNG, in order, as parts of `svg`. Nothing unless the
// markup is so plain that such text can only ever be that image's data.
std::optional<std::vector<std::string_view>> EmbeddedPngs(std::string_view svg);

// Nothing unless the text is base64 in its one usual form, apart from spaces and line breaks.
std::optional<std::string> DecodeEmbedded(std::string_view text);

// Takes the text up to `part` off the front of `rest`, and `part` too.
inline std::string_view TakeBefore(std::string_view& rest, std::string_view part) {
  const std::string_view before = rest.substr(0, part.data() - rest.data());
  rest.remove_prefix(before.size() + part.size());
  return before;
}

}  // namespace certiblock
