// A variable, list, message or file can go if nothing can find it, by id or by name.
#include "checker/analysis/names.h"
#include "checker/families/edits.h"

namespace certiblock::edits {

Outcome RemoveEntry(Rewriter& rewriter, const Edit& edit) {
  Program& program = rewriter.program();
  auto& index = program.targets[edit.target].entry_index;
  const auto found = index.find(program.LoadedId(edit.id));
  CB_REQUIRE(found != index.end(), kLocator, "the sprite has nothing with this id");
  const Entry& entry = program.entries[found->second];
  CB_REQUIRE(!entry.ambiguous, kUnambiguous,
             "its id is also another variable's, list's or message's");
  CB_REQUIRE(EntryKindName(entry.kind) == edit.kind && entry.member->key == edit.id, kLocator,
             "this id belongs to something else");
  CB_TRY(rewriter.RequireStockBlocks());
  CB_REQUIRE(!entry.cloud, kNotCloud, "other players share this cloud variable");
  const Usage& usage = rewriter.usage();
  CB_FORBID(usage.entries[found->second].mentioned, kUnreferenced, "a block or monitor uses it");
  CB_REQUIRE(!usage.IsAttribute(entry), kUnreferenced, "an \"of\" block can read it by name");
  entry.member->value.Erase();
  index.erase(found);
  return std::nullopt;
}

Outcome RemoveFile(Rewriter& rewriter, const Edit& edit) {
  auto& assets = rewriter.program().assets;
  const auto found = assets.find(edit.id);
  CB_REQUIRE(found != assets.end(), kLocator, "the project has no such file");
  CB_TRY(rewriter.RequireStockBlocks());
  // The loader also looks one folder deep.
  const std::string_view path = edit.id;
  const std::string_view name = path.substr(path.find_last_of('/') + 1);
  const auto& stems = rewriter.file_stems();
  CB_REQUIRE(name != "project.json" && !stems.contains(name.substr(0, kFileStemLength)) &&
                 !stems.contains(path.substr(0, kFileStemLength)),
             kFileUnnamed, "a costume, a sound or a setting names this file");
  assets.erase(found);
  return std::nullopt;
}

}  // namespace certiblock::edits
