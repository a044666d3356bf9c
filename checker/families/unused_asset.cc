// A costume or sound can go if every block that picks from its list does so by another name.
// Positions wrap round, so one pick by position depends on the whole list.
//
// A variable, list or message can go if nothing can find it, by id or by name.
#include <algorithm>
#include <map>
#include <tuple>

#include "checker/analysis/turbowarp.h"
#include "checker/concat.h"
#include "checker/rewriter.h"
#include "checker/text.h"

namespace certiblock::families {
namespace {

Outcome LocateMedia(Rewriter& rewriter, const MediaUsage& media, std::string_view name,
                    size_t& index) {
  const auto found = media.by_name.find(name);
  CB_REQUIRE(found != media.by_name.end(), kLocator, "the sprite has nothing with this name");
  index = found->second;
  CB_TRY(rewriter.RequireStockBlocks());
  CB_REQUIRE(!media.items[index].ambiguous, kUnambiguous, "its name is, or is like, a twin's");
  return std::nullopt;
}

Outcome RequirePicksByName(const MediaUsage& media) {
  CB_FORBID(media.by_position, kSelectedByName,
            "this block picks by position or by a computed value, so it could reach any of them");
  return std::nullopt;
}

Outcome RequireUnselected(const MediaUsage& media, size_t index) {
  CB_FORBID(media.items[index].selected, kNotSelected, "this block uses it");
  return RequirePicksByName(media);
}

Outcome RequireNameUnspelt(Rewriter& rewriter, std::string_view name) {
  CB_REQUIRE(
      !TextConstants::CouldBeConverted(name) || !rewriter.facts<TextConstants>().DependOn(name),
      kNameUnspelt, "TurboWarp keeps a value as text because it is this name");
  return std::nullopt;
}

void EraseMedia(Rewriter& rewriter, MediaUsage& media, size_t index) {
  Json& node = *media.items[index].node;
  if (TextConstants::CouldBeConverted(node["name"].text())) {
    rewriter.facts<TextConstants>().Forget(node["name"].text());
  }
  media.by_name.erase(node["name"].text());
  node.Erase();
}

// Keeps the project starting in the same costume.
void EraseCostume(Rewriter& rewriter, const Edit& edit, MediaUsage& costumes, size_t index,
                  size_t worn) {
  Program& program = rewriter.program();
  EraseMedia(rewriter, costumes, index);
  if (index > costumes.worn) return;
  costumes.worn = worn;
  const auto position =
      std::count_if(costumes.items.begin(), costumes.items.begin() + static_cast<ptrdiff_t>(worn),
                    [](const MediaUsage::Item& item) { return !item.node->absent(); });
  if (Json* current = program.targets[edit.target].node->Find("currentCostume")) {
    *current = Json::Number(program.arena->Copy(Concat(position)));
  }
}

bool DiffersOnlyInName(const Json& a, const Json& b) {
  const auto within = [](const Json& part, const Json& whole) {
    return std::all_of(part.members().begin(), part.members().end(), [&](const Member& member) {
      return member.key == "name" || !FirstDifference(member.value, whole[member.key]);
    });
  };
  return within(a, b) && within(b, a);
}

Outcome RemoveSound(Rewriter& rewriter, const Edit& edit) {
  MediaUsage& sounds = rewriter.usage().targets[edit.target].sounds;
  size_t index = 0;
  CB_TRY(LocateMedia(rewriter, sounds, edit.id, index));
  CB_TRY(RequireUnselected(sounds, index));
  CB_TRY(RequireNameUnspelt(rewriter, edit.id));
  EraseMedia(rewriter, sounds, index);
  return std::nullopt;
}

Outcome RemoveCostume(Rewriter& rewriter, const Edit& edit) {
  MediaUsage& costumes = rewriter.usage().targets[edit.target].costumes;
  size_t index = 0;
  CB_TRY(LocateMedia(rewriter, costumes, edit.id, index));
  CB_TRY(RequireUnselected(costumes, index));
  CB_REQUIRE(index != costumes.worn, kNotWorn, "the project starts with it on");
  if (index < costumes.last_used) {
    CB_FORBID(costumes.number_read, kNumberUnread, "the costume's number is read and would change");
  }
  CB_TRY(RequireNameUnspelt(rewriter, edit.id));
  EraseCostume(rewriter, edit, costumes, index, costumes.worn);
  return std::nullopt;
}

// Twins draw alike, but each has a name, a number and a hit mask that sharpens with use.
Outcome MergeCostume(Rewriter& rewriter, const Edit& edit) {
  Usage& usage = rewriter.usage();
  TargetUsage& own = usage.targets[edit.target];
  MediaUsage& costumes = own.costumes;
  CB_REQUIRE(edit.values.size() == 1 && edit.values[0] != edit.id, kLocator,
             "a merge names one other costume");
  size_t index = 0;
  size_t twin_index = 0;
  CB_TRY(LocateMedia(rewriter, costumes, edit.id, index));
  CB_TRY(LocateMedia(rewriter, costumes, edit.values[0], twin_index));
  MediaUsage::Item& item = costumes.items[index];
  MediaUsage::Item& twin = costumes.items[twin_index];
  CB_REQUIRE(DiffersOnlyInName(*item.node, *twin.node), kIdentical,
             "the two costumes differ in picture, centre or resolution");
  CB_TRY(RequirePicksByName(costumes));
  CB_FORBID(costumes.number_read, kNumberUnread, "the costume's number is read");
  CB_FORBID(costumes.name_read, kNameUnread, "the costume's name is read");
  if (edit.target == kStage) {
    for (const std::string& name : {edit.id, edit.values[0]}) {
      const auto hats = usage.backdrop_hats.find(CaseKey(name));
      CB_REQUIRE(hats == usage.backdrop_hats.end(), kNameUnread,
                 "this script starts on one of the two backdrops", hats->second.front());
    }
  }
  CB_FORBID(own.hit_mask ? own.hit_mask : usage.all_hit_masks, kNotTouched,
            "touching, clicks and bubbles can tell two copies of a picture apart");
  // With no key to repoint, the first costume is worn.
  CB_REQUIRE(index != costumes.worn ||
                 rewriter.program().targets[edit.target].node->Find("currentCostume") != nullptr,
             kNotWorn, "the project starts with it on");
  CB_TRY(RequireNameUnspelt(rewriter, edit.id));

  for (Json* selector : item.selectors) *selector = (*twin.node)["name"];
  twin.selectors.insert(twin.selectors.end(), item.selectors.begin(), item.selectors.end());
  if (!twin.selected) twin.selected = item.selected;
  costumes.last_used = std::max(costumes.last_used, twin_index);
  EraseCostume(rewriter, edit, costumes, index,
               index == costumes.worn ? twin_index : costumes.worn);
  return std::nullopt;
}

// A script that the author drags or imports finds its variables and lists by name, in the sprite
// and then on the stage. It must not come to share one with other blocks.
class UsesByName {
 public:
  explicit UsesByName(const Program& program) : program_(program) {}

  Witness Behind(const Entry& entry, const Usage& usage) {
    for (; scanned_ < program_.entries.size(); ++scanned_) {
      const Entry& it = program_.entries[scanned_];
      const Witness& use = usage.entries[scanned_].mentioned;
      if (use && it.kind != EntryKind::kMessage) uses_[{it.target, it.kind, it.name}] = *use;
    }
    for (const int target : {entry.target, kStage}) {
      const auto found = uses_.find({target, entry.kind, entry.name});
      if (found != uses_.end()) return found->second;
    }
    return std::nullopt;
  }

 private:
  const Program& program_;
  size_t scanned_ = 0;
  std::map<std::tuple<int, EntryKind, std::string_view>, Site> uses_;
};

Outcome RemoveEntry(Rewriter& rewriter, const Edit& edit) {
  Program& program = rewriter.program();
  auto& index = program.targets[edit.target].entry_index;
  const auto found = index.find(edit.id);
  CB_REQUIRE(found != index.end(), kLocator, "the sprite has nothing with this id");
  const Entry& entry = program.entries[found->second];
  CB_REQUIRE(EntryKindName(entry.kind) == edit.kind, kLocator, "this id belongs to something else");
  CB_TRY(rewriter.RequireStockBlocks());
  CB_REQUIRE(!entry.cloud, kNotCloud, "other players share this cloud variable");
  const Usage& usage = rewriter.usage();
  // An update from the server goes to the first variable with its name, cloud or not.
  CB_REQUIRE(entry.target != kStage || entry.kind != EntryKind::kVariable ||
                 !usage.cloud_names.contains(entry.name),
             kUnambiguous, "a cloud variable has the same name");
  CB_FORBID(usage.entries[found->second].mentioned, kUnreferenced, "a block or monitor uses it");
  CB_REQUIRE(!usage.IsAttribute(entry), kUnreferenced, "an \"of\" block can read it by name");
  CB_FORBID(rewriter.facts<UsesByName>().Behind(entry, usage), kUnambiguous,
            "in the editor, a script that is dragged here would find this twin in its place");
  entry.member->value.Erase();
  index.erase(found);
  return std::nullopt;
}

}  // namespace

Family UnusedAsset() {
  using enum Obligation;
  return {
      .name = "unused_asset",
      .lens = Lens::kPlayer,
      .summary =
          "Removes unused costumes, backdrops, sounds, variables, lists and messages, and merges "
          "duplicate costumes.",
      .kinds = {{"costume", Scope::kTarget, RemoveCostume},
                {"merge", Scope::kTarget, MergeCostume},
                {"sound", Scope::kTarget, RemoveSound},
                {"variable", Scope::kTarget, RemoveEntry},
                {"list", Scope::kTarget, RemoveEntry},
                {"message", Scope::kTarget, RemoveEntry},
                {"file", Scope::kProject, RemoveFile}},
      .obligations = {kWellFormed, kStockBlocks, kUnambiguous, kNameUnspelt, kNotSelected,
                      kSelectedByName, kNotWorn, kNumberUnread, kIdentical, kNameUnread,
                      kNotTouched, kUnreferenced, kNotCloud, kFileUnnamed}};
}

}  // namespace certiblock::families
