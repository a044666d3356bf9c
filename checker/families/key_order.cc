// The loader reads the keys of a record by name, in any order. In a table, order counts only among
// rivals: hats that one event starts, definitions and variables that one name finds, cloud
// variables, of which the first ten are live, and the blocks that decide in which order extensions
// load or missing variables are made up. A block works its inputs out in order, so two that are not
// constants are rivals too.
#include <algorithm>
#include <memory>
#include <string>
#include <vector>

#include "checker/analysis/turbowarp.h"
#include "checker/concat.h"
#include "checker/families/respelling.h"
#include "checker/rewriter.h"
#include "checker/text.h"

namespace certiblock::families {
namespace {

void SortKeys(const Json& record, Respelling& respelling) {
  const std::span<Member> members = record.members();
  if (std::ranges::is_sorted(members, {}, &Member::key)) return;
  std::ranges::sort(members, {}, &Member::key);
  respelling.NoteChange();
}

bool NamesMissingEntry(const Target& target, int link) {
  const Reference* reference = link >= 0 ? target.ReferenceOf(target.blocks[link]) : nullptr;
  return reference != nullptr && !reference->resolved();
}

bool HasRivalInputs(const Target& target, const Block& block) {
  return block.op->inputs == "*" ||
         std::ranges::count_if(target.InputsOf(block), [&](const Input& input) {
           const bool computed = input.block >= 0 && !input.branch &&
                                 Target::Literal(&target.blocks[input.block]) == nullptr;
           return computed || NamesMissingEntry(target, input.obscured);
         }) > 1;
}

// The model points at members, so everything that it says is read before they move.
void SortBlockKeys(const Target& target, Respelling& respelling) {
  std::vector<Json> records;
  bool keeps_order = false;
  for (int i = 0; i < static_cast<int>(target.named_blocks); ++i) {
    const Block& block = target.blocks[i];
    if (block.removed) continue;
    keeps_order |= block.node->is_array() && NamesMissingEntry(target, i);
    records.insert(records.end(), {*block.node, (*block.node)["mutation"]});
    if (block.input_count > 1 && !HasRivalInputs(target, block))
      records.push_back((*block.node)["inputs"]);
  }
  for (const Json& record : records) SortKeys(record, respelling);
  // The loader itself moves loose short forms to the end.
  const std::span<Member> blocks = (*target.node)["blocks"].members();
  const auto stays = [](const Member& block) { return !block.value.is_array(); };
  if (keeps_order || std::ranges::is_partitioned(blocks, stays)) return;
  std::stable_partition(blocks.begin(), blocks.end(), stays);
  respelling.NoteChange();
}

Outcome SortRecords(Rewriter& rewriter, const Edit& /*edit*/) {
  const Program& program = rewriter.program();
  Respelling respelling;
  for (const Target& target : program.targets) {
    SortBlockKeys(target, respelling);
    const Json& node = *target.node;
    for (const Member& comment : node["comments"].members()) SortKeys(comment.value, respelling);
    for (const char* list : {"costumes", "sounds"}) {
      for (const Json& item : node[list].items()) SortKeys(item, respelling);
    }
    SortKeys(node, respelling);
  }
  for (const Json& monitor : program.root["monitors"].items()) SortKeys(monitor, respelling);
  SortKeys(program.root["meta"], respelling);
  SortKeys(program.root, respelling);
  return respelling.Finish(rewriter);
}

// Members with a rivalry in common must keep their order.
using Rivalries = absl::InlinedVector<std::string, 2>;

Rivalries RivalriesOfBlock(const Usage& usage, const Target& target, int index) {
  const Block& block = target.blocks[index];
  const Op& op = *block.op;
  Rivalries rivalries;
  if (block.top_level && op.shape == Shape::kHat) rivalries.emplace_back(block.opcode());
  if (op.role == Role::kPrototype)
    rivalries.push_back(Concat("prototype ", block.proccode().text()));
  if (op.role == Role::kDefinition)
    rivalries.push_back(Concat("definition ", target.Argument(block)->proccode().text()));
  if (op.Has(trait::kForeign) || (op.Has(trait::kExtension) && usage.extensions.size() > 1))
    rivalries.emplace_back("extension");
  const auto lacks = [&](const Input& input) {
    return NamesMissingEntry(target, input.block) || NamesMissingEntry(target, input.obscured);
  };
  if (NamesMissingEntry(target, index) || std::ranges::any_of(target.InputsOf(block), lacks))
    rivalries.emplace_back("missing");
  return rivalries;
}

Rivalries RivalriesOf(Rewriter& rewriter, const Edit& edit, const Member& member) {
  const Target& target = rewriter.program().targets[edit.target];
  if (edit.id == "blocks")
    return RivalriesOfBlock(rewriter.usage(), target, target.FindBlock(member.key));
  if (edit.id == "comments")
    return HoldsSettings(member.value) ? Rivalries{"settings"} : Rivalries();
  const Entry& entry = rewriter.program().entries[target.entry_index.at(member.key)];
  Rivalries rivalries = {Concat("name ", CaseKey(entry.name))};
  if (entry.cloud) rivalries.emplace_back("cloud");
  return rivalries;
}

// `id` is the table, and `values` all its keys in their new order.
Outcome ReorderTable(Rewriter& rewriter, const Edit& edit) {
  const bool is_table =
      edit.id == "blocks" || edit.id == "comments" ||
      std::ranges::any_of(kEntryTables, [&](const auto& table) { return table.first == edit.id; });
  CB_REQUIRE(is_table, kLocator, "a sprite has no such table");
  if (edit.id != "blocks" && edit.id != "comments") CB_TRY(rewriter.RequireStockBlocks());
  const Target& target = rewriter.program().targets[edit.target];
  const std::span<Member> members = (*target.node)[edit.id].members();
  NameMap<size_t> places;
  for (size_t i = 0; i < members.size(); ++i) {
    if (!members[i].value.absent()) places[members[i].key] = i;
  }
  CB_REQUIRE(edit.values.size() == places.size(), kLocator, "a new order lists each key once");
  std::vector<Member> ordered;
  absl::flat_hash_map<std::string, size_t> last_places;
  for (const std::string& key : edit.values) {
    const auto place = places.extract(key);
    CB_REQUIRE(!place.empty(), kLocator, "a new order lists each key once");
    ordered.push_back(members[place.mapped()]);
    for (const std::string& rivalry : RivalriesOf(rewriter, edit, ordered.back())) {
      const Site site = {edit.target, edit.id == "blocks" ? target.FindBlock(key) : kNoBlock};
      CB_REQUIRE(std::exchange(last_places[rivalry], place.mapped()) <= place.mapped(),
                 kOrderUnread,
                 "two things have changed places, and Scratch takes the first one first", site);
    }
  }
  if (ordered.empty()) return std::nullopt;
  // The model points at the old members, so those stay where they are.
  auto* moved = rewriter.program().arena->Allocate<Member>(ordered.size());
  std::uninitialized_copy(ordered.begin(), ordered.end(), moved);
  *target.node->Find(edit.id) = Json(Json::Kind::kObject, moved, ordered.size());
  return std::nullopt;
}

}  // namespace

Family KeyOrder() {
  using enum Obligation;
  return {.name = "key_order",
          .lens = Lens::kDebug,
          .summary = "Reorders keys where the loader takes no notice of their order.",
          .kinds = {{"record_keys", Scope::kProject, SortRecords},
                    {.name = "table_order",
                     .scope = Scope::kTarget,
                     .apply = ReorderTable,
                     .lens = Lens::kPlayer,
                     .outruns_model = true}},
          .obligations = {kWellFormed, kStockBlocks, kOrderUnread},
          .respells = true};
}

}  // namespace certiblock::families
