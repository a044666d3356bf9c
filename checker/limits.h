// Input past any of these is refused. Scratch itself saves at most 5 MiB of JSON.
#pragma once

#include <cstddef>

namespace certiblock {

inline constexpr size_t kMaxJsonBytes = size_t{128} << 20;
inline constexpr size_t kMaxJsonDepth = 128;
inline constexpr size_t kMaxAssets = 65536;
inline constexpr size_t kMaxSteps = 1024;

// The largest project.json that Scratch's site saves.
inline constexpr size_t kScratchJsonLimit = 5242880;

}  // namespace certiblock
