#include "checker/json/arena.h"

#include <sys/mman.h>

#include <algorithm>
#include <new>

namespace certiblock {
namespace {

// On a large project, faulting in and looking up small pages costs as much as reading the JSON.
// Mapped memory also goes back to the system as soon as the check ends.
class LargePages : public std::pmr::memory_resource {
  static constexpr size_t kLeastBytes = size_t{8} << 20;

  void* do_allocate(size_t bytes, size_t alignment) override {
    if (bytes < kLeastBytes) return std::pmr::new_delete_resource()->allocate(bytes, alignment);
    void* start = mmap(nullptr, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (start == MAP_FAILED) throw std::bad_alloc();
    madvise(start, bytes, MADV_HUGEPAGE);
    return start;
  }

  void do_deallocate(void* start, size_t bytes, size_t alignment) override {
    if (bytes < kLeastBytes)
      return std::pmr::new_delete_resource()->deallocate(start, bytes, alignment);
    munmap(start, bytes);
  }

  [[nodiscard]] bool do_is_equal(const memory_resource& other) const noexcept override {
    return this == &other;
  }
};

std::pmr::memory_resource* Upstream() {
  static auto* const kPages = new LargePages;
  return kPages;
}

}  // namespace

Arena::Arena(size_t expected_bytes) : memory_(expected_bytes, Upstream()) {}

std::string_view Arena::Copy(std::string_view text) {
  char* copy = Allocate<char>(text.size() + 1);
  std::copy(text.begin(), text.end(), copy);
  return {copy, text.size()};
}

}  // namespace certiblock
