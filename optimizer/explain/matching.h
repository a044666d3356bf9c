// Pairing the items of two lists, by one key after another.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "absl/container/inlined_vector.h"

namespace certiblock {

inline constexpr int kUnmatched = -1;

// For each item of the first list, its place in the second; and the other way round.
struct Matching {
  Matching() = default;
  Matching(size_t olds, size_t news) : forward(olds, kUnmatched), backward(news, kUnmatched) {}

  void Match(int old, int now) {
    forward[old] = now;
    backward[now] = old;
  }
  void Unmatch(int old) {
    backward[forward[old]] = kUnmatched;
    forward[old] = kUnmatched;
  }
  [[nodiscard]] const std::vector<int>& From(bool reversed) const {
    return reversed ? backward : forward;
  }

  std::vector<int> forward;
  std::vector<int> backward;
};

// What to do where the two lists have different numbers of items with one key.
enum class Surplus : uint8_t { kMatchFirst, kMatchNone };

// Matches those of `olds` and `news` that are still free and have equal keys, in their order. `key`
// takes whether the item is of the second list, and the item.
template <typename Key>
void MatchBy(Matching& matching, const std::vector<int>& olds, const std::vector<int>& news,
             Key key, Surplus surplus = Surplus::kMatchFirst) {
  using Items = absl::InlinedVector<int, 1>;
  absl::flat_hash_map<uint64_t, std::pair<Items, Items>> groups;
  for (const int now : news) {
    if (matching.backward[now] == kUnmatched) groups[key(true, now)].second.push_back(now);
  }
  if (groups.empty()) return;
  for (const int old : olds) {
    if (matching.forward[old] == kUnmatched) groups[key(false, old)].first.push_back(old);
  }
  for (const auto& [hash, group] : groups) {
    const auto& [first, second] = group;
    if (first.size() != second.size() && surplus == Surplus::kMatchNone) continue;
    for (size_t i = 0; i < std::min(first.size(), second.size()); ++i)
      matching.Match(first[i], second[i]);
  }
}

}  // namespace certiblock
