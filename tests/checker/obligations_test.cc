// Every obligation can fail, in each family that lists it.
#include "checker/obligations.h"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <set>

#include "checker/limits.h"
#include "tests/checker/picture_refusals.h"
#include "tests/checker/refusals.h"
#include "tests/checker/renaming_refusals.h"
#include "tests/checker/trap.h"

namespace certiblock {
namespace {

std::vector<refusals::Case> AllCases() {
  std::vector<refusals::Case> cases = refusals::Cases();
  refusals::AddRenamingCases(cases);
  return cases;
}

// The claimed program is the first one, since the edit is refused before they are compared.
Verdict Refuse(const refusals::Case& refused) {
  samples::Sample project = {.json = refusals::ProjectOf(refused)};
  project.AddFile(sketch::kPictureFile, sketch::kPicture);
  project.AddFile(refusals::kCompanionFile, "{}");
  const ProgramView view = project.view();
  return Check(view, view, samples::Certify(view, view, {{refused.family, {refused.edit}}}));
}

TEST(Obligations, EachConditionRefusesForItsOwnReason) {
  for (const refusals::Case& refused : AllCases()) {
    SCOPED_TRACE(refused.family + " " + refused.obligation + " " + refused.reason);
    const Verdict verdict = Refuse(refused);
    EXPECT_EQ(samples::Result(verdict), refused.obligation) << samples::Why(verdict);
    EXPECT_THAT(samples::Why(verdict), testing::HasSubstr(refused.reason));
    // The receipt names the failure, which it can only if the family lists that obligation.
    EXPECT_THAT(verdict.steps(),
                testing::ElementsAre(testing::Field(
                    &StepResult::obligations, testing::ElementsAre(testing::Field(
                                                  &ObligationResult::name, refused.obligation)))));
  }
}

// Pairs of a family and an obligation that some case or trap is rejected by.
std::set<std::pair<std::string, std::string>> SeenToFail() {
  std::set<std::pair<std::string, std::string>> seen;
  for (const refusals::Case& refused : AllCases()) {
    seen.emplace(refused.family, refused.obligation);
  }
  for (const refusals::PictureCase& refused : refusals::PictureCases()) {
    seen.emplace("picture_encoding", refused.obligation);
  }
  for (const std::filesystem::path& folder : samples::SortedFolder(kTraps / "cases")) {
    Arena arena;
    const Json about = ReadJson(samples::ReadText(folder / "case.json"), arena).value();
    seen.emplace(about["family"].text(), about["obligation"].text());
  }
  return seen;
}

TEST(Obligations, EachThatAFamilyListsHasARejectingCase) {
  const auto seen = SeenToFail();
  for (const FamilyInfo& family : Families()) {
    for (const ObligationInfo& obligation : family.obligations) {
      // Check decides these two in the same way for every family.
      if (obligation.name == "lens" || obligation.name == "single_delta") continue;
      EXPECT_TRUE(seen.contains({std::string(family.name), std::string(obligation.name)}))
          << family.name << " " << obligation.name;
    }
  }
}

TEST(Obligations, EachThatExistsHasARejectingCase) {
  std::set<std::string> failed;
  for (const auto& [family, obligation] : SeenToFail()) failed.insert(obligation);
  const std::string json = refusals::ProjectOf({});
  const ProgramView view = {.json = json};
  for (const Certificate& forged :
       {Certificate(), samples::Certify(view, view, {{"no_family"}}),
        samples::Certify(view, view, std::vector<Step>(kMaxSteps + 1))}) {
    failed.insert(samples::Result(Check(view, view, forged)));
  }
#define CERTIBLOCK_EXPECT_FAILS(enumerator, name, statement) \
  EXPECT_TRUE(failed.contains(name)) << (name);
  CERTIBLOCK_OBLIGATIONS(CERTIBLOCK_EXPECT_FAILS)
#undef CERTIBLOCK_EXPECT_FAILS
}

}  // namespace
}  // namespace certiblock
