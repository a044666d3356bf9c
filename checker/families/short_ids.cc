// The VM only ever compares ids, so a one-to-one renaming that keeps key order changes nothing.
// Every mention is renamed, resolved or not, and a new id is one that nothing mentions, so no
// broken link is mended by accident. `values` holds pairs of an old id and its new one.
//
// The editor also compares the ids of variables, lists, messages and arguments with those of other
// sprites and other projects. The debug lens therefore lets them change only all at once and by a
// hash, which keeps equal ids equal and distinct ids distinct wherever they meet.
#include <algorithm>
#include <iterator>
#include <string>
#include <utility>

#include "checker/analysis/id_forms.h"
#include "checker/analysis/names.h"
#include "checker/concat.h"
#include "checker/rewriter.h"
#include "checker/text.h"

namespace certiblock::families {
namespace {

// `record` takes an old id and its new one, and says whether the old one is there to be renamed.
template <typename Record>
Outcome ReadPairs(Rewriter& rewriter, const Edit& edit, const PinnedIds& pinned, Record record) {
  const std::vector<std::string>& pairs = edit.values;
  CB_REQUIRE(!pairs.empty() && pairs.size() % 2 == 0, kLocator, "a renaming is a list of pairs");
  NameSet& taken = rewriter.short_ids();
  taken.reserve(taken.size() + pairs.size() / 2);
  for (size_t i = 0; i < pairs.size(); i += 2) {
    const std::string_view new_id = rewriter.program().arena->Copy(pairs[i + 1]);
    CB_REQUIRE(record(pairs[i], new_id), kLocator, "an id to rename is missing or listed twice");
    CB_REQUIRE(IsKeptId(pairs[i]) && !pinned.contains(pairs[i]), kPlainId,
               "Scratch reads more into an old id than a name");
    CB_REQUIRE(IsNewId(new_id) && taken.insert(new_id).second, kFreshId,
               "a new id is in use, too long, or means something to Scratch");
  }
  return std::nullopt;
}

class Renaming {
 public:
  template <typename Exists>
  Outcome Read(Rewriter& rewriter, const Edit& edit, const PinnedIds& pinned, Exists exists) {
    return ReadPairs(rewriter, edit, pinned, [&](std::string_view id, std::string_view new_id) {
      return exists(id) && new_ids_.emplace(id, new_id).second;
    });
  }

  // `ids` must be every id of their kind that the project mentions.
  Outcome Hash(Program& program, const NameSet& ids) {
    // No hashed id is shorter.
    NameSet taken = ids.empty() ? NameSet() : ShortIds(program, kHashLength, kHashLength);
    taken.insert(ids.begin(), ids.end());
    for (const std::string_view id : ids) {
      const std::string hashed = HashedId(id);
      if (hashed == id) continue;
      const std::string_view new_id = new_ids_[id] = program.arena->Copy(hashed);
      CB_REQUIRE(IsPlainId(new_id) && !IsSpecialInput(new_id) && taken.insert(new_id).second,
                 kFreshId, "the short form of an id is in use already");
    }
    CB_REQUIRE(!new_ids_.empty(), kLocator, "there is no long id to shorten");
    return std::nullopt;
  }

  [[nodiscard]] std::string_view operator()(std::string_view id) const {
    const auto found = new_ids_.find(id);
    return found == new_ids_.end() ? id : found->second;
  }

  void Rename(Json* id) const {
    if (id != nullptr && id->is_string()) *id = Json::String((*this)(id->text()));
  }

 private:
  NameMap<std::string_view> new_ids_;
};

// The calls and prototypes of some sprites, with the argument ids of each.
class Arguments {
 public:
  Outcome Add(const Program& program, int target_index) {
    const Target& target = program.targets[target_index];
    for (int i = 0; i < static_cast<int>(target.named_blocks); ++i) {
      const Block& block = target.blocks[i];
      if (block.removed || (block.op->role != Role::kCall && block.op->role != Role::kPrototype))
        continue;
      std::optional<std::vector<std::string_view>> ids = ArgumentIds(block);
      CB_REQUIRE(ids && !block.misshapen, kIntact,
                 "this custom block is not as the editor would save it", Site{target_index, i});
      mentioned.insert(ids->begin(), ids->end());
      for (const Input& input : target.InputsOf(block)) mentioned.insert(input.name());
      std::ranges::copy_if(*ids, std::inserter(pinned, pinned.end()), IsSpecialInput);
      // An add-on looks for the ids that it gave its block.
      if (IsAddOnCall(block)) pinned.insert(ids->begin(), ids->end());
      holders_.push_back({block.node, target.InputsOf(block), std::move(*ids)});
    }
    return std::nullopt;
  }

  void Rename(Arena& arena, const Renaming& renaming) const {
    for (const auto& [node, inputs, ids] : holders_) {
      for (const Input& input : inputs) input.member->key = renaming(input.name());
      if (ids.empty()) continue;
      std::string list;
      for (const std::string_view id : ids)
        list += Concat(list.empty() ? "[\"" : ",\"", renaming(id), "\"");
      *(*node)["mutation"].Find("argumentids") = Json::String(arena.Copy(list + "]"));
    }
  }

  NameSet mentioned;
  PinnedIds pinned;

 private:
  struct Holder {
    Json* node;
    std::span<const Input> inputs;
    std::vector<std::string_view> ids;
  };
  std::vector<Holder> holders_;
};

// The ids of variables, lists and messages, those that only a block or a monitor knows included.
NameSet EntryIds(const Program& program) {
  NameSet ids;
  for (const Entry& entry : program.entries) {
    if (!entry.removed()) ids.insert(entry.id);
  }
  for (const Target& target : program.targets) {
    for (const Reference& reference : target.references) {
      if (!reference.resolved()) ids.insert(reference.id);
    }
  }
  for (const Monitor& monitor : program.monitors) {
    if (!monitor.node->absent() && monitor.op->role == Role::kWholeValue) ids.insert(monitor.id());
  }
  return ids;
}

// One id is renamed in every target at once, because monitors share a single table.
void RenameEverywhere(Program& program, const Renaming& renaming) {
  for (Target& target : program.targets) {
    target.entry_index.clear();
    for (Reference& reference : target.references) {
      reference.id = renaming(reference.id);
      *reference.id_node = Json::String(reference.id);
    }
  }
  for (size_t i = 0; i < program.entries.size(); ++i) {
    Entry& entry = program.entries[i];
    if (entry.removed()) continue;
    entry.member->key = entry.id = renaming(entry.id);
    program.targets[entry.target].entry_index[entry.id] = static_cast<int>(i);
  }
  for (const Monitor& monitor : program.monitors) {
    if (monitor.op->role == Role::kWholeValue) renaming.Rename(monitor.node->Find("id"));
  }
}

Outcome RenameBlocks(Rewriter& rewriter, const Edit& edit) {
  Target& target = rewriter.program().targets[edit.target];
  std::vector<std::string_view> new_ids(target.named_blocks);
  int last = -1;
  CB_TRY(ReadPairs(rewriter, edit, PinnedByComments(target),
                   [&](std::string_view id, std::string_view new_id) {
                     last = target.FindBlock(id, last + 1);
                     return last >= 0 && std::exchange(new_ids[last], new_id).empty();
                   }));
  const auto rename = [&](Json* id, int likely) {
    const int index = id != nullptr && id->is_string() ? target.FindBlock(id->text(), likely) : -1;
    if (index >= 0 && !new_ids[index].empty()) *id = Json::String(new_ids[index]);
  };
  const std::span<Block> blocks = std::span(target.blocks).first(target.named_blocks);
  for (const Block& block : blocks) {
    if (block.removed) continue;
    rename(block.node->Find("next"), block.next);
    rename(block.node->Find("parent"), block.holder);
    for (const Input& input : target.InputsOf(block)) {
      for (Json& part : input.member->value.items()) rename(&part, input.block);
    }
  }
  for (const auto& [id, comment] : target.comment_index) {
    rename(comment->value.Find("blockId"), kNoBlock);
  }
  target.block_index.clear();
  target.block_index.reserve(blocks.size());
  for (size_t i = 0; i < blocks.size(); ++i) {
    if (!new_ids[i].empty()) blocks[i].member->key = new_ids[i];
    if (!blocks[i].removed) target.block_index[blocks[i].id()] = static_cast<int>(i);
  }
  return std::nullopt;
}

Outcome RenameComments(Rewriter& rewriter, const Edit& edit) {
  Target& target = rewriter.program().targets[edit.target];
  Renaming renaming;
  CB_TRY(renaming.Read(rewriter, edit, PinnedByComments(target),
                       [&](std::string_view id) { return target.comment_index.contains(id); }));
  target.comment_index.clear();
  for (Member& comment : (*target.node)["comments"].members()) {
    if (comment.value.absent()) continue;
    comment.key = renaming(comment.key);
    target.comment_index[comment.key] = &comment;
  }
  for (size_t i = 0; i < target.named_blocks; ++i) {
    renaming.Rename(target.blocks[i].node->Find("comment"));
  }
  return std::nullopt;
}

Outcome RenameArguments(Rewriter& rewriter, const Edit& edit) {
  CB_TRY(rewriter.RequireStockBlocks());
  Arguments arguments;
  CB_TRY(arguments.Add(rewriter.program(), edit.target));
  Renaming renaming;
  CB_TRY(renaming.Read(rewriter, edit, arguments.pinned,
                       [&](std::string_view id) { return arguments.mentioned.contains(id); }));
  arguments.Rename(*rewriter.program().arena, renaming);
  return std::nullopt;
}

Outcome HashArgumentIds(Rewriter& rewriter, const Edit& /*edit*/) {
  Program& program = rewriter.program();
  CB_TRY(rewriter.RequireStockBlocks());
  Arguments arguments;
  for (int t = 0; t < static_cast<int>(program.targets.size()); ++t)
    CB_TRY(arguments.Add(program, t));
  CB_REQUIRE(std::ranges::all_of(arguments.pinned, [](auto id) { return HashedId(id) == id; }),
             kPlainId, "an add-on looks for an argument by its id");
  Renaming renaming;
  CB_TRY(renaming.Hash(program, arguments.mentioned));
  arguments.Rename(*program.arena, renaming);
  return std::nullopt;
}

Outcome RenameEntries(Rewriter& rewriter, const Edit& edit) {
  CB_TRY(rewriter.RequireStockBlocks());
  const NameSet ids = EntryIds(rewriter.program());
  Renaming renaming;
  // One VM makes up missing entries in the order of their ids, of which numbers come first.
  PinnedIds pinned;
  for (const Target& target : rewriter.program().targets) {
    for (const Reference& reference : target.references) {
      if (!reference.resolved() && IsArrayIndex(reference.id)) pinned.insert(reference.id);
    }
  }
  CB_TRY(
      renaming.Read(rewriter, edit, pinned, [&](std::string_view id) { return ids.contains(id); }));
  RenameEverywhere(rewriter.program(), renaming);
  return std::nullopt;
}

Outcome HashEntryIds(Rewriter& rewriter, const Edit& /*edit*/) {
  CB_TRY(rewriter.RequireStockBlocks());
  Renaming renaming;
  CB_TRY(renaming.Hash(rewriter.program(), EntryIds(rewriter.program())));
  RenameEverywhere(rewriter.program(), renaming);
  return std::nullopt;
}

}  // namespace

Family ShortIds() {
  using enum Obligation;
  return {
      .name = "short_ids",
      .lens = Lens::kDebug,
      .summary = "Shortens the ids of blocks, comments, arguments, variables, lists and messages.",
      .kinds = {{"block_ids", Scope::kTarget, RenameBlocks},
                {"comment_ids", Scope::kTarget, RenameComments},
                {"hashed_argument_ids", Scope::kProject, HashArgumentIds},
                {"hashed_data_ids", Scope::kProject, HashEntryIds},
                {"argument_ids", Scope::kTarget, RenameArguments, Lens::kPlayer},
                {"data_ids", Scope::kProject, RenameEntries, Lens::kPlayer}},
      .obligations = {kWellFormed, kStockBlocks, kIntact, kPlainId, kFreshId},
      .respells = true};
}

}  // namespace certiblock::families
