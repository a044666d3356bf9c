#include "checker/analysis/names.h"

namespace certiblock {

// Other editors name files in keys of their own, as TurboWarp does for fonts.
void AddFileStems(const Json& value, NameSet& stems) {
  if (value.is_string()) stems.insert(value.text().substr(0, kFileStemLength));
  for (const Json& item : value.items()) AddFileStems(item, stems);
  for (const Member& member : value.members()) AddFileStems(member.value, stems);
}

std::optional<std::string_view> BlockIdInside(const Member& comment) {
  constexpr std::string_view kSuffix = "_comment";
  const Json block = comment.value["blockId"];
  if (!comment.key.ends_with(kSuffix) || (block.is_string() && !block.Is(""))) return std::nullopt;
  return comment.key.substr(0, comment.key.size() - kSuffix.size());
}

NameSet ShortIds(const Program& program, size_t longest, size_t shortest) {
  NameSet ids;
  const auto add = [&](std::string_view id) {
    if (id.size() <= longest && id.size() >= shortest) ids.insert(id);
  };
  for (const Entry& entry : program.entries) {
    if (!entry.removed()) add(entry.id);
  }
  for (const Monitor& monitor : program.monitors) add(monitor.id());
  for (const Target& target : program.targets) {
    for (const auto& [id, comment] : target.comment_index) {
      add(id);
      add(comment->value["blockId"].text());
      add(BlockIdInside(*comment).value_or(""));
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

bool IsNamedLikeAsset(std::string_view name) {
  return name.find_first_not_of("0123456789abcdefABCDEF") == kFileStemLength &&
         name[kFileStemLength] == '.';
}

NameSet FileStems(const Program& program) {
  NameSet stems;
  ForEachFileHolder(program, [&](int /*target*/, std::string_view /*key*/, const Json& value) {
    AddFileStems(value, stems);
  });
  return stems;
}

}  // namespace certiblock
