#include "checker/json/arena.h"

#ifdef __linux__
#include <sys/mman.h>
#endif

#include <algorithm>

namespace certiblock {

void AskForLargePages([[maybe_unused]] void* start, [[maybe_unused]] size_t bytes) {
#ifdef MADV_HUGEPAGE
  constexpr size_t kPage = size_t{2} << 20;
  if (bytes >= 4 * kPage && std::align(kPage, kPage, start, bytes) != nullptr) {
    madvise(start, bytes / kPage * kPage, MADV_HUGEPAGE);
  }
#endif
}

void Arena::AddBlock(size_t least_bytes) {
  const size_t bytes = std::max(least_bytes, next_block_bytes_);
  std::unique_ptr<std::byte[]> block(new std::byte[bytes]);
  AskForLargePages(block.get(), bytes);
  free_ = blocks_.emplace_back(std::move(block)).get();
  room_ = bytes;
  next_block_bytes_ = std::max(bytes, bytes + bytes / 2);
}

std::string_view Arena::Copy(std::string_view text) {
  char* copy = Allocate<char>(text.size() + 1);
  std::copy(text.begin(), text.end(), copy);
  return {copy, text.size()};
}

}  // namespace certiblock
