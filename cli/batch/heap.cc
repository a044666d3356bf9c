#include "cli/batch/heap.h"

#include <linux/mman.h>
#include <malloc.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cstdint>
#include <cstdlib>
#include <memory>
#include <new>

namespace certiblock::cli::batch {
namespace {

constexpr size_t kMebibyte = 1 << 20;
// A thread's heap comes in pieces of this size and alignment.
constexpr size_t kPieceBytes = 64 * kMebibyte;

size_t kept_by_each_job = 0;

std::unique_ptr<char[]> Untouched(size_t bytes) {
  return std::unique_ptr<char[]>(new (std::nothrow) char[bytes]);
}

void AdvisePieceWith(const std::unique_ptr<char[]>& block) {
  if (!block) return;
  char* const piece = block.get() - reinterpret_cast<uintptr_t>(block.get()) % kPieceBytes;
  madvise(piece, kPieceBytes, MADV_HUGEPAGE);
#ifdef MADV_COLLAPSE
  madvise(piece, 4 * kMebibyte, MADV_COLLAPSE);  // The block has begun these on small pages.
#endif
}

// It holds the records too. Asking for more than is free makes it grow by its padding now.
void AdviseMainHeap() {
  char* const start = static_cast<char*>(sbrk(0));
  void* volatile block = std::malloc(mallinfo2().fordblks + 1);
  madvise(start, static_cast<char*>(sbrk(0)) - start, MADV_HUGEPAGE);
  std::free(block);
}

}  // namespace

void KeepFreedMemory(uint64_t budget_bytes, uint64_t jobs) {
  // Under a limit on address space, what is kept would crowd out the rest.
  if (rlimit limit{}; getrlimit(RLIMIT_AS, &limit) != 0 || limit.rlim_cur != RLIM_INFINITY) return;
  kept_by_each_job = std::min<uint64_t>(budget_bytes / 4 / jobs, 2 * kPieceBytes);
  mallopt(M_MXFAST, 0);  // Small blocks that wait for reuse would keep large gaps apart.
  mallopt(M_MMAP_THRESHOLD, kPieceBytes / 2);
  mallopt(M_TOP_PAD, static_cast<int>(kept_by_each_job));
  AdviseMainHeap();
}

void UseHugePages() {
  if (kept_by_each_job == 0) return;
  AdvisePieceWith(Untouched(kMebibyte));
  if (kept_by_each_job <= kPieceBytes) return;
  // The second piece comes into being only once the first is full.
  const std::array filling = {Untouched(31 * kMebibyte), Untouched(31 * kMebibyte)};
  AdvisePieceWith(Untouched(2 * kMebibyte));
}

void ReturnFreedMemory() { malloc_trim(0); }

}  // namespace certiblock::cli::batch
