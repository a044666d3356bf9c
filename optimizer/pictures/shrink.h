// Makes smaller files for a project's pictures.
#pragma once

#include <span>
#include <vector>

#include "optimizer/optimize.h"
#include "optimizer/pictures/picture_cache.h"

namespace certiblock {

// One result for each of these PNGs and SVGs, whose content must be attached. Once it is cancelled,
// the rest are left as they are.
std::vector<ShrunkPicture> ShrinkPictures(std::span<const Asset* const> files, PictureCache& cache,
                                          const OptimizeOptions& options);

}  // namespace certiblock
