// Admits work by the memory that it may take, which a small archive's size does not show.
#pragma once

#include <algorithm>
#include <condition_variable>
#include <cstdint>
#include <mutex>

namespace certiblock::cli::batch {

// First come, first served, so that small projects cannot keep a large one waiting.
class MemoryBudget {
 public:
  MemoryBudget(uint64_t bytes, uint64_t jobs)
      : total_(bytes), part_(bytes / std::max<uint64_t>(jobs, 2)), free_(bytes) {}

  class Share {
   public:
    // Waits until there is room. What is larger than the whole budget gets all of it.
    Share(MemoryBudget& budget, uint64_t bytes);
    Share(const Share&) = delete;
    Share& operator=(const Share&) = delete;
    ~Share();

   private:
    MemoryBudget& budget_;
    uint64_t bytes_;
  };

 private:
  const uint64_t total_;
  const uint64_t part_;  // Of each job.
  std::mutex mutex_;     // Guards all below.
  std::condition_variable changed_;
  uint64_t free_;
  uint64_t tickets_ = 0;
  uint64_t served_ = 0;
};

// 1,024, or 128 for each job if that is more, but at most half of what the process may use.
int64_t DefaultMemoryMib(int64_t jobs);

}  // namespace certiblock::cli::batch
