// Resolves references as both VMs do: by id in the sprite, then on the stage, whatever the kind.
#include <utility>

#include "checker/model/loader.h"
#include "checker/text.h"

namespace certiblock {
namespace {

void AddEntry(Program& program, int target_index, Member& member, EntryKind kind) {
  const bool message = kind == EntryKind::kMessage;
  Entry entry = {.member = &member,
                 .id = program.LoadedId(member.key),
                 .name = message ? member.value.text() : member.value.At(0).text(),
                 .kind = kind,
                 .target = target_index,
                 .cloud = member.value.At(2).is_true()};
  entry.ambiguous = IsReservedName(entry.id) || (!message && member.value.items().size() < 2);
  for (const int scope : {kStage, target_index}) {
    const auto& index = program.targets[scope].entry_index;
    if (const auto twin = index.find(entry.id); twin != index.end()) {
      entry.ambiguous = program.entries[twin->second].ambiguous = true;
    }
  }
  program.targets[target_index].entry_index[entry.id] = static_cast<int>(program.entries.size());
  program.entries.push_back(entry);
}

void Resolve(const Program& program, const Target& target, Reference& reference) {
  if (reference.id_node != nullptr) reference.id = program.LoadedId(reference.id_node->text());
  for (const Target* scope : {&target, &program.targets[kStage]}) {
    if (reference.id_node == nullptr) {
      // The VM spells out an id that is not there.
      const bool spelt =
          scope->entry_index.contains("null") || scope->entry_index.contains("undefined");
      if (spelt && reference.state == Reference::State::kDangling) {
        reference.state = Reference::State::kConfused;
      }
      continue;
    }
    const auto found = scope->entry_index.find(reference.id);
    if (found == scope->entry_index.end()) continue;
    reference.entry = found->second;
    if (reference.state == Reference::State::kWild) return;
    const Entry& entry = program.entries[found->second];
    const bool misplaced = entry.kind == EntryKind::kMessage && entry.target != kStage;
    reference.state = entry.kind != reference.kind || entry.ambiguous || misplaced
                          ? Reference::State::kConfused
                      : entry.name == reference.name ? Reference::State::kClean
                                                     : Reference::State::kStale;
    return;
  }
}

// The newer VM repairs all references with one unknown id by the name of the first, and renumbers
// a message's name if a sprite has its like.
void MarkConfusedRepairs(Program& program, const std::vector<Reference*>& dangling) {
  bool sprite_has_message = false;
  for (const Entry& entry : program.entries) {
    sprite_has_message |= entry.kind == EntryKind::kMessage && entry.target != kStage;
  }
  NameMap<std::pair<const Reference*, bool>> groups;
  const auto key = [](const Reference* reference) {
    return IsReservedName(reference->id) ? std::string_view() : reference->id;
  };
  for (const Reference* reference : dangling) {
    auto& [first, mixed] = groups.try_emplace(key(reference), reference, false).first->second;
    mixed |= first->name != reference->name || first->kind != reference->kind;
  }
  for (Reference* reference : dangling) {
    if (groups[key(reference)].second || sprite_has_message) {
      reference->state = Reference::State::kConfused;
    }
  }
}

}  // namespace

void ResolveReferences(Program& program) {
  for (int i = 0; i < static_cast<int>(program.targets.size()); ++i) {
    for (const auto& [key, kind] :
         {std::pair("variables", EntryKind::kVariable), std::pair("lists", EntryKind::kList),
          std::pair("broadcasts", EntryKind::kMessage)}) {
      for (Member& member : (*program.targets[i].node)[key].members()) {
        AddEntry(program, i, member, kind);
      }
    }
  }
  std::vector<Reference*> dangling;
  for (Target& target : program.targets) {
    for (Reference& reference : target.references) {
      Resolve(program, target, reference);
      if (reference.state == Reference::State::kDangling) dangling.push_back(&reference);
    }
  }
  MarkConfusedRepairs(program, dangling);
}

}  // namespace certiblock
