// Names that the project mentions, whether or not anything answers to them.
#pragma once

#include <cstddef>
#include <optional>
#include <string_view>

#include "checker/model/program.h"
#include "checker/name_table.h"

namespace certiblock {

// Longer ids include those that the editor and the VM make up for themselves.
inline constexpr size_t kLongestNewId = 4;

// Every id and input name of `shortest` to `longest` characters.
NameSet ShortIds(const Program& program, size_t longest = kLongestNewId, size_t shortest = 0);

// One VM files an attached comment under its block's id and a suffix. If a free comment has an id
// of that form, this is the block's id in it.
std::optional<std::string_view> BlockIdInside(const Member& comment);

inline constexpr size_t kFileStemLength = 32;

// 32 hex digits, a dot and a format. Other editors keep files of their own beside those.
bool IsNamedLikeAsset(std::string_view name);

// Visits each part of the JSON that could name a file, with its target or -1, and its key.
template <typename Visit>
void ForEachFileHolder(const Program& program, Visit visit) {
  for (const auto& [key, value] : program.root.members()) {
    if (key != "targets" && key != "monitors") visit(-1, key, value);
  }
  for (int t = 0; t < static_cast<int>(program.targets.size()); ++t) {
    for (const auto& [key, value] : program.targets[t].node->members()) {
      if (key != "blocks" && key != "variables" && key != "lists") visit(t, key, value);
    }
  }
}

// Adds the first kFileStemLength characters of every string in `value`.
void AddFileStems(const Json& value, NameSet& stems);

// The first kFileStemLength characters of every file name that the project may ask for.
NameSet FileStems(const Program& program);

}  // namespace certiblock
