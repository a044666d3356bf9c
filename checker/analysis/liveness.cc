#include "checker/analysis/liveness.h"

#include <algorithm>
#include <iterator>
#include <utility>

#include "checker/text.h"

namespace certiblock {

namespace {

// Whether the block may start its own script afresh. The old thread then runs on until it yields,
// outside the VM's list, so it can stop its successor and it survives the deletion of its clone.
bool MayRestartItself(const Program& program, const Target& target, const Block& block) {
  const Role top = target.blocks[block.root].op->role;
  if (block.op->role == Role::kPickBackdrop) {
    return top == Role::kDefinition || top == Role::kBackdropHat;
  }
  if (block.op->role != Role::kSend) return false;
  if (top != Role::kReceiverHat) return top == Role::kDefinition;
  const MessageKeys sent = MessagesOf(program, target, block);
  const MessageKeys heard = MessagesOf(program, target, target.blocks[block.root]);
  return sent.any || std::ranges::find_first_of(sent.keys, heard.keys) != sent.keys.end();
}

}  // namespace

Liveness::Liveness(const Program& program, const Usage& usage) : program_(program), usage_(usage) {
  for (const Target& target : program.targets) live_.emplace_back(target.blocks.size());
  restartable_.resize(program.targets.size());
  key_hats_.resize(program.targets.size());
  for (int t = 0; t < static_cast<int>(program.targets.size()); ++t) {
    const Target& target = program.targets[t];
    for (int b = 0; b < static_cast<int>(target.named_blocks); ++b) {
      const Block& block = target.blocks[b];
      const Op& op = *block.op;
      if (block.removed || !block.top_level) continue;
      if (op.role == Role::kPlayerHat || op.role == Role::kEdgeHat || op.shape == Shape::kUnknown) {
        Mark({t, b});
      }
    }
  }
  if (usage.foreign) {
    for (const Role role :
         {Role::kReceiverHat, Role::kCloneHat, Role::kBackdropHat, Role::kDefinition}) {
      MarkAll(Program::kAnySprite, role);
    }
  }
  while (!pending_.empty()) {
    const Site site = pending_.back();
    pending_.pop_back();
    Follow(site);
  }
  // A promise that settles marks its stopped thread as running again, and while that thread is
  // listed its key does nothing. Edge hats start only after stopped threads have gone.
  for (const int target : promising_) {
    std::ranges::copy(key_hats_[target], std::back_inserter(restartable_[target]));
  }
  for (const Site stop : stoppers_) {
    const Block& block = program.targets[stop.target].blocks[stop.block];
    const std::vector<int>& hats = restartable_[stop.target];
    if (hats.empty()) continue;
    // Deleting a clone ends the thread that does it, which clears the others away.
    const bool stops_others =
        block.op->role == Role::kStop && (hats.size() > 1 || hats.front() != block.root);
    if (stops_others || self_restarting_.contains(stop.target)) stops_restartable_ = stop;
  }
}

void Liveness::Mark(Site site) {
  if (site.block < 0 || live_[site.target][site.block]) return;
  live_[site.target][site.block] = true;
  pending_.push_back(site);
}

void Liveness::MarkAll(int target, Role role) {
  if (target == Program::kNoSprite || !marked_roles_.emplace(target, role).second) return;
  if (target == Program::kAnySprite) {
    for (int t = 0; t < static_cast<int>(program_.targets.size()); ++t) MarkAll(t, role);
    return;
  }
  const Target& owner = program_.targets[target];
  for (int b = 0; b < static_cast<int>(owner.named_blocks); ++b) {
    if (!owner.blocks[b].removed && owner.blocks[b].op->role == role) Mark({target, b});
  }
}

void Liveness::FollowSend(const MessageKeys& message) {
  if (message.any) MarkAll(Program::kAnySprite, Role::kReceiverHat);
  for (const std::string& key : message.keys) {
    const auto found = usage_.receivers.find(key);
    if (found == usage_.receivers.end() || !sent_.insert(key).second) continue;
    for (const Site receiver : found->second) Mark(receiver);
  }
}

void Liveness::Follow(Site site) {
  const Target& target = program_.targets[site.target];
  const Block& block = target.blocks[site.block];
  if (block.op->shape == Shape::kHat && block.op->Has(trait::kRestarts))
    restartable_[site.target].push_back(site.block);
  if (block.op->role == Role::kPlayerHat && block.op->field == "KEY_OPTION")
    key_hats_[site.target].push_back(site.block);
  if (block.op->Has(trait::kPromise)) promising_.insert(site.target);
  if ((block.op->role == Role::kStop && !EndsStack(block)) ||
      block.op->role == Role::kDeleteClone) {
    stoppers_.push_back(site);
  }
  if (MayRestartItself(program_, target, block)) self_restarting_.insert(site.target);
  Mark({site.target, block.next});
  for (const Input& input : target.InputsOf(block)) Mark({site.target, input.block});

  if (block.op->role == Role::kSend) {
    FollowSend(MessagesOf(program_, target, block));
  } else if (block.op->role == Role::kCall) {
    const auto& procedures = usage_.targets[site.target].procedures;
    if (const auto found = procedures.find(block.proccode().text()); found != procedures.end()) {
      for (const int part : found->second) Mark({site.target, part});
    }
  } else if (block.op->role == Role::kClone) {
    const Json* name = Target::Literal(target.Argument(block));
    const int sprite = name == nullptr || !name->is_string() ? Program::kAnySprite
                       : name->Is("_myself_")                ? site.target
                                                             : program_.FindSprite(name->text());
    MarkAll(sprite, Role::kCloneHat);
  } else if (block.op->role == Role::kPickBackdrop && !std::exchange(backdrop_switched_, true)) {
    // Even a switch that finds no backdrop starts the hats of the one on show.
    absl::flat_hash_set<std::string> names;
    for (const MediaUsage::Item& backdrop : usage_.targets[kStage].costumes.items) {
      if (backdrop.ambiguous) MarkAll(Program::kAnySprite, Role::kBackdropHat);
      names.insert(CaseKey((*backdrop.node)["name"].text()));
    }
    for (const auto& [name, hats] : usage_.backdrop_hats) {
      if (!names.contains(name)) continue;
      for (const Site hat : hats) Mark(hat);
    }
  }
}

}  // namespace certiblock
