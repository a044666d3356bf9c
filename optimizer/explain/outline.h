// Hashes by which a block can be known again, whatever has happened to its id.
#pragma once

#include <cstddef>
#include <vector>

#include "checker/model/program.h"
#include "optimizer/explain/hash.h"

namespace certiblock {

class Outline {
 public:
  // `entry_keys` has equal values for the entries of the two programs that are the same entry.
  Outline(const Target& target, const std::vector<int>& entry_keys);

  // Of all that is saved of the script but its ids, its comments and its place.
  [[nodiscard]] uint64_t Exact(int root) const;
  [[nodiscard]] uint64_t Place(int root) const;

  const Target& target;
  std::vector<int> roots;
  std::vector<uint64_t> looks;   // Without its branches, covered values and costume names.
  std::vector<uint64_t> picks;   // Of the costume name that its look leaves out.
  std::vector<uint64_t> stacks;  // Of the looks from here down, those in branches included.
  std::vector<size_t> sizes;     // Itself and the statements in its branches.

 private:
  [[nodiscard]] uint64_t FieldOf(const Block& block) const;

  const std::vector<int>& entry_keys_;
};

uint64_t HashOfJson(const Json& value);

}  // namespace certiblock
