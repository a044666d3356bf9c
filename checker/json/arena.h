#pragma once

#include <cstddef>
#include <memory>
#include <string_view>
#include <vector>

namespace certiblock {

// On a large project, faulting in and looking up small pages costs as much as reading the JSON.
void AskForLargePages(void* start, size_t bytes);

// Owns what Json handles point to, and frees it all at once.
class Arena {
 public:
  explicit Arena(size_t expected_bytes = 1024) : next_block_bytes_(expected_bytes) {}
  Arena(const Arena&) = delete;
  Arena& operator=(const Arena&) = delete;

  template <typename T>
  T* Allocate(size_t count) {
    const size_t bytes = count * sizeof(T);
    if (free_ == nullptr || std::align(alignof(T), bytes, free_, room_) == nullptr) AddBlock(bytes);
    void* const start = free_;
    free_ = static_cast<std::byte*>(free_) + bytes;
    room_ -= bytes;
    return static_cast<T*>(start);
  }
  std::string_view Copy(std::string_view text);

 private:
  void AddBlock(size_t least_bytes);

  std::vector<std::unique_ptr<std::byte[]>> blocks_;
  void* free_ = nullptr;
  size_t room_ = 0;
  size_t next_block_bytes_;
};

}  // namespace certiblock
