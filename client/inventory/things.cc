#include "client/inventory/things.h"

#include <algorithm>

#include "absl/strings/ascii.h"
#include "absl/strings/str_replace.h"
#include "checker/concat.h"
#include "checker/model/program.h"

namespace certiblock {
namespace {

void AddBlockThings(int target, const Json& blocks, std::vector<Thing>& things) {
  for (const auto& [id, block] : blocks.members()) {
    if (block.absent()) continue;
    things.push_back({"block", target});
    if (block.is_array() || (block["topLevel"].is_true() && !block["shadow"].is_true())) {
      things.push_back({"script", target});
    }
    if (!block["opcode"].Is("procedures_definition")) continue;
    const Json prototype = blocks[block["inputs"]["custom_block"].At(1).text()];
    things.push_back({"custom block", target, prototype["mutation"]["proccode"].text()});
  }
}

}  // namespace

bool IsThingKind(std::string_view name) { return std::ranges::count(kThingKinds, name) > 0; }

std::string_view ThingKindOf(std::string_view edit_kind) {
  if (edit_kind == "statement" || edit_kind == "tail") return "block";
  return edit_kind == "merge" ? "costume" : edit_kind;
}

bool AsksForPictures(bool media, std::span<const std::string> only,
                     std::span<const std::string> skip) {
  return (media || std::ranges::count(only, kPictureFamily) > 0) &&
         std::ranges::count(skip, kPictureFamily) == 0;
}

bool NamesCustomBlock(std::span<const std::string> names, std::string_view proccode) {
  std::string label = absl::StrReplaceAll(ToAbsl(proccode), {{"%s", ""}, {"%b", ""}, {"%n", ""}});
  absl::RemoveExtraAsciiWhitespace(&label);
  return std::ranges::any_of(
      names, [&](const std::string& name) { return name == proccode || name == label; });
}

bool Thing::IsAmong(std::span<const std::string> names) const {
  if (name.empty()) return false;
  return kind == "custom block" ? NamesCustomBlock(names, name)
                                : std::ranges::count(names, name) > 0;
}

std::vector<Thing> ThingsOf(const Json& root) {
  std::vector<Thing> things;
  int t = 0;
  for (const Json& target : root["targets"].items()) {
    things.push_back({"sprite", t, target["name"].text()});
    for (const auto& [key, kind] : kEntryTables) {
      for (const auto& [id, entry] : target[key].members()) {
        if (!entry.absent()) things.push_back({EntryKindName(kind), t, entry.At(0).text()});
      }
    }
    for (const std::string_view kind : {"costume", "sound"}) {
      for (const Json& media : target[Concat(kind, "s")].items()) {
        if (!media.absent()) things.push_back({kind, t, media["name"].text()});
      }
    }
    for (const auto& [id, comment] : target["comments"].members()) {
      if (!comment.absent()) things.push_back({"comment", t});
    }
    AddBlockThings(t++, target["blocks"], things);
  }
  for (const Json& monitor : root["monitors"].items()) {
    if (!monitor.absent()) things.push_back({"monitor"});
  }
  std::sort(things.begin(), things.end());
  return things;
}

}  // namespace certiblock
