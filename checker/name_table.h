// Hash tables keyed by text in a project. Left to itself, Debian's Abseil hashes a standard
// string_view with the standard library's unseeded function, which is slower and can be flooded.
#pragma once

#include <string_view>

#include "absl/container/flat_hash_map.h"
#include "absl/container/flat_hash_set.h"
#include "checker/concat.h"

namespace certiblock {

struct NameHash {
  [[gnu::flatten, gnu::noinline]] size_t operator()(std::string_view name) const {
    return absl::Hash<absl::string_view>()(ToAbsl(name));
  }
};

template <typename Value>
using NameMap = absl::flat_hash_map<std::string_view, Value, NameHash>;
using NameSet = absl::flat_hash_set<std::string_view, NameHash>;

}  // namespace certiblock
