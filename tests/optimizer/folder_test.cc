// What must hold of the optimizer on any project, tried on the traps and on the corpus.
#include <gtest/gtest.h>

#include "optimizer/optimize.h"
#include "tests/support/samples.h"

namespace certiblock {
namespace {

void ExpectSettlesAndIsExplained(const samples::Sample& input, Lens lens) {
  int calls = 0;
  const Gate counting = [&](auto&&... arguments) {
    ++calls;
    return LocalGate()(arguments...);
  };
  const Optimization result = Optimize(input.view(), {.lens = lens}, counting).value();
  EXPECT_EQ(calls, 1) << "the checker refused what the search had accepted";

  samples::Sample output = input;
  output.json = result.json;
  std::erase_if(output.assets, [&](const Asset& asset) {
    return std::none_of(result.assets.begin(), result.assets.end(),
                        [&](const Asset& kept) { return kept.name == asset.name; });
  });
  const Optimization again = Optimize(output.view(), {.lens = lens}, LocalGate()).value();
  EXPECT_TRUE(again.certificate.steps.empty()) << again.certificate.steps[0].family;
  const Verdict verdict = samples::Judge(input.view(), output.view(), "", lens);
  EXPECT_TRUE(verdict.accepted()) << samples::Why(verdict);
}

const std::filesystem::path kSource = CERTIBLOCK_SOURCE_DIR;

TEST(AnyProject, TrapsSettleAndAreExplained) {
  for (const auto& folder : samples::SortedFolder(kSource / "tests/traps/cases")) {
    SCOPED_TRACE(folder.filename());
    const samples::Sample input = {.json = samples::ReadText(folder / "before.json")};
    if (folder.string().ends_with("stops-the-load")) continue;
    for (const Lens lens : {Lens::kPlayer, Lens::kDebug}) ExpectSettlesAndIsExplained(input, lens);
  }
}

// The difference alone does not tell what went, in which order, or what became of an id.
TEST(AnyProject, AmbiguousResultsAreExplained) {
  const auto projects = samples::SortedFolder(kSource / "tests/optimizer/hard_to_explain");
  ASSERT_FALSE(projects.empty());
  for (const auto& path : projects) {
    SCOPED_TRACE(path.filename());
    const samples::Sample input = {.json = samples::ReadText(path)};
    for (const Lens lens : {Lens::kPlayer, Lens::kDebug}) ExpectSettlesAndIsExplained(input, lens);
  }
}

TEST(AnyProject, CorpusSettlesAndIsExplained) {
  const auto projects = samples::SortedFolder(kSource / "../shared/corpus/projects");
  if (projects.empty()) GTEST_SKIP() << "there is no corpus beside the checkout";
  for (const auto& path : projects) {
    SCOPED_TRACE(path.filename());
    const samples::Sample input = samples::ReadSample(path).value();
    for (const Lens lens : {Lens::kPlayer, Lens::kDebug}) ExpectSettlesAndIsExplained(input, lens);
  }
}

}  // namespace
}  // namespace certiblock
