#include <gtest/gtest.h>

#include "checker/json/reader.h"
#include "tests/support/samples.h"

namespace certiblock {
namespace {

const std::filesystem::path kTraps = std::filesystem::path(CERTIBLOCK_SOURCE_DIR) / "tests/traps";

struct Trap {
  explicit Trap(const std::filesystem::path& folder) {
    Arena arena;
    const Json about = ReadJson(samples::ReadText(folder / "case.json"), arena).value();
    family = about["family"].text();
    expected = about["expect"].Is("accept") ? "accepted" : about["obligation"].text();
    lens = ParseLens(about["lens"].text()).value_or(Lens::kPlayer);
    for (const auto& path : samples::SortedFolder(kTraps / "assets")) {
      before.AddFile(path.filename(), samples::ReadText(path));
    }
    after = before;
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

class Traps : public testing::TestWithParam<std::filesystem::path> {};

TEST_P(Traps, GetsItsVerdictByItsObligation) {
  const Trap trap(GetParam());
  const Verdict verdict =
      samples::Judge(trap.before.view(), trap.after.view(), trap.family, trap.lens);
  EXPECT_EQ(samples::Result(verdict), trap.expected) << samples::Why(verdict);
  if (verdict.accepted() || trap.expected == "readable" || trap.expected == "single_delta") return;
  // The receipt names the failure, which it can only if the family lists that obligation.
  ASSERT_FALSE(verdict.steps().empty());
  ASSERT_EQ(verdict.steps().back().obligations.size(), 1);
  EXPECT_EQ(verdict.steps().back().obligations[0].name, trap.expected);
  EXPECT_FALSE(verdict.steps().back().obligations[0].proved);
}

TEST_P(Traps, GetsTheSameVerdictWhenNoFamilyIsClaimed) {
  const Trap trap(GetParam());
  const Verdict verdict = samples::Judge(trap.before.view(), trap.after.view(), "", trap.lens);
  EXPECT_EQ(verdict.accepted(), trap.expected == "accepted") << samples::Why(verdict);
}

INSTANTIATE_TEST_SUITE_P(All, Traps, testing::ValuesIn(samples::SortedFolder(kTraps / "cases")),
                         [](const auto& trap) {
                           std::string name = trap.param.filename();
                           std::replace(name.begin(), name.end(), '-', '_');
                           return name;
                         });

}  // namespace
}  // namespace certiblock
