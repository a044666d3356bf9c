#include "optimizer/diff/things.h"

#include <algorithm>
#include <map>

#include "optimizer/wording.h"

namespace certiblock {
namespace {

// `make` takes whether the item is of the second program and its index, and may give nothing.
template <typename Make>
void AddPairs(const Matching& matching, std::vector<ThingPair>& pairs, Make make) {
  const auto add = [&](int old, int now) {
    ThingPair pair;
    if (old != kUnmatched) pair[0] = make(false, old);
    if (now != kUnmatched) pair[1] = make(true, now);
    if (pair[0] || pair[1]) pairs.push_back(pair);
  };
  for (int i = 0; i < static_cast<int>(matching.forward.size()); ++i) add(i, matching.forward[i]);
  for (int i = 0; i < static_cast<int>(matching.backward.size()); ++i) {
    if (matching.backward[i] == kUnmatched) add(kUnmatched, i);
  }
}

// By their first blocks, and then by any block that they share.
Matching PairScripts(const Target& old, const Target& now, const Matching& blocks) {
  Matching scripts(old.named_blocks, now.named_blocks);
  for (const bool heads_only : {true, false}) {
    for (int b = 0; b < static_cast<int>(old.named_blocks); ++b) {
      const int other = blocks.forward[b];
      if (other < 0) continue;
      const int first = old.blocks[b].root;
      const int second = now.blocks[other].root;
      if ((heads_only && (first != b || second != other)) ||
          second >= static_cast<int>(now.named_blocks)) {
        continue;
      }
      if (scripts.forward[first] == kUnmatched && scripts.backward[second] == kUnmatched)
        scripts.Match(first, second);
    }
  }
  return scripts;
}

void AddSpriteParts(const std::array<const Target*, 2>& targets, const std::array<int, 2>& indexes,
                    const Pairing::Parts& parts, std::vector<ThingPair>& pairs) {
  AddPairs(PairScripts(*targets[0], *targets[1], parts.blocks), pairs,
           [&](size_t side, int b) -> std::optional<NamedThing> {
             const Block& block = targets[side]->blocks[b];
             if (block.root != b) return std::nullopt;
             return NamedThing{"script", indexes[side], block.id(), "", *block.node, b};
           });
  const auto add_media = [&](const Matching& matching, const char* kind, const char* key) {
    AddPairs(matching, pairs, [&](size_t side, int i) {
      const Json node = (*targets[side]->node)[key].At(i);
      return NamedThing{kind, indexes[side], node["name"].text(), node["name"].text(), node, i};
    });
  };
  add_media(parts.costumes, "costume", "costumes");
  add_media(parts.sounds, "sound", "sounds");
  AddPairs(parts.comments, pairs, [&](size_t side, int i) {
    const auto& [id, node] = (*targets[side]->node)["comments"].members()[i];
    return NamedThing{"comment", indexes[side], id, node["text"].text(), node, i};
  });
}

void AddFiles(const std::array<const Program*, 2>& programs, std::vector<ThingPair>& pairs) {
  std::map<std::string_view, ThingPair> files;
  for (const size_t side : {0U, 1U}) {
    for (const auto& [name, file] : programs[side]->assets)
      files[name][side] = NamedThing{"file", -1, name, name, Json::String(file->sha256)};
  }
  for (const auto& [name, pair] : files) pairs.push_back(pair);
}

bool IsEntry(const NamedThing& thing) {
  return thing.kind == "variable" || thing.kind == "list" || thing.kind == "message";
}

}  // namespace

std::vector<ThingPair> PairThings(const Program& before, const Program& after,
                                  const Pairing& pairing) {
  const std::array programs = {&before, &after};
  std::vector<ThingPair> pairs = {{NamedThing{"project", -1, "", "", before.root},
                                   NamedThing{"project", -1, "", "", after.root}}};
  AddPairs(pairing.targets, pairs, [&](size_t side, int t) {
    const Target& target = programs[side]->targets[t];
    return NamedThing{"sprite", t, "", target.name, *target.node, t};
  });
  AddPairs(pairing.entries, pairs, [&](size_t side, int i) -> std::optional<NamedThing> {
    const Entry& it = programs[side]->entries[i];
    if (pairing.targets.From(side == 1)[it.target] == kUnmatched) return std::nullopt;
    return NamedThing{EntryKindName(it.kind), it.target, it.id, it.name, it.member->value, i};
  });
  for (int t = 0; t < static_cast<int>(before.targets.size()); ++t) {
    const int other = pairing.targets.forward[t];
    if (other == kUnmatched) continue;
    AddSpriteParts({&before.targets[t], &after.targets[other]}, {t, other}, pairing.parts[t],
                   pairs);
  }
  AddPairs(pairing.monitors, pairs, [&](size_t side, int i) {
    const Monitor& monitor = programs[side]->monitors[i];
    const std::string_view name = monitor.entry >= 0 ? programs[side]->entries[monitor.entry].name
                                                     : MonitorName(*monitor.node);
    return NamedThing{"monitor", -1, monitor.id(), name, *monitor.node, i};
  });
  AddFiles(programs, pairs);
  return pairs;
}

Json PartOf(const NamedThing& thing, std::string_view key) {
  if (thing.kind == "file") return key == "content" ? thing.node : Json();
  if (thing.kind == "script" && thing.node.is_array()) return thing.node.At(key == "x" ? 3 : 4);
  if (!IsEntry(thing)) return thing.node[key];
  return key == "name" ? Json::String(thing.name) : thing.node.At(key == "value" ? 1 : 2);
}

bool HoldsThings(std::string_view key) {
  constexpr auto kKeys =
      std::to_array<std::string_view>({"targets", "monitors", "variables", "lists", "broadcasts",
                                       "blocks", "comments", "costumes", "sounds"});
  return std::ranges::count(kKeys, key) > 0;
}

std::vector<std::string> DifferingParts(const NamedThing& old, const NamedThing& now) {
  std::map<std::string_view, std::array<Json, 2>> parts;
  const auto take = [&](std::initializer_list<std::string_view> keys) {
    for (const std::string_view key : keys) parts[key] = {PartOf(old, key), PartOf(now, key)};
  };
  if (IsEntry(old)) {
    take({"name", "value", "cloud"});
  } else if (old.kind == "script") {
    take({"x", "y"});
  } else if (old.kind == "file") {
    take({"content"});
  } else {
    for (const auto& [key, value] : old.node.members()) parts[key][0] = value;
    for (const auto& [key, value] : now.node.members()) parts[key][1] = value;
  }
  std::vector<std::string> keys;
  for (const auto& [key, values] : parts) {
    if (key != "id" && key != "blockId" && !HoldsThings(key) &&
        FirstDifference(values[0], values[1])) {
      keys.emplace_back(key);
    }
  }
  return keys;
}

}  // namespace certiblock
