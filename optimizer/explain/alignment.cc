#include "optimizer/explain/alignment.h"

#include <algorithm>
#include <utility>

#include "checker/analysis/id_forms.h"
#include "checker/analysis/names.h"

namespace certiblock {
namespace {

class Aligner {
 public:
  Aligner(const Outline& before, const Outline& after)
      : old_(before),
        new_(after),
        before_(before.target),
        after_(after.target),
        matching_(before_.blocks.size(), after_.blocks.size()) {}

  Matching Align(Guess guess) && {
    if (guess == Guess::kInOrder) {
      MatchAll(PairInOrder(old_.roots, new_.roots, Also::kPlace));
    } else {
      MatchIds();
      MatchRoots();
    }
    for (int b = 0; b < static_cast<int>(before_.named_blocks); ++b) {
      if (matching_.forward[b] != kUnmatched) pending_.push_back(b);
    }
    while (!pending_.empty()) {
      const int old = pending_.back();
      pending_.pop_back();
      MatchParts(before_.blocks[old], after_.blocks[matching_.forward[old]]);
    }
    return std::move(matching_);
  }

 private:
  using Pairs = std::vector<std::pair<int, int>>;
  enum class Also : uint8_t { kNothing, kPick, kPlace };  // What must be equal, beside the look.

  [[nodiscard]] const Outline& OutlineOf(bool now) const { return now ? new_ : old_; }

  [[nodiscard]] bool Alike(int old, int now) const {
    const Block& a = before_.blocks[old];
    const Block& b = after_.blocks[now];
    return a.op == b.op && (!a.op->name.empty() || a.opcode() == b.opcode());
  }

  void Match(int old, int now) {
    if (old < 0 || now < 0 || matching_.forward[old] != kUnmatched ||
        matching_.backward[now] != kUnmatched || !Alike(old, now))
      return;
    matching_.Match(old, now);
    if (before_.blocks[old].member != nullptr) pending_.push_back(old);
  }

  // Short ids are handed out afresh by every minifier, so they count only if all of them agree.
  void MatchIds() {
    Pairs same;
    bool clash = false;
    int last = kNoBlock;
    for (int now = 0; now < static_cast<int>(after_.named_blocks); ++now) {
      const int old = before_.FindBlock(after_.blocks[now].id(), last + 1);
      if (old < 0) continue;
      last = old;
      if (Alike(old, now)) {
        same.emplace_back(old, now);
      } else {
        clash = true;
      }
    }
    const bool all = !clash && same.size() == std::min(before_.named_blocks, after_.named_blocks);
    for (const auto& [old, now] : same) {
      if (all || before_.blocks[old].id().size() > kLongestNewId) matching_.Match(old, now);
    }
  }

  void MatchRoots() {
    const auto by = [&](auto key, Surplus surplus) {
      MatchBy(
          matching_, old_.roots, new_.roots,
          [&](bool now, int root) { return key(OutlineOf(now), root); }, surplus);
    };
    const auto opcode = [](const Outline& it, int root) {
      return HashOfText(it.target.blocks[root].opcode());
    };
    using enum Surplus;
    by([](const Outline& it, int root) { return WideHash(it.stacks[root], it.Place(root)); },
       kMatchFirst);
    by([](const Outline& it, int root) { return WideHash(it.looks[root], it.Place(root)); },
       kMatchNone);
    by([](const Outline& it, int root) { return it.stacks[root]; }, kMatchFirst);
    by([&](const Outline& it, int root) { return WideHash(opcode(it, root), it.Place(root)); },
       kMatchNone);
    by([](const Outline& it, int root) { return it.looks[root]; }, kMatchFirst);
    by(opcode, kMatchNone);
  }

  // Finds each block of the shorter list in the longer. From the end, since of two equal writes it
  // is the first that can go.
  [[nodiscard]] Pairs PairInOrder(const std::vector<int>& olds, const std::vector<int>& news,
                                  Also also) const {
    const bool roots = also == Also::kPlace;
    const bool grew = news.size() > olds.size();
    const std::vector<int>& longer = grew ? news : olds;
    const std::vector<int>& shorter = grew ? olds : news;
    const Outline& full = OutlineOf(grew);
    const Outline& part = OutlineOf(!grew);
    const auto key = [&](const Outline& it, int block) {
      const uint64_t pick = also == Also::kPick ? it.picks[block] : 0;
      return WideHash(it.looks[block], roots ? it.Place(block) : pick);
    };
    const auto size = [&](const Outline& it, int block) {
      size_t sum = it.sizes[block];
      while (roots && (block = it.target.blocks[block].next) >= 0) sum += it.sizes[block];
      return sum;
    };
    absl::flat_hash_map<uint64_t, std::vector<size_t>> places;
    for (size_t i = 0; i < longer.size(); ++i) places[key(full, longer[i])].push_back(i);
    size_t end = longer.size();
    Pairs pairs;
    for (auto at = shorter.rbegin(); at != shorter.rend(); ++at) {
      std::vector<size_t>& candidates = places[key(part, *at)];
      const size_t least = size(part, *at);
      while (!candidates.empty() &&
             (candidates.back() >= end || size(full, longer[candidates.back()]) < least))
        candidates.pop_back();
      if (candidates.empty()) continue;
      end = candidates.back();
      pairs.emplace_back(grew ? *at : longer[end], grew ? longer[end] : *at);
    }
    return pairs;
  }

  void MatchAll(const Pairs& pairs) {
    for (const auto& [old, now] : pairs) Match(old, now);
  }

  // The blocks of a stack that have no match yet.
  [[nodiscard]] std::vector<int> FreeBlocks(bool now, int first) const {
    std::vector<int> stack;
    for (int at = first; at >= 0; at = OutlineOf(now).target.blocks[at].next) {
      if (matching_.From(now)[at] == kUnmatched) stack.push_back(at);
    }
    return stack;
  }

  static void DropTail(const Target& target, std::vector<int>& stack, const Block& other_end) {
    const auto end =
        std::ranges::find_if(stack, [&](int b) { return EndsStack(target.blocks[b]); });
    if (EndsStack(other_end) && end != stack.end()) stack.erase(end + 1, stack.end());
  }

  void MatchStacks(int old_first, int new_first) {
    std::vector<int> olds = FreeBlocks(false, old_first);
    std::vector<int> news = FreeBlocks(true, new_first);
    if (olds.empty() || news.empty()) return;
    if (!std::ranges::equal(olds, news, [&](int old, int now) { return Alike(old, now); })) {
      if (olds.size() > news.size()) DropTail(before_, olds, after_.blocks[news.back()]);
      if (news.size() > olds.size()) DropTail(after_, news, before_.blocks[olds.back()]);
      // Costume names tell switches apart, unless the costumes were renamed.
      const Pairs named = PairInOrder(olds, news, Also::kPick);
      const bool whole = named.size() == std::min(olds.size(), news.size());
      MatchAll(whole ? named : PairInOrder(olds, news, Also::kNothing));
      olds = FreeBlocks(false, old_first);
      news = FreeBlocks(true, new_first);
    }
    // What is left has changed in place, if it is the same sort of block.
    for (size_t i = 1; i <= std::min(olds.size(), news.size()); ++i)
      Match(olds[olds.size() - i], news[news.size() - i]);
  }

  void MatchParts(const Block& old, const Block& now) {
    if (!old.in_stack) MatchStacks(old.next, now.next);
    for (const Input& input : before_.InputsOf(old)) {
      const Input* other = InputNow(old, input, after_, now);
      if (other == nullptr) continue;
      if (input.branch) {
        MatchStacks(input.block, other->block);
      } else {
        Match(input.block, other->block);
      }
      Match(input.obscured, other->obscured);
    }
  }

  const Outline& old_;
  const Outline& new_;
  const Target& before_;
  const Target& after_;
  Matching matching_;
  std::vector<int> pending_;
};

}  // namespace

const Input* InputNow(const Block& old, const Input& input, const Target& after, const Block& now) {
  const auto listed = [](const Block& block) {
    return (*block.node)["mutation"]["argumentids"].text();
  };
  if (old.op->inputs == "*" && listed(old) != listed(now)) {
    const auto old_ids = ArgumentIds(old);
    const auto new_ids = ArgumentIds(now);
    for (size_t i = 0; old_ids && new_ids && i < std::min(old_ids->size(), new_ids->size()); ++i) {
      if ((*old_ids)[i] == input.name()) return after.FindInput(now, (*new_ids)[i]);
    }
  }
  const Input* same = after.FindInput(now, input.name());
  if (same != nullptr || old.op->inputs != "*") return same;
  // The editor can leave an input behind that is no longer listed, and its id is hashed too.
  if (const Input* hashed = after.FindInput(now, HashedId(input.name()))) return hashed;
  // The other way round, each input that is looked for hashes them all.
  constexpr size_t kMostInputsHashed = 100;
  const std::span<const Input> inputs = after.InputsOf(now);
  if (inputs.size() > kMostInputsHashed) return nullptr;
  const auto twin = std::ranges::find_if(
      inputs, [&](const Input& it) { return HashedId(it.name()) == input.name(); });
  return twin == inputs.end() ? nullptr : &*twin;
}

Matching AlignBlocks(const Outline& before, const Outline& after, Guess guess) {
  return Aligner(before, after).Align(guess);
}

}  // namespace certiblock
