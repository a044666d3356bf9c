#pragma once

#include <vector>

#include "checker/analysis/usage.h"
#include "checker/model/program.h"

namespace certiblock {

// The blocks that can ever run: those reached from what the player can start, through stacks,
// inputs, messages, calls, clones and backdrops. Scripts that only start one another are not.
class Liveness {
 public:
  Liveness(const Program& program, const Usage& usage);

  [[nodiscard]] bool CanRun(Site site) const { return live_[site.target][site.block]; }
  // A block that can stop another script whose thread is then started again, or waited for.
  [[nodiscard]] Witness StopsRestartable() const { return stops_restartable_; }

 private:
  void Mark(Site site);
  void MarkAll(int target, Role role);
  void Follow(Site site);
  void FollowSend(const MessageKeys& message);

  const Program& program_;
  const Usage& usage_;
  std::vector<std::vector<bool>> live_;
  std::vector<Site> pending_;
  // What has been started already, so that each fan-out happens once.
  absl::flat_hash_set<std::pair<int, Role>> marked_roles_;
  absl::flat_hash_set<std::string> sent_;
  std::vector<Site> stoppers_;
  std::vector<std::vector<int>> restartable_;  // Hats, for each target.
  std::vector<std::vector<int>> key_hats_;     // The same.
  absl::flat_hash_set<int> promising_;         // Targets with a block that waits on a promise.
  absl::flat_hash_set<int> self_restarting_;   // Targets.
  Witness stops_restartable_;
  bool backdrop_switched_ = false;
};

}  // namespace certiblock
