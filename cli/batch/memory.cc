#include "cli/batch/memory.h"

#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <fstream>

#include "cli/batch/heap.h"

namespace certiblock::cli::batch {
namespace {

uint64_t AddressSpaceLimit() {
  rlimit limit{};
  return getrlimit(RLIMIT_AS, &limit) == 0 ? limit.rlim_cur : RLIM_INFINITY;
}

}  // namespace

MemoryBudget::Share::Share(MemoryBudget& budget, uint64_t bytes)
    : budget_(budget), bytes_(std::min(bytes, budget.total_)) {
  std::unique_lock lock(budget.mutex_);
  const uint64_t ticket = budget.tickets_++;
  budget.changed_.wait(lock, [&] { return budget.served_ == ticket && budget.free_ >= bytes_; });
  ++budget.served_;
  budget.free_ -= bytes_;
  budget.changed_.notify_all();
}

MemoryBudget::Share::~Share() {
  // What one job's heap keeps is of no use to the others, so it keeps no more than its part.
  if (bytes_ > budget_.part_) ReturnFreedMemory();
  const std::lock_guard lock(budget_.mutex_);
  budget_.free_ += bytes_;
  budget_.changed_.notify_all();
}

int64_t DefaultMemoryMib(int64_t jobs) {
  uint64_t usable = static_cast<uint64_t>(sysconf(_SC_PHYS_PAGES)) * sysconf(_SC_PAGESIZE);
  usable = std::min(usable, AddressSpaceLimit());
  // A container's own limit, in each version of cgroups.
  for (const char* file :
       {"/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes"}) {
    if (uint64_t limit = 0; std::ifstream(file) >> limit) usable = std::min(usable, limit);
  }
  return std::min(std::max<int64_t>(1024, 128 * jobs), static_cast<int64_t>(usable >> 21));
}

}  // namespace certiblock::cli::batch
