#include <map>
#include <string>
#include <vector>

#include "optimizer/explain/comparison.h"
#include "optimizer/explain/wishes.h"
#include "optimizer/proposer.h"
#include "optimizer/search/search.h"

namespace certiblock::proposers {
namespace {

// The editor writes most of these keys back when it saves, and tools that read project.json without
// Scratch's loader expect them. Two stay away and are missed by no known reader: a block's
// "shadow", and the null id in a menu's field.
void ProposeDefaultKeys(Search& search) {
  const bool compact = search.options().compact;
  if (compact) {
    for (const char* kind : {"project_keys", "monitor_keys"}) search.Propose({kind, -1});
  }
  for (int t = 0; t < static_cast<int>(search.program().targets.size()); ++t) {
    if (!compact) {
      search.Propose({"block_keys", t, "", {"shadow", "id"}});
      continue;
    }
    for (const char* kind : {"target_keys", "costume_keys", "comment_keys", "block_keys"}) {
      search.Propose({kind, t});
    }
  }
  search.Summarize("keys", "settings that hold their default");
}

// A block's comment and a script's place have families of their own.
bool IsAnothersKey(const Edit& edit, std::string_view key) {
  return edit.kind == "block_keys" && (key == "comment" || key == "x" || key == "y");
}

// Adds to `edit` the keys that `now` lacks. A table with something in it gets an edit of its own,
// which holds once other edits have emptied it.
void WishLostKeys(Wishes& wishes, Edit edit, const Json& old, const Json& now) {
  for (const Member& member : old.members()) {
    if (now.Find(member.key) != nullptr || IsAnothersKey(edit, member.key)) continue;
    if (member.value.items().empty() && member.value.members().empty()) {
      edit.values.emplace_back(member.key);
    } else {
      wishes.Respell({edit.kind, edit.target, edit.id, {std::string(member.key)}}).tidies = true;
    }
  }
  if (!edit.values.empty()) wishes.Respell(std::move(edit));
}

void ExplainTargetKeys(const TargetPair& pair, Wishes& wishes) {
  for (const auto& [old, now] : pair.comments) {
    if (now != nullptr)
      WishLostKeys(wishes, pair.EditOf("comment_keys", old->key), old->value, now->value);
  }
  pair.ForEachKept([&](const Block& old, const Block& now) {
    Edit edit = pair.EditOf("block_keys", old.id());
    for (const auto& [name, field] : (*old.node)["fields"].members()) {
      if (field.items().size() == 2 && (*now.node)["fields"][name].items().size() == 1)
        edit.values.emplace_back(name);
    }
    WishLostKeys(wishes, std::move(edit), *old.node, *now.node);
  });
  for (const auto& [old, now] : pair.costumes) {
    if (!now.absent())
      WishLostKeys(wishes, pair.EditOf("costume_keys", old["name"].text()), old, now);
  }
  WishLostKeys(wishes, pair.EditOf("target_keys", "target"), *pair.before.node, *pair.after.node);
}

void ExplainDefaultKeys(const Comparison& comparison, Wishes& wishes) {
  for (const TargetPair& pair : comparison.targets) ExplainTargetKeys(pair, wishes);

  // One edit speaks for every monitor with its id.
  std::map<std::string_view, std::vector<std::string>> lost_keys;
  for (const auto& [old, now] : comparison.monitors) {
    for (const Member& member : old.members()) {
      if (!now.absent() && now.Find(member.key) == nullptr)
        lost_keys[old["id"].text()].emplace_back(member.key);
    }
  }
  for (auto& [id, keys] : lost_keys)
    wishes.Respell({"monitor_keys", -1, std::string(id), std::move(keys)});

  const Json& old_root = comparison.before.root;
  const Json& new_root = comparison.after.root;
  NameSet kept;
  for (const Json& name : new_root["extensions"].items()) kept.insert(name.text());
  Edit extensions = {"project_keys", -1, "extensions"};
  for (const Json& name : old_root["extensions"].items()) {
    if (!kept.contains(name.text())) extensions.values.emplace_back(name.text());
  }
  if (!extensions.values.empty()) wishes.Respell(std::move(extensions)).tidies = true;
  WishLostKeys(wishes, {"project_keys", -1, "project"}, old_root, new_root);
  WishLostKeys(wishes, {"project_keys", -1, "meta"}, old_root["meta"], new_root["meta"]);
}

}  // namespace

Proposer DefaultKeys() {
  return {.family = "default_keys",
          .title = "Default settings",
          .reason = "Scratch fills them in when it opens the project",
          .phase = Phase::kRespelling,
          .tidying = true,
          .propose = ProposeDefaultKeys,
          .explain = ExplainDefaultKeys,
          .normalizes = true};
}

}  // namespace certiblock::proposers
