#include "checker/rewriter.h"

#include <algorithm>
#include <utility>

#include "checker/analysis/names.h"
#include "checker/text.h"

namespace certiblock {

void Rewriter::BeginStep() {
  if (outrun_by_ != nullptr) {
    Reload();
  } else if (changed_) {
    ForgetFacts();
  }
}

void Rewriter::ForgetFacts() {
  changed_ = false;
  liveness_.reset();
  usage_.reset();
  short_ids_.reset();
  file_stems_.reset();
  facts_.clear();
  promises_ = {};
}

void Rewriter::Reload() {
  program_.root.Compact();
  program_.Reload();
  ++reloads_;
  compact_ = true;
  outrun_by_ = nullptr;
  ForgetFacts();
}

Outcome Rewriter::Apply(const Family& family, const Edit& edit) {
  files_read_.clear();
  const EditKind* kind = family.FindKind(edit.kind);
  CB_REQUIRE(kind != nullptr, kLocator, "this family makes no such kind of edit");
  if (outrun_by_ != nullptr && outrun_by_ != kind) Reload();
  const bool in_target =
      edit.target >= 0 && edit.target < static_cast<int>(program_.targets.size());
  CB_REQUIRE(kind->scope == Scope::kTarget ? in_target : edit.target == -1, kLocator,
             "the edit names the wrong sprite");
  const std::optional<Flaw>& flaw = program_.flaw;
  const bool rests_on_analysis =
      std::ranges::count(family.obligations, Obligation::kWellFormed) > 0;
  CB_REQUIRE(!flaw || !rests_on_analysis, kWellFormed, flaw->reason, flaw->site);
  const size_t reloads = reloads_;
  CB_TRY(kind->apply(*this, edit));
  compact_ = reloads_ != reloads;
  changed_ = true;
  if (kind->outruns_model) outrun_by_ = kind;
  return std::nullopt;
}

Usage& Rewriter::usage() { return usage_ ? *usage_ : usage_.emplace(program_); }

const Liveness& Rewriter::liveness() {
  return liveness_ ? *liveness_ : liveness_.emplace(program_, usage());
}

NameSet& Rewriter::short_ids() {
  return short_ids_ ? *short_ids_ : short_ids_.emplace(ShortIds(program_));
}

const NameSet& Rewriter::file_stems() {
  return file_stems_ ? *file_stems_ : file_stems_.emplace(FileStems(program_));
}

Outcome Rewriter::Locate(const Edit& edit, Site& site) {
  site = {edit.target, program_.targets[edit.target].FindBlock(edit.id, last_located_ + 1)};
  last_located_ = site.block;
  CB_REQUIRE(site.block >= 0, kLocator, "the sprite has no block with this id");
  return std::nullopt;
}

Outcome Rewriter::LocateHiddenMonitor(const Edit& edit, Json*& node) {
  const auto& monitors = usage().monitors;
  const auto found = monitors.find(edit.id);
  CB_REQUIRE(found != monitors.end() && !found->second.node->absent(), kLocator,
             "the project has no monitor with this id");
  node = found->second.node;
  CB_TRY(RequireStockBlocks());
  CB_REQUIRE(!found->second.ambiguous, kUnambiguous, "another monitor has this id");
  CB_FORBID(found->second.shown, kNeverShown,
            "the monitor is on the stage, or a block can show it");
  return std::nullopt;
}

Outcome Rewriter::RequireStockBlocks() {
  CB_FORBID(usage().foreign, kStockBlocks,
            "the project has a block or monitor that is not part of Scratch and could do anything");
  return std::nullopt;
}

Rejection ToRejection(const Program& program, const Edit& edit, const Refusal& refusal) {
  Rejection rejection = {.obligation = std::string(Describe(refusal.obligation).name),
                         .reason = std::string(refusal.reason)};
  Site site = refusal.site;
  if (site.target < 0 && edit.target >= 0 &&
      edit.target < static_cast<int>(program.targets.size())) {
    const bool names_block =
        edit.kind == "statement" || edit.kind == "script" || edit.kind == "tail";
    site = {edit.target, names_block ? program.targets[edit.target].FindBlock(edit.id) : kNoBlock};
  }
  if (site.target < 0) return rejection;
  const Target& target = program.targets[site.target];
  rejection.sprite = Printable(target.name);
  if (site.block < 0) return rejection;
  // A short form has no id, so the block around it is named.
  const Block& block = target.blocks[site.block];
  rejection.block =
      Printable(block.member != nullptr ? block.id() : target.blocks[block.holder].id());
  return rejection;
}

}  // namespace certiblock
