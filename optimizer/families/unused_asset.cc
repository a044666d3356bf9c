#include <algorithm>
#include <map>
#include <string>
#include <vector>

#include "checker/analysis/names.h"
#include "checker/concat.h"
#include "optimizer/explain/comparison.h"
#include "optimizer/explain/wishes.h"
#include "optimizer/proposer.h"
#include "optimizer/search/candidates.h"
#include "optimizer/wording.h"

namespace certiblock::proposers {
namespace {

// A drawing or a recording is weighed as twenty blocks, and 10 kB of data as one.
constexpr uint64_t kMediaWork = 20 * kBlockWork;
constexpr uint64_t kDataBytesPerWork = 10000 / kBlockWork;

// Of the files of the costumes and sounds that have gone.
using Stems = NameSet;

void ProposeMedia(Search& search, int target, const Json media, const std::string& kind,
                  Stems& released, const Json& twin = {}) {
  const std::string_view name = media["name"].text();
  Edit edit = {kind, target, std::string(name)};
  if (!twin.absent()) edit.values = {std::string(twin["name"].text())};
  const auto describe = [&] {
    const char* const noun = kind == "sound"    ? "sound "
                             : target == kStage ? "backdrop "
                                                : "costume ";
    return Concat(noun, Quoted(name),
                  twin.absent() ? "" : ", a copy of " + Quoted(twin["name"].text()));
  };
  const bool own_file = kind == "sound" && media["md5ext"].is_string();
  if (search.Propose(std::move(edit), describe,
                     {.reason = kind == "sound" ? "no block can play it"
                                : twin.absent() ? "no block can switch to it"
                                                : "it was the same picture",
                      .file = own_file ? std::string(media["md5ext"].text()) : CostumeFile(media),
                      .name = name,
                      .node = media,
                      .work = twin.absent() ? kMediaWork : kBlockWork})) {
    released.emplace(media["assetId"].text());
    released.emplace(media["md5ext"].text().substr(0, kFileStemLength));
  }
}

// Of a set of twins only one stays. Its name is then written once for its entry and once for every
// block that picks any of them, so the shortest name costs least.
void ProposeMerges(Search& search, int target, const MediaUsage& costumes, Stems& released) {
  std::map<std::string, std::vector<const Json*>> twins;
  for (const MediaUsage::Item& item : costumes.items) {
    const Json& costume = *item.node;
    if (costume.absent()) continue;
    twins[Concat(costume["assetId"].text(), costume["rotationCenterX"].text(), " ",
                 costume["rotationCenterY"].text(), " ", costume["bitmapResolution"].text())]
        .push_back(item.node);
  }
  const bool can_repoint = search.program().targets[target].node->Find("currentCostume") != nullptr;
  for (const auto& [picture, group] : twins) {
    const auto cost = [&](const Json* costume) {
      return !can_repoint && costume == costumes.items[costumes.worn].node
                 ? 0
                 : (*costume)["name"].text().size() + 1;
    };
    const Json* survivor =
        *std::min_element(group.begin(), group.end(),
                          [&](const Json* a, const Json* b) { return cost(a) < cost(b); });
    for (const Json* costume : group) {
      if (costume != survivor) ProposeMedia(search, target, *costume, "merge", released, *survivor);
    }
  }
}

void ProposeAssets(Search& search) {
  Stems released;
  const Usage& usage = search.rewriter().usage();
  for (int t = 0; t < static_cast<int>(usage.targets.size()); ++t) {
    const TargetUsage& own = usage.targets[t];
    for (const MediaUsage* list : {&own.costumes, &own.sounds}) {
      for (const MediaUsage::Item& item : list->items) {
        if (!item.selected)
          ProposeMedia(search, t, *item.node, list == &own.sounds ? "sound" : "costume", released);
      }
    }
    if (own.costumes.by_name.size() > 1) ProposeMerges(search, t, own.costumes, released);
  }
  const std::vector<Entry>& entries = search.program().entries;
  for (size_t i = 0; i < entries.size(); ++i) {
    const Entry& entry = entries[i];
    if (entry.removed() || usage.entries[i].mentioned) continue;
    const std::string_view kind = EntryKindName(entry.kind);
    search.Propose(
        {std::string(kind), entry.target, std::string(entry.member->key)},
        [&] { return Concat(kind, " ", Quoted(entry.name)); },
        {.reason =
             entry.kind == EntryKind::kMessage ? "no block uses it" : "no block or monitor uses it",
         .name = entry.kind == EntryKind::kMessage ? "" : entry.name,
         .node = entry.member->value,
         .work = kBlockWork / 2 + entry.member->value.At(1).text().size() / kDataBytesPerWork});
  }
  if (released.empty()) return;
  // These have been reported as their costumes and sounds.
  for (const std::string_view name : UnnamedFiles(search)) {
    if (released.contains(StemOf(name))) search.ProposeSequel({"file", -1, std::string(name)});
  }
}

// The name that now stands where a removed costume was picked or worn.
Json TwinOf(const Comparison& comparison, const TargetPair& pair, size_t index) {
  const MediaUsage& costumes = comparison.usage.targets[pair.index].costumes;
  const MediaUsage::Item& item = costumes.items[index];
  for (const TargetPair& owner : comparison.targets) {
    if (!item.selected || (owner.index != pair.index && pair.index != kStage)) continue;
    for (size_t b = 0; b < owner.before.blocks.size(); ++b) {
      const auto& picks = item.selectors;
      if (owner.matches[b] < 0 ||
          std::find(picks.begin(), picks.end(), owner.before.blocks[b].field) == picks.end())
        continue;
      const Json* now = owner.after.blocks[owner.matches[b]].field;
      if (now != nullptr && FirstDifference(*now, (*item.node)["name"])) return *now;
    }
  }
  if (index != costumes.worn) return {};
  const Json current = (*pair.after.node)["currentCostume"];
  const Json worn = (*pair.after.node)["costumes"].At(
      current.absent() ? 0 : static_cast<size_t>(std::min(current.number(), 1e9)));
  return worn["assetId"].Is((*item.node)["assetId"].text()) ? worn["name"] : Json();
}

void ExplainAssets(const Comparison& comparison, Wishes& wishes) {
  for (const TargetPair& pair : comparison.targets) {
    for (size_t i = 0; i < pair.costumes.size(); ++i) {
      if (!pair.costumes[i].now.absent()) continue;
      const std::string_view name = pair.costumes[i].old["name"].text();
      const Json twin = TwinOf(comparison, pair, i);
      wishes.Remove(twin.is_string() ? pair.EditOf("merge", name, {std::string(twin.text())})
                                     : pair.EditOf("costume", name));
    }
    for (const auto& [old, now] : pair.sounds) {
      if (now.absent()) wishes.Remove(pair.EditOf("sound", old["name"].text()));
    }
  }
  for (size_t i = 0; i < comparison.entries.size(); ++i) {
    const auto& [old, now] = comparison.entries[i];
    if (now != nullptr) continue;
    // The editor forgets a message along with the last block that names it.
    wishes.Remove({std::string(EntryKindName(old->kind)), old->target, std::string(old->id)})
        .tidies = comparison.usage.entries[i].message_mentions > 0;
  }
  wishes.RemoveFiles(comparison);
}

}  // namespace

Proposer UnusedAsset() {
  return {.family = "unused_asset",
          .title = "Unused costumes, sounds and variables",

          .propose = ProposeAssets,
          .explain = ExplainAssets};
}

}  // namespace certiblock::proposers
