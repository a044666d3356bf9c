// What the families that rename share.
//
// An edit renames one thing and every mention of it. It asks the same of the old name as of the new
// one, so two names cannot be swapped in one go. Within a step, Usage still holds the old names,
// so only those of its facts are asked that no renaming changes.
#pragma once

#include <algorithm>
#include <string>
#include <string_view>

#include "absl/strings/ascii.h"
#include "checker/rewriter.h"
#include "checker/text.h"

namespace certiblock {

struct NameChange {
  std::string_view from;
  std::string_view to;

  [[nodiscard]] bool Involves(std::string_view name) const { return name == from || name == to; }
  template <typename Test>
  [[nodiscard]] bool Either(Test test) const {
    return test(from) || test(to);
  }
  void Apply(Json* mention) const {
    if (mention != nullptr && mention->Is(from)) *mention = Json::String(to);
  }
};

// Tells which names the VM may take for one of the two when it ignores case.
class CaselessNames {
 public:
  CaselessNames(std::string_view one, std::string_view other)
      : one_(CaseKey(one)), other_(CaseKey(other)) {}

  [[nodiscard]] bool Match(std::string_view name) const {
    const std::string key = CaseKey(name);
    return key == one_ || key == other_;
  }

 private:
  std::string one_;
  std::string other_;
};

// The names that the loader may renumber into one of the two, or out of it, less their digits.
inline CaselessNames StemsOf(const NameChange& change) {
  return {WithoutTrailingDigits(change.from), WithoutTrailingDigits(change.to)};
}

// The new name is the last of the edit's `count` values.
inline Outcome ReadNameChange(Rewriter& rewriter, const Edit& edit, std::string_view from,
                              NameChange& change, size_t count = 1) {
  CB_REQUIRE(edit.values.size() == count && edit.values.back() != from, kLocator,
             "a renaming gives one new name");
  CB_TRY(rewriter.RequireStockBlocks());
  change = {from, rewriter.program().arena->Copy(edit.values.back())};
  CB_REQUIRE(!change.Either([](std::string_view name) {
    return IsReservedName(name) || Printable(name) != name ||
           std::ranges::any_of(name, absl::ascii_iscntrl);
  }),
             kPlainName, "the name is empty, is not plain text, or means something to JavaScript");
  return std::nullopt;
}

// Calls `visit(target, block, site)` for the blocks of one target, until it refuses.
template <typename Visit>
Outcome ForEachBlockOf(const Program& program, int index, Visit visit) {
  const Target& target = program.targets[index];
  for (int b = 0; b < static_cast<int>(target.blocks.size()); ++b) {
    if (!target.blocks[b].removed) CB_TRY(visit(target, target.blocks[b], Site{index, b}));
  }
  return std::nullopt;
}

template <typename Visit>
Outcome ForEachBlock(const Program& program, Visit visit) {
  for (int t = 0; t < static_cast<int>(program.targets.size()); ++t) {
    CB_TRY(ForEachBlockOf(program, t, visit));
  }
  return std::nullopt;
}

// Notes the constant by which a block that can run picks a costume, a sound or a sprite.
inline Outcome AddChoice(const NameChange& change, const Block* argument, Site site,
                         std::vector<Json*>& mentions) {
  Json* literal = Target::Literal(argument);
  CB_REQUIRE(literal == nullptr || !literal->Is(change.to), kNameFree,
             "this block has the new name already, and would start to find something by it", site);
  CB_REQUIRE(literal != nullptr, kSelectedByName,
             "this block works out a name as the project runs, so it could use either name", site);
  mentions.push_back(literal);
  return std::nullopt;
}

}  // namespace certiblock
