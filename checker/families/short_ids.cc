// The VM only ever compares ids, so a one-to-one renaming that keeps key order changes nothing.
// Every mention is renamed, resolved or not, and a new id is one that nothing mentions, so no
// broken link is mended by accident. `values` holds pairs of an old id and its new one.
#include "checker/families/short_ids.h"

#include <algorithm>
#include <iterator>
#include <utility>

#include "checker/analysis/names.h"
#include "checker/families/edits.h"
#include "checker/text.h"

namespace certiblock {

bool IsPlainId(std::string_view id) {
  return !IsArrayIndex(id) && !IsReservedName(id) && !EscapedId(id);
}

bool IsNewId(std::string_view id) {
  const auto printable = [](char c) { return c > ' ' && c <= '~' && c != '\\'; };
  return id.size() <= kLongestNewId && IsPlainId(id) && id != "of" && id != "size" &&
         id != "LIST" && std::all_of(id.begin(), id.end(), printable);
}

PinnedIds PinnedByComments(const Target& target) {
  // The newer VM files an attached comment under its block's id and this suffix.
  constexpr std::string_view kSuffix = "_comment";
  PinnedIds pinned;
  for (const auto& [id, comment] : target.comment_index) {
    const Json block = comment->value["blockId"];
    if (id.ends_with(kSuffix) && (!block.is_string() || block.Is(""))) {
      pinned.insert({id, id.substr(0, id.size() - kSuffix.size())});
    }
  }
  return pinned;
}

// A thread is known by the id at its top, so a hat restarts a monitor that has the same id.
PinnedIds PinnedBlockIds(const Program& program, const Target& target) {
  PinnedIds pinned = PinnedByComments(target);
  for (const Json& monitor : program.root["monitors"].items()) {
    const std::string_view id = program.LoadedId(monitor["id"].text());
    if (target.FindBlock(id) >= 0) pinned.insert(id);
  }
  return pinned;
}

PinnedIds PinnedEntryIds(const Program& program) {
  PinnedIds pinned;
  for (const Entry& entry : program.entries) {
    if (!entry.removed() && entry.id != entry.member->key) pinned.insert(entry.id);
  }
  for (const Json& monitor : program.root["monitors"].items()) {
    const std::string_view id = program.LoadedId(monitor["id"].text());
    const auto has_block = [&](const Target& target) { return target.FindBlock(id) >= 0; };
    if (FindOp(monitor["opcode"].text()).role != Role::kWholeValue ||
        std::any_of(program.targets.begin(), program.targets.end(), has_block)) {
      pinned.insert(id);
    }
  }
  return pinned;
}

namespace edits {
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
    CB_REQUIRE(IsPlainId(pairs[i]) && !pinned.contains(pairs[i]), kPlainId,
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

bool TakesArguments(const Block& block) {
  return !block.removed && (block.op->role == Role::kCall || block.op->role == Role::kPrototype);
}

}  // namespace

Outcome RenameBlocks(Rewriter& rewriter, const Edit& edit) {
  Target& target = rewriter.program().targets[edit.target];
  std::vector<std::string_view> new_ids(target.named_blocks);
  int last = -1;
  CB_TRY(ReadPairs(rewriter, edit, PinnedBlockIds(rewriter.program(), target),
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
  Target& target = rewriter.program().targets[edit.target];
  CB_TRY(rewriter.RequireStockBlocks());
  NameSet listed;
  std::vector<std::pair<const Block*, std::vector<std::string_view>>> holders;
  for (int i = 0; i < static_cast<int>(target.named_blocks); ++i) {
    if (!TakesArguments(target.blocks[i])) continue;
    std::optional<std::vector<std::string_view>> ids = ArgumentIds(target.blocks[i]);
    CB_REQUIRE(ids && !target.blocks[i].misshapen, kIntact,
               "this custom block is not as the editor would save it", Site{edit.target, i});
    listed.insert(ids->begin(), ids->end());
    if (!ids->empty() || target.blocks[i].input_count > 0) {
      holders.emplace_back(&target.blocks[i], std::move(*ids));
    }
  }
  PinnedIds pinned;
  std::copy_if(listed.begin(), listed.end(), std::inserter(pinned, pinned.end()), IsSpecialInput);
  Renaming renaming;
  CB_TRY(renaming.Read(rewriter, edit, pinned,
                       [&](std::string_view id) { return listed.contains(id); }));
  for (const auto& [block, ids] : holders) {
    for (const Input& input : target.InputsOf(*block)) input.member->key = renaming(input.name());
    std::string list = "[";
    for (const std::string_view id : ids) {
      list.append(list.size() == 1 ? "\"" : ",\"").append(renaming(id)).append("\"");
    }
    *(*block->node)["mutation"].Find("argumentids") =
        Json::String(rewriter.program().arena->Copy(list + "]"));
  }
  return std::nullopt;
}

// One id is renamed in every target at once, because monitors share a single table.
Outcome RenameEntries(Rewriter& rewriter, const Edit& edit) {
  Program& program = rewriter.program();
  CB_TRY(rewriter.RequireStockBlocks());
  CB_FORBID(rewriter.usage().wild_reference, kIntact, "this block could name any variable or list");
  NameSet ids;
  for (const Entry& entry : program.entries) {
    if (!entry.removed()) ids.insert(entry.id);
  }
  Renaming renaming;
  CB_TRY(renaming.Read(rewriter, edit, PinnedEntryIds(program),
                       [&](std::string_view id) { return ids.contains(id); }));
  const auto rename = [&](std::string_view& id) {
    const std::string_view old_id = std::exchange(id, renaming(id));
    return old_id != id;
  };
  for (Target& target : program.targets) {
    target.entry_index.clear();
    for (Reference& reference : target.references) {
      if (reference.id_node != nullptr && rename(reference.id)) {
        *reference.id_node = Json::String(reference.id);
      }
    }
  }
  for (size_t i = 0; i < program.entries.size(); ++i) {
    Entry& entry = program.entries[i];
    if (entry.removed()) continue;
    if (rename(entry.id)) entry.member->key = entry.id;
    program.targets[entry.target].entry_index[entry.id] = static_cast<int>(i);
  }
  for (const Json& monitor : program.root["monitors"].items()) {
    std::string_view id = program.LoadedId(monitor["id"].text());
    if (rename(id)) *monitor.Find("id") = Json::String(id);
  }
  return std::nullopt;
}

}  // namespace edits
}  // namespace certiblock
