// Tunes glibc's allocator, so that what one project freed serves the next without page faults. Each
// job keeps a heap of its own, since on a shared one they would queue for its lock.
#pragma once

#include <cstdint>

namespace certiblock::cli::batch {

// The jobs keep up to a quarter of the budget. Call it before starting any thread.
void KeepFreedMemory(uint64_t budget_bytes, uint64_t jobs);

// Call it first in each thread that is started for a job.
void UseHugePages();

// Gives what all the jobs have kept back to the system.
void ReturnFreedMemory();

}  // namespace certiblock::cli::batch
