#include "optimizer/explain/pairing.h"

#include <numeric>

#include "checker/analysis/id_forms.h"
#include "checker/analysis/names.h"

namespace certiblock {
namespace {

std::vector<int> Indexes(size_t count) {
  std::vector<int> all(count);
  std::iota(all.begin(), all.end(), 0);
  return all;
}

template <typename Key>
void MatchAllBy(Matching& matching, Key key, Surplus surplus = Surplus::kMatchFirst) {
  MatchBy(matching, Indexes(matching.forward.size()), Indexes(matching.backward.size()), key,
          surplus);
}

// By name, and then by file, which finds those that were renamed.
Matching PairMedia(const Json& olds, const Json& news) {
  Matching matching(olds.items().size(), news.items().size());
  for (const char* key : {"name", "assetId"}) {
    MatchAllBy(matching,
               [&](bool now, int i) { return HashOfText((now ? news : olds).At(i)[key].text()); });
  }
  return matching;
}

uint64_t HashWithout(const Json& record, std::initializer_list<std::string_view> keys) {
  uint64_t hash = 0;
  for (const auto& [key, value] : record.members()) {
    if (std::ranges::count(keys, key) == 0) hash += WideHash(HashOfText(key), HashOfJson(value));
  }
  return hash;
}

template <typename Differ>
bool PartIf(Matching& matching, Differ differ) {
  bool parted = false;
  for (int old = 0; old < static_cast<int>(matching.forward.size()); ++old) {
    if (matching.forward[old] == kUnmatched || !differ(old, matching.forward[old])) continue;
    matching.Unmatch(old);
    parted = true;
  }
  return parted;
}

}  // namespace

int Pairing::Identity(const Matching& matching, bool now, int index) {
  return !now                                     ? index
         : matching.backward[index] != kUnmatched ? matching.backward[index]
                                                  : -2 - index;
}

Pairing::Pairing(const Program& before, const Program& after, Guess guess)
    : targets(before.targets.size(), after.targets.size()),
      parts(before.targets.size()),
      entries(before.entries.size(), after.entries.size()),
      monitors(before.monitors.size(), after.monitors.size()),
      before_(before),
      after_(after) {
  targets.Match(kStage, kStage);
  MatchAllBy(targets,
             [&](bool now, int t) { return HashOfText((now ? after : before).targets[t].name); });
  MatchAllBy(
      targets, [](bool /*now*/, int /*target*/) { return 0; }, Surplus::kMatchNone);
  PairEntries();
  for (int t = 0; t < static_cast<int>(parts.size()); ++t) {
    if (targets.forward[t] != kUnmatched) PairParts(t, guess);
  }
  PairMonitors();
}

void Pairing::PairEntries() {
  const auto by = [&](auto key, Surplus surplus = Surplus::kMatchFirst) {
    MatchAllBy(
        entries,
        [&](bool now, int i) {
          const Entry& entry = (now ? after_ : before_).entries[i];
          return WideHash(Identity(targets, now, entry.target), entry.kind, key(entry));
        },
        surplus);
  };
  const auto id = [](const Entry& entry) { return HashOfText(entry.id); };
  const auto name = [](const Entry& entry) { return HashOfText(entry.name); };
  // A short id may have been another entry's.
  by([&](const Entry& it) {
    return WideHash(id(it), it.id.size() > kLongestNewId ? 0 : name(it));
  });
  by([&](const Entry& it) { return HashOfText(HashedId(it.id)) + name(it); });
  by(name);
  by(id);
  by([](const Entry& it) { return HashOfJson(it.member->value.At(1)); }, Surplus::kMatchNone);
  old_entry_keys_ = Indexes(before_.entries.size());
  for (const int i : Indexes(after_.entries.size()))
    new_entry_keys_.push_back(Identity(entries, true, i));
}

void Pairing::PairParts(int target, Guess guess) {
  const Target& old = before_.targets[target];
  const Target& young = after_.targets[targets.forward[target]];
  Parts& own = parts[target];
  own.blocks = AlignBlocks(Outline(old, old_entry_keys_), Outline(young, new_entry_keys_), guess);
  own.costumes = PairMedia((*old.node)["costumes"], (*young.node)["costumes"]);
  own.sounds = PairMedia((*old.node)["sounds"], (*young.node)["sounds"]);

  const auto comments = [&](bool now) { return (*(now ? young : old).node)["comments"].members(); };
  own.comments = Matching(comments(false).size(), comments(true).size());
  MatchAllBy(own.comments, [&](bool now, int i) {
    const Json& comment = comments(now)[i].value;
    const int block = (now ? young : old).FindBlock(comment["blockId"].text());
    return WideHash(HashOfText(comment["text"].text()), HashOfJson(comment["x"]),
                    HashOfJson(comment["y"]),
                    block >= 0 ? Identity(own.blocks, now, block) : kUnmatched);
  });
  MatchAllBy(own.comments,
             [&](bool now, int i) { return HashOfText(comments(now)[i].value["text"].text()); });
}

void Pairing::PairMonitors() {
  const auto of = [&](bool now, int i) -> const Monitor& {
    return (now ? after_ : before_).monitors[i];
  };
  MatchAllBy(monitors, [&](bool now, int i) {
    const Monitor& monitor = of(now, i);
    return monitor.entry >= 0 ? WideHash(Identity(entries, now, monitor.entry))
                              : HashOfText(HashedId(monitor.id()));
  });
  // One that has lost its variable may have been given any id.
  MatchAllBy(monitors, [&](bool now, int i) {
    const Json& node = *of(now, i).node;
    return WideHash(HashOfJson(node["opcode"]), HashOfJson(node["params"]),
                    HashOfJson(node["spriteName"]));
  });
}

bool Pairing::PartChanged(Rewriter& before, Rewriter& after) {
  bool parted = PartIf(monitors, [&](int old, int now) {
    return !before_.monitors[old].visible() && !after_.monitors[now].visible() &&
           HashWithout(*before_.monitors[old].node, {"id", "value"}) !=
               HashWithout(*after_.monitors[now].node, {"id", "value"});
  });
  parted |= PartIf(entries, [&](int old, int now) {
    return FirstDifference(before_.entries[old].member->value.At(1),
                           after_.entries[now].member->value.At(1))
        .has_value();
  });
  for (int t = 0; t < static_cast<int>(parts.size()); ++t) {
    const int other = targets.forward[t];
    if (other == kUnmatched) continue;
    const Target& old_target = before_.targets[t];
    const Target& new_target = after_.targets[other];
    const auto part = [&](const char* key, bool now) {
      return (*(now ? new_target : old_target).node)[key];
    };
    Parts& own = parts[t];
    for (const auto& [key, media] :
         {std::pair("costumes", &own.costumes), std::pair("sounds", &own.sounds)}) {
      parted |= PartIf(*media, [&, key = key](int old, int now) {
        return HashWithout(part(key, false).At(old), {"name"}) !=
               HashWithout(part(key, true).At(now), {"name"});
      });
    }
    std::optional<std::pair<Outline, Outline>> outlines;
    parted |= PartIf(own.blocks, [&](int old, int now) {
      if (old_target.blocks[old].holder != kNoBlock || new_target.blocks[now].holder != kNoBlock ||
          before.liveness().CanRun({t, old}) || after.liveness().CanRun({other, now})) {
        return false;
      }
      if (!outlines)
        outlines.emplace(Outline(old_target, old_entry_keys_),
                         Outline(new_target, new_entry_keys_));
      return outlines->first.Exact(old) != outlines->second.Exact(now);
    });
    parted |= PartIf(own.comments, [&](int old, int now) {
      const Json& a = part("comments", false).members()[old].value;
      const Json& b = part("comments", true).members()[now].value;
      const int block = old_target.FindBlock(a["blockId"].text());
      const bool same_block =
          block >= 0 ? own.blocks.forward[block] >= 0 &&
                           own.blocks.forward[old_target.blocks[block].root] >= 0 &&
                           own.blocks.forward[block] == new_target.FindBlock(b["blockId"].text())
                     : !a["blockId"].is_string() && !b["blockId"].is_string();
      return !same_block || HashWithout(a, {"blockId"}) != HashWithout(b, {"blockId"});
    });
  }
  return parted;
}

}  // namespace certiblock
