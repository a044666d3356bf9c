// What a project holds, as its author counts and names it.
#pragma once

#include <array>
#include <compare>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "checker/json/value.h"

namespace certiblock {

// What can be chosen by kind. A backdrop is a costume, and a custom block is a script.
inline constexpr auto kThingKinds =
    std::to_array<std::string_view>({"script", "block", "comment", "costume", "sound", "variable",
                                     "list", "message", "monitor", "file"});

bool IsThingKind(std::string_view name);

// The kind of thing that an edit of this kind takes away; its own name if there is none.
std::string_view ThingKindOf(std::string_view edit_kind);

// Whether one of `names` is the custom block's label, with or without its "%s" and "%b".
bool NamesCustomBlock(std::span<const std::string> names, std::string_view proccode);

struct Thing {
  std::string_view kind;  // One of kThingKinds other than "file", or "sprite" or "custom block".
  int target = -1;
  std::string_view name;  // Only of what can be kept by name.

  [[nodiscard]] bool IsAmong(std::span<const std::string> names) const;
  // NOLINTNEXTLINE(modernize-use-nullptr): the check misreads the comparison with 0 made here.
  auto operator<=>(const Thing&) const = default;
};

// Sorted. They point into `root`, a project.json.
std::vector<Thing> ThingsOf(const Json& root);

// The one family that is off unless it is asked for, by `media` or by name.
inline constexpr std::string_view kPictureFamily = "picture_encoding";
bool AsksForPictures(bool media, std::span<const std::string> only,
                     std::span<const std::string> skip);

}  // namespace certiblock
