// The colour types and palettes in which a picture's pixels can be written without loss.
#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "checker/pictures/png.h"

namespace certiblock {

// Red in the lowest byte, then green, blue and alpha.
using Rgba = uint32_t;

// Those worth trying, of at most 8 bits a sample. With `coloured`, none of them is grey.
std::vector<PngLayout> LayoutsFor(std::span<const Rgba> pixels, bool coloured);

// The rows, unfiltered, in one of those layouts.
std::string StoreIn(const PngLayout& layout, std::span<const Rgba> pixels, size_t width);

}  // namespace certiblock
