#include <string>

#include "optimizer/explain/comparison.h"
#include "optimizer/explain/wishes.h"
#include "optimizer/proposer.h"
#include "optimizer/search/candidates.h"

namespace certiblock::proposers {
namespace {

void ProposePositions(Search& search) {
  ProposeForEachTarget(search, "positions", "exact places of scripts");
}

std::pair<Json, Json> PositionOf(const Block& block) {
  const Json& node = *block.node;
  return node.is_array() ? std::pair(node.At(3), node.At(4)) : std::pair(node["x"], node["y"]);
}

// The edit takes both, and passes over one that the script lacks.
std::string Coordinate(const Json& place) {
  return std::string(place.absent() ? "0" : place.text());
}

void ExplainPositions(const Comparison& comparison, Wishes& wishes) {
  for (const TargetPair& pair : comparison.targets) {
    pair.ForEachKept([&](const Block& old, const Block& now) {
      const auto [x, y] = PositionOf(now);
      const auto [old_x, old_y] = PositionOf(old);
      if (old_x.absent() && old_y.absent()) return;
      if (x.absent() && y.absent()) {
        wishes.Respell(pair.EditOf("position_keys", old.id()));
      } else if (!comparison.reversed && (FirstDifference(old_x, x) || FirstDifference(old_y, y))) {
        wishes.Respell(pair.EditOf("positions", old.id(), {Coordinate(x), Coordinate(y)}));
      }
    });
  }
}

}  // namespace

Proposer ScriptPosition() {
  return {.family = "script_position",
          .title = "Exact places of scripts",
          .reason = "fractions of a pixel take room",
          .phase = Phase::kRespelling,
          .tidying = true,
          .propose = ProposePositions,
          .explain = ExplainPositions};
}

}  // namespace certiblock::proposers
