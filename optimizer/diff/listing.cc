#include "optimizer/diff/listing.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "checker/concat.h"
#include "checker/text.h"
#include "optimizer/diff/describe.h"
#include "optimizer/explain/outline.h"
#include "optimizer/proposer.h"
#include "optimizer/wording.h"

namespace certiblock {
namespace {

constexpr size_t kMostDifferences = 1000;
constexpr size_t kMostLinesOfOne = 200;
constexpr size_t kMostLinesOfAll = 10000;

std::array<const Program*, 2> ProgramsOf(Meeting& meeting) {
  return {&meeting.recorder(Side::kBefore).program(), &meeting.recorder(Side::kAfter).program()};
}

std::string_view StemOfFile(std::string_view file) { return file.substr(0, file.find('.')); }

// Rounding a script's place is spelling; this is something that its author did.
bool HasMoved(const ThingPair& pair) {
  const auto apart = [&](const char* key) {
    return std::abs(PartOf(*pair[0], key).number() - PartOf(*pair[1], key).number()) >= 1;
  };
  return pair[0] && pair[1] && pair[0]->kind == "script" && (apart("x") || apart("y"));
}

// Tells which scripts and comments of two paired programs differ in more than ids.
class BlockComparer {
 public:
  BlockComparer(const std::array<const Program*, 2>& programs, const Pairing& pairing)
      : programs_(programs), pairing_(pairing) {
    entry_keys_[0].resize(programs[0]->entries.size());
    std::iota(entry_keys_[0].begin(), entry_keys_[0].end(), 0);
    for (const int old : pairing.entries.backward)
      entry_keys_[1].push_back(old >= 0 ? old : -2 - static_cast<int>(entry_keys_[1].size()));
  }

  bool SameBlocks(const NamedThing& old, const NamedThing& now) {
    if (std::exchange(outlined_, old.target) != old.target) {
      outlines_[0].emplace(programs_[0]->targets[old.target], entry_keys_[0]);
      outlines_[1].emplace(programs_[1]->targets[now.target], entry_keys_[1]);
    }
    return outlines_[0]->Exact(old.index) == outlines_[1]->Exact(now.index);
  }

  [[nodiscard]] bool SameHolder(const NamedThing& old, const NamedThing& now) const {
    const int first = programs_[0]->targets[old.target].FindBlock(old.node["blockId"].text());
    const int second = programs_[1]->targets[now.target].FindBlock(now.node["blockId"].text());
    return first < 0 ? second < 0 : pairing_.parts[old.target].blocks.forward[first] == second;
  }

 private:
  std::array<const Program*, 2> programs_;
  const Pairing& pairing_;
  std::array<std::vector<int>, 2> entry_keys_;
  int outlined_ = -1;
  std::array<std::optional<Outline>, 2> outlines_;
};

}  // namespace

Listing::Listing(const Program& before, const Program& after, Guess guess)
    : given_{&before, &after},
      pairing_(before, after, guess),
      things_(PairThings(before, after, pairing_)) {
  for (const size_t side : {0U, 1U}) {
    for (const ThingPair& pair : things_) {
      if (pair[side]) things_by_key_.emplace(KeyOf(side, *pair[side]), &pair);
    }
    for (const Target& target : given_[side]->targets) {
      for (const char* key : {"costumes", "sounds"}) {
        for (const Json& media : (*target.node)[key].items())
          used_files_[side].insert(media["assetId"].text());
      }
    }
  }
}

void Listing::Normalized(Meeting& meeting, const Family* family) {
  const SpellingGap gap = MeasureGap(given_, pairing_, ProgramsOf(meeting));
  if (family != nullptr && gap.NarrowerThan(gap_)) spelled_apart_.insert(family);
  gap_ = gap;
  normalized_ = true;
}

const ThingPair* Listing::Find(size_t side, std::string_view kind, int target,
                               std::string_view id) const {
  if (kind == "script") {
    const Target& sprite = given_[side]->targets[target];
    const int block = sprite.FindBlock(id);
    if (block >= 0) id = sprite.blocks[sprite.blocks[block].root].id();
  }
  const auto found = things_by_key_.find({side, kind, target, id});
  return found == things_by_key_.end() ? nullptr : found->second;
}

const ThingPair* Listing::SubjectOf(size_t side, const Edit& edit) const {
  if (edit.kind == "merge") return Find(side, "costume", edit.target, edit.id);
  for (const std::string_view kind :
       {"variable", "list", "message", "costume", "sound", "comment", "monitor", "file"}) {
    if (edit.kind.find(kind) == std::string::npos) continue;
    if (const ThingPair* found = Find(side, kind, edit.target, edit.id)) return found;
  }
  if (edit.target < 0) return nullptr;
  if (edit.kind.find("sprite") != std::string::npos) return Find(side, "sprite", edit.target, "");
  const Target& sprite = given_[side]->targets[edit.target];
  const int block = sprite.FindBlock(edit.id);
  if (block >= 0 && edit.kind == "comment_link") {
    const std::string_view comment = (*sprite.blocks[block].node)["comment"].text();
    if (const ThingPair* found = Find(side, "comment", edit.target, comment)) return found;
  }
  return block >= 0 ? Find(side, "script", edit.target, edit.id) : nullptr;
}

bool Listing::FollowsItsUser(const ThingPair& pair) const {
  const size_t side = pair[0] ? 0 : 1;
  if (pair[side]->kind != "file" || pair[1 - side]) return false;
  const std::string_view stem = StemOfFile(pair[side]->name);
  return used_files_[side].contains(stem) && !used_files_[1 - side].contains(stem);
}

// What was taken out of both programs for being of no use in either is one finding.
Listing::Finding& Listing::FindingFor(const ThingPair& things) {
  size_t index = findings_.size();
  for (const size_t side : {1U, 0U}) {
    if (!things[side]) continue;
    const auto own = findings_by_key_.find(KeyOf(side, *things[side]));
    if (own != findings_by_key_.end()) return findings_[own->second];
    const std::optional<NamedThing>& partner =
        (*things_by_key_.at(KeyOf(side, *things[side])))[1 - side];
    if (!partner || things[1 - side]) continue;
    const auto other = findings_by_key_.find(KeyOf(1 - side, *partner));
    if (other != findings_by_key_.end() && !findings_[other->second].things[side])
      index = other->second;
  }
  if (index == findings_.size()) findings_.emplace_back();
  for (const size_t side : {0U, 1U}) {
    if (!things[side]) continue;
    findings_[index].things[side] = things[side];
    findings_by_key_[KeyOf(side, *things[side])] = index;
  }
  return findings_[index];
}

Listing::Finding& Listing::FindingFor(const Family& family) {
  const auto [found, is_new] =
      findings_by_key_.try_emplace({0, "spelling", -1, family.name}, findings_.size());
  if (is_new) {
    const std::string title(ProposerOf(family.name).title);
    findings_.push_back({.difference = {.kind = "spelling",
                                        .name = title,
                                        .change = "changed",
                                        .description = Concat("saved differently: ", title)}});
  }
  return findings_[found->second];
}

Listing::Finding* Listing::FindingFor(Side which, const Family& family, const Edit& edit) {
  const auto side = static_cast<size_t>(which);
  const ThingPair* subject = SubjectOf(side, edit);
  if (ProposerOf(family.name).tidying) {
    const bool moves =
        edit.kind.starts_with("position") && subject != nullptr && HasMoved(*subject);
    return moves ? &FindingFor(*subject) : &FindingFor(family);
  }
  if (subject == nullptr) {
    Difference& difference = findings_.emplace_back().difference;
    if (edit.target >= 0) difference.sprite = ShortName(given_[side]->targets[edit.target].name);
    difference.kind = "other";
    difference.name = ShortName(edit.id);
    difference.change = "changed";
    difference.description = Concat(ProposerOf(family.name).title, ": ", Quoted(edit.id));
    if (!edit.values.empty()) difference.description += Concat(" to ", Quoted(edit.values.back()));
    return &findings_.back();
  }
  if (FollowsItsUser(*subject)) return nullptr;
  ThingPair things = *subject;
  const bool goes =
      edit.kind == "merge" || (edit.kind == things[side]->kind && edit.values.empty());
  if (goes) things[1 - side].reset();
  return &FindingFor(things);
}

void Listing::NoteLeft(const ThingPair& live, std::vector<std::string> parts) {
  ThingPair things;
  for (const size_t side : {0U, 1U}) {
    if (!live[side]) continue;
    const ThingPair* given = Find(side, live[side]->kind, live[side]->target, live[side]->id);
    if (given != nullptr) things[side] = (*given)[side];
    // An edit has renamed it, and only the other program knows it by this name.
    if (given == nullptr && live[1 - side]) {
      given = Find(1 - side, live[side]->kind, live[1 - side]->target, live[1 - side]->id);
      if (given != nullptr) things[side] = (*given)[side];
    }
  }
  if ((!things[0] && !things[1]) || FollowsItsUser(things)) return;
  const std::string_view kind = things[things[0] ? 0 : 1]->kind;
  if (!parts.empty() && (kind == "sprite" || kind == "project")) {
    // The name is the thing itself, which a refused edit may be about.
    if (std::erase(parts, "name") > 0) {
      Finding& renaming = FindingFor(things);
      renaming.parts = {"name"};
      renaming.left = true;
    }
    for (std::string& part : parts) findings_.push_back({things, {std::move(part)}, true});
    return;
  }
  Finding& finding = FindingFor(things);
  finding.parts = std::move(parts);
  finding.left = true;
}

void Listing::NoteLeft(std::string_view sprite, std::string_view kind, std::string_view name,
                       std::string description) {
  findings_.push_back({.left = true,
                       .difference = {.sprite = ShortName(sprite),
                                      .kind = std::string(kind),
                                      .name = ShortName(name),
                                      .change = "changed",
                                      .description = std::move(description)}});
}

void Listing::NoteOrder(const Matching& matching, std::string_view sprite,
                        std::string_view plural) {
  std::vector<int> places = matching.forward;
  std::erase(places, kUnmatched);
  if (!std::ranges::is_sorted(places))
    NoteLeft(sprite, "order", plural, Concat("the ", plural, " are in another order"));
}

void Listing::Finishing(Meeting& meeting, const Pairing& pairing) {
  refusals_before_finishing_ = meeting.unmet().size();
  steps_before_finishing_ = {meeting.recorder(Side::kBefore).steps().size(),
                             meeting.recorder(Side::kAfter).steps().size()};
  const std::array<const Program*, 2> programs = ProgramsOf(meeting);
  BlockComparer comparer(programs, pairing);
  for (const ThingPair& pair : PairThings(*programs[0], *programs[1], pairing)) {
    if (!pair[0] || !pair[1]) {
      NoteLeft(pair, {});
      continue;
    }
    std::vector<std::string> parts = DifferingParts(*pair[0], *pair[1]);
    if (pair[0]->kind == "script" && !comparer.SameBlocks(*pair[0], *pair[1]))
      parts.emplace_back("blocks");
    if (pair[0]->kind == "comment" && !comparer.SameHolder(*pair[0], *pair[1]))
      parts.emplace_back("blockId");
    if (!parts.empty()) NoteLeft(pair, std::move(parts));
  }
  NoteOrder(pairing.targets, "", "sprites");
  NoteOrder(pairing.monitors, "", "monitors");
  for (size_t t = 0; t < pairing.parts.size(); ++t) {
    NoteOrder(pairing.parts[t].costumes, given_[0]->targets[t].name, "costumes");
    NoteOrder(pairing.parts[t].sounds, given_[0]->targets[t].name, "sounds");
  }
}

void Listing::NoteSteps(Meeting& meeting) {
  size_t number = 0;
  for (const Side side : {Side::kBefore, Side::kAfter}) {
    const std::vector<Step>& steps = meeting.recorder(side).steps();
    for (size_t i = 0; i < steps.size(); ++i, ++number) {
      const Family& family = *FindFamily(steps[i].family);
      // Until the finish, its later edits only tidy up after other families'.
      const bool routine = normalized_ && ProposerOf(family.name).normalizes &&
                           i < steps_before_finishing_[static_cast<size_t>(side)];
      if (routine && !spelled_apart_.contains(&family)) continue;
      for (const Edit& edit : steps[i].edits) {
        Finding* finding = FindingFor(side, family, edit);
        if (finding == nullptr) continue;
        Difference& difference = finding->difference;
        if (difference.steps.empty()) difference.title = ProposerOf(family.name).title;
        if (difference.steps.empty() || difference.steps.back() != number)
          difference.steps.push_back(number);
      }
    }
  }
}

void Listing::NoteRefusals(Meeting& meeting) {
  const bool named = std::ranges::any_of(findings_, &Finding::left);
  for (size_t i = 0; i < meeting.unmet().size(); ++i) {
    const Unmet& unmet = meeting.unmet()[i];
    if (unmet.obligation == Obligation::kLocator) continue;
    const auto side = static_cast<size_t>(unmet.side);
    Finding* finding = nullptr;
    if (!named || i >= refusals_before_finishing_) {
      finding = FindingFor(unmet.side, *unmet.family, unmet.edit);
    } else if (const ThingPair* subject = SubjectOf(side, unmet.edit)) {
      // That a changed value is no default, say, is not why the change matters.
      if (ProposerOf(unmet.family->name).tidying && unmet.obligation != Obligation::kLens) continue;
      const auto found = findings_by_key_.find(KeyOf(side, *(*subject)[side]));
      if (found != findings_by_key_.end() && findings_[found->second].left)
        finding = &findings_[found->second];
    }
    if (finding == nullptr) continue;
    finding->left = true;
    if (!finding->difference.reason.empty()) continue;
    finding->difference.reason = unmet.reason;
    finding->difference.obligation = Describe(unmet.obligation).name;
  }
}

// The two differ in something that is no part of any one thing, such as a link between blocks.
void Listing::NoteUnnamed(Meeting& meeting) {
  const auto [before, after] = ProgramsOf(meeting);
  const size_t known = findings_.size();
  for (size_t t = 0; t < std::min(before->targets.size(), after->targets.size()); ++t) {
    for (const auto& [key, value] : before->targets[t].node->members()) {
      if (!HoldsThings(key) || !FirstDifference(value, (*after->targets[t].node)[key])) continue;
      NoteLeft(given_[0]->targets[t].name, "other", key,
               Concat("its ", key, " are saved differently"));
    }
  }
  if (findings_.size() == known) NoteLeft("", "other", "", "the project is saved differently");
}

std::string Listing::SpriteOf(const Finding& finding) const {
  const size_t side = finding.things[0] ? 0 : 1;
  if (!finding.things[side]) return finding.difference.sprite;
  const NamedThing& thing = *finding.things[side];
  const int target =
      thing.kind == "monitor" ? given_[side]->monitors[thing.index].owner : thing.target;
  if (target < 0) return "";
  // A sprite goes by its old name throughout.
  const int old = side == 0 ? target : pairing_.targets.backward[target];
  return ShortName(old >= 0 ? given_[0]->targets[old].name : given_[1]->targets[target].name);
}

DifferenceList Listing::Take(Meeting& meeting, bool met) {
  if (met) {
    findings_.clear();
    findings_by_key_.clear();
  }
  NoteSteps(meeting);
  if (!met) NoteRefusals(meeting);
  if (!met && std::ranges::none_of(findings_, &Finding::left)) NoteUnnamed(meeting);

  for (Finding& finding : findings_) finding.difference.sprite = SpriteOf(finding);
  std::ranges::stable_sort(findings_, {}, [](const Finding& it) {
    return std::tuple<bool, bool, bool, std::string_view>(
        !it.left, it.difference.kind == "spelling", it.difference.sprite.empty(),
        it.difference.sprite);
  });
  DifferenceList list = {.omitted =
                             findings_.size() - std::min(findings_.size(), kMostDifferences)};
  findings_.resize(findings_.size() - list.omitted);
  size_t room = kMostLinesOfAll;
  for (Finding& finding : findings_) {
    Difference& difference = list.differences.emplace_back(std::move(finding.difference));
    if (finding.things[0] || finding.things[1]) {
      DescribeThing(given_, finding.things, std::move(finding.parts),
                    std::min(room, kMostLinesOfOne), difference);
    }
    room -= std::min(room, difference.lines.size());
    if (!finding.left) continue;
    difference.steps.clear();
    difference.title.clear();
  }
  return list;
}

}  // namespace certiblock
