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
  // To light a running script, the VM follows "parent" up from the block that ran last, and draws
  // no frame if the trail breaks. These are the blocks on, or just above, an irregular trail.
  [[nodiscard]] bool OnStrayTrail(Site site) const {
    return trails_.contains(std::pair(site.target, site.block));
  }
  [[nodiscard]] bool HasStrayTrail(int target) const { return OnStrayTrail({target, kNoBlock}); }

 private:
  void Trace(Site stray);
  void Mark(Site site);
  void MarkAll(int target, Role role);
  void Follow(Site site);
  void FollowSend(const MessageKeys& message);

  const Program& program_;
  const Usage& usage_;
  std::vector<std::vector<bool>> live_;
  std::vector<Site> pending_;
  absl::flat_hash_set<std::pair<int, int>> trails_;
  // What has been started already, so that each fan-out happens once.
  absl::flat_hash_set<std::pair<int, Role>> marked_roles_;
  absl::flat_hash_set<std::string> sent_;
  bool backdrop_switched_ = false;
};

}  // namespace certiblock
