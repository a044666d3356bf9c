#pragma once

#include <cstddef>
#include <memory_resource>
#include <string_view>

namespace certiblock {

// Owns what Json handles point to, and frees it all at once.
class Arena {
 public:
  explicit Arena(size_t expected_bytes = 1024);

  template <typename T>
  T* Allocate(size_t count) {
    return static_cast<T*>(memory_.allocate(count * sizeof(T), alignof(T)));
  }
  std::string_view Copy(std::string_view text);

 private:
  std::pmr::monotonic_buffer_resource memory_;
};

}  // namespace certiblock
