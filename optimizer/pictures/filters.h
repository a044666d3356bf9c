// PNG's row filters, and guesses at which will compress best.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace certiblock {

// Unfiltered rows, end to end.
struct Raster {
  std::string_view bytes;
  size_t row_bytes = 0;
  size_t pixel_bytes = 0;  // At least one.
};

// The number of a filter for each row.
using FilterPlan = std::vector<uint8_t>;

// Distinct plans that are worth a trial.
std::vector<FilterPlan> FilterPlansFor(const Raster& raster);

// What Deflate is to compress.
std::string Filtered(const Raster& raster, const FilterPlan& plan);

}  // namespace certiblock
