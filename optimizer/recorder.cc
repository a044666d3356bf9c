#include "optimizer/recorder.h"

#include <utility>

#include "checker/families/fence.h"

namespace certiblock {

void Recorder::BeginStep(const Family& family) {
  family_ = &family;
  step_open_ = false;
  noted_.clear();
  rewriter_.BeginStep();
}

Outcome Recorder::Try(Edit& edit) {
  const Outcome refusal = rewriter_.Apply(*family_, edit);
  // Such an edit may name a target that does not exist.
  if (refusal && refusal->obligation == Obligation::kLocator) return refusal;
  if (family_->name == "visual_dead_store" && rewriter_.usage().targets[edit.target].centred) {
    NoteCostumeFiles(edit.target, !*rewriter_.usage().targets[edit.target].centred);
  }
  if (refusal) return refusal;
  if (!std::exchange(step_open_, true)) steps_.push_back({.family = std::string(family_->name)});
  steps_.back().edits.push_back(std::move(edit));
  return std::nullopt;
}

void Recorder::NoteCostumeFiles(int target, bool held) {
  if (!noted_.emplace(target, held).second) return;
  for (const Json& costume : (*program().targets[target].node)["costumes"].items()) {
    const auto asset = program().assets.find(CostumeFile(costume));
    if (asset == program().assets.end()) continue;
    if (held) needed_.insert(asset->second->name);
    if (!asset->second->content) lacking_.insert(asset->second->name);
  }
}

}  // namespace certiblock
