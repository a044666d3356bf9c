#include <algorithm>
#include <array>
#include <string>
#include <vector>

#include "checker/analysis/id_forms.h"
#include "checker/analysis/names.h"
#include "checker/concat.h"
#include "optimizer/explain/alignment.h"
#include "optimizer/explain/comparison.h"
#include "optimizer/explain/meeting.h"
#include "optimizer/id_pool.h"
#include "optimizer/proposer.h"
#include "optimizer/search/search.h"

namespace certiblock::proposers {
namespace {

void ProposeRenaming(Search& search, IdPool& pool, const char* kind, int target,
                     const std::vector<std::string_view>& ids, const PinnedIds& pinned) {
  const IdPool unspent = pool;
  Edit edit = {kind, target};
  bool frees_short_id = false;
  for (const std::string_view id : ids) {
    if (id.size() <= pool.next().size() || !IsPlainId(id) || pinned.contains(id)) continue;
    if (edit.values.empty()) edit.values.reserve(2 * ids.size());
    edit.values.emplace_back(id);
    edit.values.push_back(pool.next());
    pool.Advance();
    frees_short_id |= id.size() <= kLongestNewId;
  }
  if (edit.values.empty()) return;
  if (!search.Propose(std::move(edit))) {
    pool = unspent;
  } else if (frees_short_id) {
    search.RunAgain();
  }
}

std::vector<std::string_view> KeysOf(const Json& object) {
  std::vector<std::string_view> keys;
  for (const Member& member : object.members()) {
    if (!member.value.absent()) keys.push_back(member.key);
  }
  return keys;
}

void ProposeShortIds(Search& search) {
  const Program& program = search.program();
  const auto targets = static_cast<int>(program.targets.size());
  for (const char* kind : {"hashed_data_ids", "hashed_argument_ids"}) search.Propose({kind, -1});
  IdPool pool(search.rewriter().short_ids());
  for (int t = 0; t < targets; ++t) {
    const Target& target = program.targets[t];
    const PinnedIds pinned = PinnedByComments(target);
    ProposeRenaming(search, pool, "block_ids", t, KeysOf((*target.node)["blocks"]), pinned);
    ProposeRenaming(search, pool, "comment_ids", t, KeysOf((*target.node)["comments"]), pinned);
  }
  search.Summarize("ids", "long ids of blocks, variables and comments");
}

// The ids of one kind that differ between the two programs.
struct IdChanges {
  std::string kind;
  std::array<int, 2> targets;  // On each side.
  std::vector<std::pair<std::string_view, std::string_view>> ids;

  void Add(std::string_view old_id, std::string_view new_id) {
    if (old_id != new_id) ids.emplace_back(old_id, new_id);
  }
  // For a kind whose ids are met many times.
  void Add(const IdMap& all) {
    for (const auto& [old_id, new_id] : all) Add(old_id, new_id);
  }
};

// Also the ids that only a block or a monitor knows.
IdMap DataIds(const Comparison& comparison) {
  IdMap ids;
  for (const auto& [old, now] : comparison.entries) {
    if (now != nullptr) ids.emplace(old->id, now->id);
  }
  for (const TargetPair& pair : comparison.targets) {
    for (size_t b = 0; b < pair.before.blocks.size(); ++b) {
      const Reference* old = pair.before.ReferenceOf(pair.before.blocks[b]);
      if (old == nullptr || old->resolved() || pair.matches[b] == kNoBlock) continue;
      const Reference* now = pair.after.ReferenceOf(pair.after.blocks[pair.matches[b]]);
      if (now != nullptr && !now->resolved()) ids.emplace(old->id, now->id);
    }
  }
  for (size_t i = 0; i < comparison.monitors.size(); ++i) {
    const auto& [old, now] = comparison.monitors[i];
    if (!now.absent() && comparison.before.monitors[i].op->role == Role::kWholeValue)
      ids.emplace(old["id"].text(), now["id"].text());
  }
  return ids;
}

std::vector<IdChanges> ChangedIds(const Comparison& comparison) {
  std::vector<IdChanges> changes;
  for (const TargetPair& pair : comparison.targets) {
    const std::array targets = {pair.index, pair.index_after};
    IdChanges comments = {"comment_ids", targets};
    for (const auto& [old, now] : pair.comments) {
      if (now != nullptr) comments.Add(old->key, now->key);
    }
    IdChanges blocks = {"block_ids", targets};
    IdMap arguments;
    pair.ForEachKept([&](const Block& old, const Block& now) {
      blocks.Add(old.id(), now.id());
      if (old.op->inputs != "*") return;
      const auto old_ids = ArgumentIds(old);
      const auto new_ids = ArgumentIds(now);
      for (size_t i = 0; old_ids && new_ids && i < std::min(old_ids->size(), new_ids->size());
           ++i) {
        arguments[(*old_ids)[i]] = (*new_ids)[i];
      }
      for (const Input& input : pair.before.InputsOf(old)) {
        if (arguments.contains(input.name())) continue;
        if (const Input* other = InputNow(old, input, pair.after, now))
          arguments[input.name()] = other->name();
      }
    });
    changes.push_back(std::move(comments));
    changes.push_back(std::move(blocks));
    changes.emplace_back(IdChanges{"argument_ids", targets}).Add(arguments);
  }
  changes.emplace_back(IdChanges{"data_ids", {-1, -1}}).Add(DataIds(comparison));
  std::erase_if(changes, [](const IdChanges& it) { return it.ids.empty(); });
  return changes;
}

// Changes that all follow the hash are stated as that, which also holds at the debug lens.
void StateAsHashed(Meeting& meeting, std::vector<IdChanges>& changes, std::string_view kind) {
  for (const Side side : {Side::kBefore, Side::kAfter}) {
    const auto follows = [&](const auto& ids) {
      return side == Side::kBefore ? HashedId(ids.first) == ids.second
                                   : HashedId(ids.second) == ids.first;
    };
    const bool all = std::ranges::all_of(changes, [&](const IdChanges& it) {
      return it.kind != kind || std::ranges::all_of(it.ids, follows);
    });
    if (all && std::erase_if(changes, [&](const IdChanges& it) { return it.kind == kind; }) > 0) {
      meeting.Try(side, {Concat("hashed_", kind)});
    }
  }
}

void AddPair(Edit& edit, std::string_view old_id, std::string_view new_id) {
  edit.values.emplace_back(old_id);
  edit.values.emplace_back(new_id);
}

// A new id must be short and free. Where the second program's is neither, both take a third.
void FinishIds(const Comparison& comparison, Meeting& meeting) {
  std::vector<IdChanges> changes = ChangedIds(comparison);
  StateAsHashed(meeting, changes, "data_ids");
  StateAsHashed(meeting, changes, "argument_ids");
  if (changes.empty()) return;
  Recorder& first = meeting.recorder(Side::kBefore);
  NameSet in_either = meeting.recorder(Side::kAfter).rewriter().short_ids();
  NameSet taken = first.rewriter().short_ids();
  in_either.insert(taken.begin(), taken.end());
  IdPool pool(in_either);
  const auto third_id = [&] {
    const std::string_view id = first.program().arena->Copy(pool.next());
    pool.Advance();
    return id;
  };
  // Short ids that others are to take move out of the way first.
  NameSet wanted;
  for (const IdChanges& change : changes) {
    for (const auto& [old_id, new_id] : change.ids) {
      if (taken.contains(new_id)) wanted.insert(new_id);
    }
  }
  for (IdChanges& change : changes) {
    Edit aside = {change.kind, change.targets[0]};
    for (auto& [old_id, new_id] : change.ids) {
      if (!wanted.contains(old_id)) continue;
      const std::string_view away = third_id();
      AddPair(aside, std::exchange(old_id, away), away);
    }
    if (!aside.values.empty() && !meeting.Try(Side::kBefore, std::move(aside))) return;
  }
  if (!wanted.empty()) {
    meeting.BeginStep(first.family());
    taken = first.rewriter().short_ids();
  }
  for (const IdChanges& change : changes) {
    Edit forward = {change.kind, change.targets[0]};
    Edit backward = {change.kind, change.targets[1]};
    for (const auto& [old_id, new_id] : change.ids) {
      const bool direct = IsNewId(new_id) && taken.insert(new_id).second;
      const std::string_view id = direct ? new_id : third_id();
      AddPair(forward, old_id, id);
      if (!direct) AddPair(backward, new_id, id);
    }
    meeting.Try(Side::kBefore, std::move(forward));
    if (!backward.values.empty()) meeting.Try(Side::kAfter, std::move(backward));
  }
}

}  // namespace

Proposer ShortIds() {
  return {.family = "short_ids",
          .title = "Long hidden ids",
          .reason = "nobody sees them, and short ones take less room",
          .phase = Phase::kRespelling,
          .tidying = true,
          .propose = ProposeShortIds,
          .finish = FinishIds};
}

}  // namespace certiblock::proposers
