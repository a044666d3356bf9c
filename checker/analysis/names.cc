#include "checker/analysis/names.h"

namespace certiblock {
namespace {

// Other editors name files in keys of their own, as TurboWarp does for fonts.
void AddStems(const Json& value, NameSet& stems) {
  if (value.is_string()) stems.insert(value.text().substr(0, kFileStemLength));
  for (const Json& item : value.items()) AddStems(item, stems);
  for (const Member& member : value.members()) AddStems(member.value, stems);
}

}  // namespace

NameSet ShortIds(const Program& program) {
  NameSet ids;
  const auto add = [&](std::string_view id) {
    if (id.size() <= kLongestNewId) ids.insert(id);
  };
  for (const Entry& entry : program.entries) {
    if (!entry.removed()) add(entry.id);
  }
  for (const Json& monitor : program.root["monitors"].items()) {
    add(program.LoadedId(monitor["id"].text()));
  }
  for (const Target& target : program.targets) {
    for (const auto& [id, comment] : (*target.node)["comments"].members()) {
      if (comment.absent()) continue;
      add(id);
      add(comment["blockId"].text());
    }
    for (const Block& block : target.blocks) {
      if (block.removed) continue;
      add(block.id());
      if (const Reference* reference = target.ReferenceOf(block)) add(reference->id);
      for (const auto& [key, value] : block.node->members()) {
        if (key == "next" || key == "parent" || key == "comment") add(value.text());
      }
      for (const Input& input : target.InputsOf(block)) {
        if (input.member->value.absent()) continue;
        add(input.name());
        for (const Json& part : input.member->value.items()) {
          if (part.is_string()) add(part.text());
        }
      }
      if (block.op->role != Role::kCall && block.op->role != Role::kPrototype) continue;
      for (const std::string_view id :
           ArgumentIds(block).value_or(std::vector<std::string_view>())) {
        add(id);
      }
    }
  }
  return ids;
}

NameSet FileStems(const Program& program) {
  // The VM looks a sound with no "md5ext" up under this name.
  NameSet stems = {"undefined"};
  for (const auto& [key, value] : program.root.members()) {
    if (key != "targets" && key != "monitors") AddStems(value, stems);
  }
  for (const Target& target : program.targets) {
    for (const auto& [key, value] : target.node->members()) {
      if (key != "blocks" && key != "variables" && key != "lists") AddStems(value, stems);
    }
  }
  return stems;
}

}  // namespace certiblock
