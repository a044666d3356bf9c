#pragma once

#include <cstdint>

namespace certiblock {

// How hard an archive is compressed.
enum class Packing : uint8_t {
  kQuick,     // A file that is deflated already is copied.
  kSmallest,  // Every file is deflated again, as well as libdeflate can.
};

}  // namespace certiblock
