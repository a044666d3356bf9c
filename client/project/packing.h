#pragma once

#include <cstdint>

namespace certiblock {

// How hard an archive is compressed.
enum class Packing : uint8_t {
  kQuick,     // A file that is deflated already is copied.
  kSmallest,  // Every file is deflated again, at libdeflate's slowest levels.
};

}  // namespace certiblock
