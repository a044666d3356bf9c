// Proposers of the families that remove costumes, sounds, variables and files.
#include <algorithm>
#include <string>
#include <vector>

#include "absl/container/btree_map.h"
#include "checker/analysis/names.h"
#include "checker/concat.h"
#include "checker/families/fence.h"
#include "checker/text.h"
#include "optimizer/proposers.h"
#include "optimizer/wording.h"

namespace certiblock {
namespace {

void ProposeMedia(Search& search, int target, const Json media, const std::string& kind,
                  const Json& twin = {}) {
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
                     own_file ? std::string(media["md5ext"].text()) : CostumeFile(media))) {
    search.released_stems().emplace(media["assetId"].text());
    search.released_stems().emplace(media["md5ext"].text().substr(0, kFileStemLength));
  }
}

// Of a set of twins only one stays. Its name is then written once for its entry and once for every
// block that picks any of them, so the shortest name costs least.
void ProposeMerges(Search& search, int target, const MediaUsage& costumes) {
  absl::btree_map<std::string, std::vector<const Json*>> twins;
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
      if (costume != survivor) ProposeMedia(search, target, *costume, "merge", *survivor);
    }
  }
}

void ProposeFiles(Search& search, bool released_only) {
  std::vector<std::string_view> names;
  for (const auto& [name, asset] : search.program().assets) {
    const std::string_view stem = name.substr(name.find_last_of('/') + 1, kFileStemLength);
    if (released_only && !search.released_stems().contains(std::string(stem))) continue;
    if (!search.rewriter().file_stems().contains(stem)) names.push_back(name);
  }
  std::sort(names.begin(), names.end());
  for (const std::string_view name : names) {
    // A released file has been reported as its costume or sound.
    std::function<std::string()> describe;
    if (!released_only) describe = [&] { return "file " + Quoted(name); };
    search.Propose({"file", -1, std::string(name)}, describe, Printable(name));
  }
}

}  // namespace

void ProposeAssets(Search& search) {
  const Usage& usage = search.rewriter().usage();
  for (int t = 0; t < static_cast<int>(usage.targets.size()); ++t) {
    const TargetUsage& own = usage.targets[t];
    for (const MediaUsage* list : {&own.costumes, &own.sounds}) {
      for (const MediaUsage::Item& item : list->items) {
        if (!item.selected)
          ProposeMedia(search, t, *item.node, list == &own.sounds ? "sound" : "costume");
      }
    }
    if (own.costumes.by_name.size() > 1) ProposeMerges(search, t, own.costumes);
  }
  const std::vector<Entry>& entries = search.program().entries;
  for (size_t i = 0; i < entries.size(); ++i) {
    const Entry& entry = entries[i];
    if (entry.removed() || usage.entries[i].mentioned) continue;
    const std::string_view kind = EntryKindName(entry.kind);
    search.Propose({std::string(kind), entry.target, std::string(entry.member->key)},
                   [&] { return Concat(kind, " ", Quoted(entry.name)); });
  }
  if (!search.released_stems().empty()) ProposeFiles(search, true);
  search.released_stems().clear();
}

void ProposeStrayFiles(Search& search) { ProposeFiles(search, false); }

}  // namespace certiblock
