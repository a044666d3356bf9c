// Proposer of short ids. The ids written most often get the shortest.
#include <algorithm>
#include <string>
#include <vector>

#include "checker/analysis/names.h"
#include "checker/families/short_ids.h"
#include "optimizer/id_pool.h"
#include "optimizer/proposers.h"

namespace certiblock {
namespace {

class IdTally {
 public:
  void Add(std::string_view id) {
    if (counts_[id]++ == 0) ids_.push_back(id);
  }
  void AddIfKnown(std::string_view id) {
    if (const auto found = counts_.find(id); found != counts_.end()) ++found->second;
  }
  std::vector<std::string_view> MostUsedFirst() && {
    std::stable_sort(ids_.begin(), ids_.end(),
                     [&](auto a, auto b) { return counts_[a] > counts_[b]; });
    return std::move(ids_);
  }

 private:
  std::vector<std::string_view> ids_;
  NameMap<int> counts_;
};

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

std::vector<std::string_view> DataIds(const Program& program) {
  IdTally tally;
  for (const Entry& entry : program.entries) {
    if (!entry.removed()) tally.Add(entry.id);
  }
  for (const Target& target : program.targets) {
    for (const Block& block : target.blocks) {
      if (!block.removed && block.reference >= 0) tally.AddIfKnown(target.ReferenceOf(block)->id);
    }
  }
  return std::move(tally).MostUsedFirst();
}

std::vector<std::string_view> UsedArgumentIds(const Target& target) {
  IdTally tally;
  for (size_t b = 0; b < target.named_blocks; ++b) {
    const Block& block = target.blocks[b];
    if (block.removed || (block.op->role != Role::kCall && block.op->role != Role::kPrototype))
      continue;
    for (const std::string_view id : ArgumentIds(block).value_or(std::vector<std::string_view>())) {
      if (!IsSpecialInput(id)) tally.Add(id);
    }
  }
  return std::move(tally).MostUsedFirst();
}

std::vector<std::string_view> KeysOf(const Json& object) {
  std::vector<std::string_view> keys;
  for (const Member& member : object.members()) {
    if (!member.value.absent()) keys.push_back(member.key);
  }
  return keys;
}

}  // namespace

void ProposeShortIds(Search& search) {
  const Program& program = search.program();
  const auto targets = static_cast<int>(program.targets.size());
  IdPool pool(search.rewriter().short_ids());
  // The editor remembers a monitor's place by its id for as long as its tab is open, so a short id
  // would carry the place from one project over to the next.
  PinnedIds monitored = PinnedEntryIds(program);
  for (const Json& monitor : program.root["monitors"].items()) {
    monitored.insert(program.LoadedId(monitor["id"].text()));
  }
  ProposeRenaming(search, pool, "data_ids", -1, DataIds(program), monitored);
  for (int t = 0; t < targets; ++t) {
    ProposeRenaming(search, pool, "argument_ids", t, UsedArgumentIds(program.targets[t]), {});
  }
  for (int t = 0; t < targets; ++t) {
    const Target& target = program.targets[t];
    const PinnedIds pinned = PinnedBlockIds(program, target);
    ProposeRenaming(search, pool, "block_ids", t, KeysOf((*target.node)["blocks"]), pinned);
    ProposeRenaming(search, pool, "comment_ids", t, KeysOf((*target.node)["comments"]), pinned);
  }
  search.Summarize("ids", "long ids of blocks, variables and comments");
}

}  // namespace certiblock
