// Runs the fuzz targets without libFuzzer: past findings, then seeds with seeded mutations.
#include <gtest/gtest.h>

#include <random>

#include "tests/fuzz/targets.h"

namespace certiblock::fuzz {
namespace {

constexpr int kReplayedInputs = 200;

class FuzzReplay : public testing::TestWithParam<FuzzTarget> {};

TEST_P(FuzzReplay, KeepsItsPromises) {
  const FuzzTarget& target = GetParam();
  for (const auto& path : samples::SortedFolder(kTestsFolder / "fuzz/found" / target.name)) {
    target.run(samples::ReadText(path));
  }
  const std::vector<std::string> seeds = target.seeds();
  std::mt19937 random(1);
  int read = 0;
  for (int i = 0; i < kReplayedInputs; ++i) {
    std::string input = seeds[random() % seeds.size()];
    if (target.json && i % 4 != 0) {
      input = MutateJson(input, random());
    } else {
      input[random() % input.size()] ^= static_cast<char>(1 << (random() % 8));
    }
    read += target.run(input) ? 1 : 0;
  }
  // Otherwise one side of the reader went untested.
  EXPECT_GT(read, 0);
  EXPECT_LT(read, kReplayedInputs);
}

INSTANTIATE_TEST_SUITE_P(All, FuzzReplay, testing::ValuesIn(FuzzTargets()),
                         [](const auto& target) { return std::string(target.param.name); });

}  // namespace
}  // namespace certiblock::fuzz
