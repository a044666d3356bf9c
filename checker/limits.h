// Input past any of these is refused. Scratch itself saves at most 5 MiB of JSON.
#pragma once

#include <cstddef>
#include <cstdint>

namespace certiblock {

inline constexpr size_t kMaxJsonBytes = size_t{128} << 20;
inline constexpr size_t kMaxJsonDepth = 128;
inline constexpr size_t kMaxAssets = 65536;
inline constexpr size_t kMaxSteps = 1024;
// For a script that the second program makes deeper. The VMs run out of stack some thousands down.
inline constexpr size_t kMaxGrownDepth = 1000;

// For a picture whose file is replaced. The editor makes none over 960 by 720 pixels.
inline constexpr uint64_t kMaxPictureBytes = uint64_t{64} << 20;
inline constexpr uint32_t kMaxPictureSide = 16384;
inline constexpr uint64_t kMaxPicturePixels = uint64_t{1} << 24;
inline constexpr uint64_t kMaxInterlacedPixels = uint64_t{1} << 21;  // These are held whole.
inline constexpr uint64_t kMaxEmbeddedPixels = uint64_t{1} << 26;    // Of all in one SVG.

// The largest project.json that Scratch's site saves.
inline constexpr size_t kScratchJsonLimit = 5242880;

}  // namespace certiblock
