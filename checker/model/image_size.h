#pragma once

#include <optional>
#include <string_view>

namespace certiblock {

// The box that a costume's rotation centre is measured in.
struct ImageBox {
  double x = 0;
  double y = 0;
  double width = 0;
  double height = 0;
};

// Reads a PNG's header, or the viewBox of an SVG's root. Nothing for any other image, or where a
// browser might see a different box.
std::optional<ImageBox> ReadImageBox(std::string_view bytes, bool vector);

}  // namespace certiblock
