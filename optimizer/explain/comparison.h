// A pairing as one of the two programs sees it. Each family reads its own edits off this.
#pragma once

#include <map>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "checker/analysis/usage.h"
#include "checker/certificate.h"
#include "checker/model/program.h"
#include "optimizer/explain/pairing.h"

namespace certiblock {

using IdMap = std::map<std::string_view, std::string_view>;

// In each of these, `now` is null or absent for something that has gone.
struct MemberPair {
  const Member* old;
  const Member* now;
};
struct ItemPair {
  Json old;
  Json now;
};

struct EntryPair {
  const Entry* old;
  const Entry* now;
};

struct LostStatement {
  const Block* block;
  std::string_view form;  // In which its emptied branch stays, if it does.
  bool in_lost_script;    // A hat that can start goes only once it is empty.
};

struct TargetPair {
  int index;
  int index_after;
  const Target& before;
  const Target& after;
  const std::vector<int>& matches;  // For each block of `before`, its index in `after` or kNoBlock.
  std::vector<const Block*> lost_scripts;
  std::vector<LostStatement> lost_statements;  // Inner and lower ones first.
  std::vector<MemberPair> comments;
  std::vector<ItemPair> costumes;
  std::vector<ItemPair> sounds;

  [[nodiscard]] Edit EditOf(std::string_view kind, std::string_view id,
                            std::vector<std::string> values = {}) const {
    return {std::string(kind), index, std::string(id), std::move(values)};
  }

  // Visits each block with an id that both have.
  template <typename Visit>
  void ForEachKept(Visit visit) const {
    for (size_t b = 0; b < before.named_blocks; ++b) {
      if (matches[b] != kNoBlock) visit(before.blocks[b], after.blocks[matches[b]]);
    }
  }

  // What has become of an input of `old`.
  [[nodiscard]] Json PartsNow(const Block& old, const Block& now, const Input& input) const;
};

inline bool LostItsTail(const Block& old, const Block& now) {
  return old.next >= 0 && now.next == kNoBlock && EndsStack(old);
}

class Comparison {
 public:
  // With `reverse`, `old` is the pairing's second program. The facts of `old` must outlive this.
  Comparison(Rewriter& old, const Program& now, const Pairing& pairing, bool reverse);

  const Program& before;
  const Program& after;
  const Usage& usage;  // Of `before`.
  // Whether `before` is really the second program. An edit that can go either way is wished once.
  const bool reversed;
  std::vector<TargetPair> targets;  // Those that both have.
  std::vector<EntryPair> entries;   // One for each entry of `before`.
  std::vector<ItemPair> monitors;   // One for each monitor of `before`.
  std::vector<std::string_view> lost_files;
};

}  // namespace certiblock
