// Which edits a search may make.
#pragma once

#include <optional>
#include <string>
#include <tuple>
#include <vector>

#include "absl/container/flat_hash_set.h"
#include "absl/status/statusor.h"
#include "checker/model/program.h"
#include "optimizer/optimize.h"

namespace certiblock {

// A family, kind, target and id.
using EditKey = std::tuple<std::string, std::string, int, std::string>;

struct SearchPlan {
  // Whether the choice of families and kinds lets the family make an edit of this kind.
  [[nodiscard]] bool Allows(std::string_view family, std::string_view edit_kind) const;
  // Leaves out the families that are not sound at `finer`.
  void Refine(Lens finer);

  Lens lens = Lens::kPlayer;
  absl::flat_hash_set<std::string> families;
  absl::flat_hash_set<std::pair<std::string, std::string>> left_out;  // A family's kinds of edit.
  uint64_t least_picture = 0;  // Files of fewer bytes are not encoded again.
  std::optional<absl::flat_hash_set<Item>> remove_only;
  absl::flat_hash_set<EditKey> barred;                      // The gate refused these.
  absl::flat_hash_set<std::pair<int, std::string>> spared;  // Statements to leave in place.
};

// Errors: INVALID_ARGUMENT for a name that is no family or kind, or that the lens forbids.
absl::StatusOr<SearchPlan> PlanFor(const OptimizeOptions& options);

// Those of `names` that nothing in the program has.
std::vector<std::string> UnmatchedNames(const Program& program,
                                        const std::vector<std::string>& names);

}  // namespace certiblock
