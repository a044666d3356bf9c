// Reads a folder of tests/traps/cases.
#pragma once

#include <filesystem>
#include <string>

#include "checker/json/reader.h"
#include "tests/support/samples.h"

namespace certiblock {

inline const std::filesystem::path kTraps =
    std::filesystem::path(CERTIBLOCK_SOURCE_DIR) / "tests/traps";

struct Trap {
  explicit Trap(const std::filesystem::path& folder) {
    Arena arena;
    const Json about = ReadJson(samples::ReadText(folder / "case.json"), arena).value();
    family = about["family"].text();
    expected = about["expect"].Is("accept") ? "accepted" : about["obligation"].text();
    lens = ParseLens(about["lens"].text()).value_or(Lens::kPlayer);
    before.AddFiles(kTraps / "assets");
    after = before;
    before.AddFiles(folder / "before");
    after.AddFiles(folder / "after");
    for (const Json& name : about["files_removed"].items()) {
      std::erase_if(after.assets, [&](const Asset& asset) { return name.Is(asset.name); });
    }
    before.json = samples::ReadText(folder / "before.json");
    after.json = samples::ReadText(folder / "after.json");
  }

  std::string family;
  std::string expected;
  Lens lens;
  samples::Sample before;
  samples::Sample after;
};

}  // namespace certiblock
