#include "cli/batch/memory.h"

#include <malloc.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <cstdlib>
#include <fstream>

namespace certiblock::cli::batch {
namespace {

constexpr int kKeptHeapBytes = 256 << 20;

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
  // What one thread's heap keeps is of no use to the thread that is admitted next.
  if (bytes_ > budget_.total_ / 2) malloc_trim(kKeptHeapBytes);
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

void PrepareHeap(int64_t jobs) {
  // More threads would queue for one heap's lock, and under a limit it would crowd out the rest.
  constexpr int64_t kMaxSharingJobs = 8;
  if (jobs > kMaxSharingJobs || AddressSpaceLimit() != RLIM_INFINITY) return;
  mallopt(M_ARENA_MAX, 1);
  mallopt(M_MXFAST, 0);  // Small blocks that wait for reuse would keep large gaps apart.
  mallopt(M_MMAP_THRESHOLD, 32 << 20);
  mallopt(M_TOP_PAD, kKeptHeapBytes);
  // Asking for more than is free makes the heap grow by its padding now.
  char* const start = static_cast<char*>(sbrk(0));
  void* volatile block = std::malloc(mallinfo2().fordblks + 1);
  madvise(start, static_cast<char*>(sbrk(0)) - start, MADV_HUGEPAGE);
  std::free(block);
}

}  // namespace certiblock::cli::batch
