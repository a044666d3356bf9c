// Hashes that stand in for equality. They have 64 bits even where Abseil's have 32, as in
// WebAssembly: among the blocks of a large project, some two would share one.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string_view>

#include "absl/hash/hash.h"
#include "checker/name_table.h"

namespace certiblock {

// Of numbers and other hashes.
template <typename... Values>
uint64_t WideHash(const Values&... values) {
  if constexpr (sizeof(size_t) == sizeof(uint64_t)) return absl::HashOf(values...);
  return uint64_t{absl::HashOf(1, values...)} << 32 | absl::HashOf(2, values...);
}

inline uint64_t HashOfText(std::string_view text) {
#if SIZE_MAX == UINT64_MAX
  return NameHash()(text);
#else
  return absl::hash_internal::CityHash64(text.data(), text.size());
#endif
}

}  // namespace certiblock
