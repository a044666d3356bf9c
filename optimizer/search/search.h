// One run to saturation.
//
// Nearly all rewrites commute, so every order of them reaches the same state. The search therefore
// keeps one state and rewrites it in place. Where one rewrite shuts out another, it reports the
// choice, and Optimize runs it again the other way.
#pragma once

#include <cstddef>
#include <functional>
#include <string>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "absl/container/flat_hash_set.h"
#include "checker/name_table.h"
#include "optimizer/optimize.h"
#include "optimizer/proposer.h"
#include "optimizer/recorder.h"
#include "optimizer/search/plan.h"

namespace certiblock {

// The author's work in one block. Other things are weighed against it.
inline constexpr uint64_t kBlockWork = 10;

// What a proposer knows of the thing that an edit takes.
struct Offer {
  std::string reason;  // Where it is not the family's.
  std::string file;
  // It stays if its name or its owner's is to be kept, or if `block` is in such a custom block.
  std::string_view name;
  std::string_view owner;
  int block = kNoBlock;
  Json node;  // What goes, for its size.
  uint64_t work = 0;
  bool weighty = false;  // Worth explaining if it stays, even for a plain reason.
};

class Search {
 public:
  Search(Program& program, const SearchPlan& plan, const OptimizeOptions& options,
         PictureCache& pictures)
      : recorder_(program), plan_(plan), options_(options), pictures_(pictures) {}

  // False if it was cancelled.
  bool Saturate();

  // For proposers. `describe` is called after the edit, and only if it is worth reporting.
  bool Propose(Edit edit, const std::function<std::string()>& describe = {}, Offer offer = {});
  // An edit that only clears up after others, and so needs no choice of its own.
  bool ProposeSequel(Edit edit);
  // The same for an edit at `site` that takes `blocks` away.
  bool ProposeBlocks(std::string_view kind, Site site, const std::vector<int>& blocks,
                     std::string description, std::string_view reason = "");
  bool ProposeStatement(Site site);
  // An edit that the proposer reports by itself. Says why it does not hold.
  Outcome ProposeQuietly(Edit edit);
  // Whether the author's choices let those blocks go.
  [[nodiscard]] bool MayGo(std::string_view kind, Site site, const std::vector<int>& blocks);

  // Says, if that was asked for, why something had to stay.
  void NoteKept(Change change, const Refusal& refusal);
  // Keeps a file that an edit is to bring in.
  const Asset& AddFile(std::string name, std::string bytes);

  // Reports the step's edits, if there are any, as one change to the whole project.
  void Summarize(std::string kind, std::string description);
  // Asks for another step of the same respelling family.
  void RunAgain() { again_ = true; }

  Rewriter& rewriter() { return recorder_.rewriter(); }
  Program& program() { return recorder_.program(); }
  [[nodiscard]] const OptimizeOptions& options() const { return options_; }
  [[nodiscard]] const SearchPlan& plan() const { return plan_; }
  PictureCache& pictures() { return pictures_; }
  Recorder& recorder() { return recorder_; }
  [[nodiscard]] bool Enabled(std::string_view family) const;

  Optimization& report() { return report_; }
  [[nodiscard]] size_t json_bytes() const { return json_bytes_; }  // As JsonSize counts them.
  // Statements that, if spared, would let a larger one go.
  std::vector<std::pair<int, std::string>>& alternatives() { return alternatives_; }

 private:
  struct Rival {
    size_t bytes = 0;
    std::string id;
  };

  bool RunStep(const Proposer& proposer);
  [[nodiscard]] bool Chosen(const Edit& edit, const Offer& offer);
  [[nodiscard]] bool IsKept(int target, const Offer& offer);
  [[nodiscard]] Change Weighed(int target, const std::vector<int>& blocks);
  // With what every change of this step has in common.
  [[nodiscard]] Change Labelled(Change change) const;
  [[nodiscard]] bool Barred(const Edit& edit) const;
  Outcome Attempt(Edit& edit, Change change, const std::function<std::string()>& describe,
                  bool weighty = false);
  void WeighRivals(Site site, int holder, Rival removal, const Outcome& refusal);
  bool HoldsComment(int target, const std::vector<int>& blocks);

  Recorder recorder_;
  const SearchPlan& plan_;
  const OptimizeOptions& options_;
  PictureCache& pictures_;
  const Proposer* proposer_ = nullptr;
  Optimization report_;
  size_t json_bytes_ = 0;
  bool again_ = false;
  std::vector<std::pair<int, std::string>> alternatives_;
  // The smallest statement removed from just below each block.
  absl::flat_hash_map<std::pair<int, int>, Rival> smallest_below_;
  absl::flat_hash_map<int, NameSet> commented_;
};

}  // namespace certiblock
