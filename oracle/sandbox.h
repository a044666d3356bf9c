#pragma once

#include <cstdint>

namespace certiblock {

// Takes the network from this process and all that it starts, and caps its memory and the size of
// the files that it writes. Safe between fork and exec. Returns whether every limit is in force.
bool EnterSandbox(uint64_t memory_bytes);

}  // namespace certiblock
