#include "optimizer/optimize.h"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "absl/strings/str_replace.h"
#include "checker/analysis/id_forms.h"
#include "checker/limits.h"
#include "tests/support/samples.h"
#include "tests/support/sketch.h"

namespace certiblock {
namespace {

using namespace sketch;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::Not;

Optimization Optimized(const ProgramView& input, const OptimizeOptions& options = {},
                       const Gate& gate = LocalGate()) {
  Optimization result = Optimize(input, options, gate).value();
  const Verdict verdict = Check(input, {result.json, result.assets}, result.certificate);
  EXPECT_TRUE(verdict.accepted()) << samples::Why(verdict);
  return result;
}

std::vector<std::string> FamiliesUsed(const Optimization& result) {
  std::vector<std::string> families;
  for (const Step& step : result.certificate.steps) families.push_back(step.family);
  return families;
}

// A comment, a loose block, and a write that is all that reads another variable.
std::string Cluttered() {
  return ProjectJson(
      {{.variables = {"a", "b"}},
       {.blocks = Stack("live", {Flag(), Set("a"), Set("b", ValueOf("a")), GoTo(5)}) + "," +
                  Stack("loose", {Say(ValueOf("b"))}),
        .comments = R"("note":{"text":"to do"})"}});
}

TEST(Optimize, SaturatesAcrossFamilies) {
  const std::string json = Cluttered();
  const Optimization result = Optimized({json}, {.skip = {"short_ids", "default_keys"}});
  EXPECT_EQ(result.json,
            absl::StrReplaceAll(ProjectJson({{}, {.blocks = Stack("live", {Flag(), GoTo(5)})}}),
                                {{"live1", "live3"}}));
  std::vector<std::string> went;
  for (const Change& change : result.changes)
    went.push_back(change.sprite + ": " + change.description);
  EXPECT_THAT(went, ElementsAre("Sprite1: comment \"to do\"", "Sprite1: script say (1 block)",
                                "Sprite1: block set \"b\"", "Stage: variable \"b\"",
                                "Sprite1: block set \"a\"", "Stage: variable \"a\""));
}

TEST(Optimize, KeepsAllThatAnAuthorSeesAtTheDebugLens) {
  const std::string json = Cluttered();
  const Optimization result = Optimized({json}, {.lens = Lens::kDebug});
  EXPECT_THAT(FamiliesUsed(result), ElementsAre("default_keys", "short_ids"));
  EXPECT_THAT(result.json, HasSubstr("to do"));
}

TEST(Optimize, ShortensAVariablesIdAlikeWhereverItStands) {
  const auto optimized = [](const std::vector<std::string>& variables) {
    const std::string json = absl::StrReplaceAll(
        ProjectJson({{.variables = variables}, {.blocks = Stack("b", {Flag(), Set("the score")})}}),
        {{R"("meta")", R"("monitors":[{"id":"the score-id","opcode":"data_variable",)"
                       R"("params":{"VARIABLE":"the score"},"visible":false}],"meta")"}});
    const Optimization result = Optimized({json}, {.lens = Lens::kDebug});
    EXPECT_EQ(samples::Result(samples::Judge({json}, {result.json}, "", Lens::kDebug)), "accepted");
    return result.json;
  };
  // Results of every later version must agree with this one.
  const std::string id = ":6,[afR7";
  EXPECT_THAT(optimized({"the score"}), HasSubstr("{\"" + id + R"(":["the score")"));
  EXPECT_THAT(optimized({"the lives", "the score"}), HasSubstr(",\"" + id + R"(":["the score")"));
  // Here only a block and a monitor know the id.
  EXPECT_THAT(optimized({}), HasSubstr(R"(["the score",")" + id));
  EXPECT_THAT(optimized({}), HasSubstr(R"("id":")" + id));
  EXPECT_EQ(HashedId("StageVarFromLocal_the score-id"), "StageVarFromLocal_" + id);
  EXPECT_EQ(HashedId(id), id);
}

TEST(Explain, TellsAnEmptyHatFromAScriptInTheSamePlace) {
  const std::string json = ProjectJson(
      {{}, {.blocks = Stack("full", {Flag(), GoTo(1)}) + "," + Stack("empty", {Flag()})}});
  const Optimization result = Optimized({json});
  EXPECT_EQ(samples::Result(samples::Judge({json}, {result.json})), "accepted");
}

TEST(Explain, FollowsAScriptThatHasOnlyOneCoordinate) {
  const std::string json = ProjectJson({{}, {.blocks = Stack("s", {Flag(), GoTo(1)})}});
  const std::string before = absl::StrReplaceAll(json, {{R"("x":0,"y":0)", R"("y":1.25)"}});
  const std::string after = absl::StrReplaceAll(json, {{R"("x":0,"y":0)", R"("y":1)"}});
  EXPECT_EQ(samples::Result(samples::Judge({before}, {after}, "script_position")), "accepted");
}

TEST(Explain, StopsWhenCancelled) {
  const std::string json = Cluttered();
  const Optimization result = Optimized({json});
  const auto explanation = Explain({json}, {result.json}, Lens::kPlayer, "", [] { return true; });
  EXPECT_EQ(explanation.status().code(), absl::StatusCode::kCancelled);
}

TEST(Optimize, NamesAFamilyThatItCannotUse) {
  const std::string json = Cluttered();
  const auto error = [&](const OptimizeOptions& options) {
    return Optimize({json}, options, LocalGate()).status().ToString();
  };
  EXPECT_THAT(error({.skip = {"dead-code"}}),
              HasSubstr("INVALID_ARGUMENT: there is no family \"dead-code\""));
  EXPECT_THAT(error({.lens = Lens::kDebug, .only = {"dead_code"}}),
              HasSubstr("not sound at the debug lens"));
  EXPECT_THAT(error({.cancelled = [] { return true; }}), HasSubstr("CANCELLED"));
}

TEST(Optimize, YieldsTheInputWhenTheGateRejectsEverything) {
  const std::string json = " " + Cluttered();
  for (const int step : {-1, 0, 99}) {
    const Gate hostile = [&](auto&&...) { return std::optional(Rejection{.step = step}); };
    const Optimization result = Optimized({json}, {}, hostile);
    EXPECT_EQ(result.json, json);
    EXPECT_TRUE(result.changes.empty());
  }
}

TEST(Optimize, ShipsTheRestWhenTheGateRefusesOneStep) {
  const Gate older_checker = [](const ProgramView&, const ProgramView&,
                                const Certificate& certificate) {
    std::optional<Rejection> rejection;
    for (size_t i = 0; i < certificate.steps.size() && !rejection; ++i) {
      if (certificate.steps[i].family == "unread_write")
        rejection = Rejection{.step = static_cast<int>(i)};
    }
    return rejection;
  };
  const std::string json = Cluttered();
  EXPECT_THAT(FamiliesUsed(Optimized({json}, {}, older_checker)),
              ElementsAre("comment_cleanup", "dead_code", "default_keys", "short_ids"));
}

TEST(Optimize, PassesOnTheErrorOfAGateThatCannotBeReached) {
  const std::string json = Cluttered();
  const Gate down = [](auto&&...) { return absl::UnavailableError("down"); };
  EXPECT_EQ(Optimize({json}, {}, down).status().code(), absl::StatusCode::kUnavailable);
}

TEST(Optimize, KeepsTheCheapestOfStatementsThatCannotAllGo) {
  const Statement small = Set("v");
  const Statement large = Set("v", R"([1,[10,"a long text that costs room"]])");
  for (const auto& tail : {std::vector{small, large, large}, std::vector{large, small, large},
                           std::vector{large, large, small}}) {
    std::vector<Statement> script = {Flag(), SetVolume()};
    script.insert(script.end(), tail.begin(), tail.end());
    const std::string json = ProjectJson({{.variables = {"v"}}, {.blocks = Stack("b", script)}});
    const std::string result = Optimized({json}, {.only = {"unread_write"}}).json;
    EXPECT_THAT(result, HasSubstr("data_setvariableto"));
    EXPECT_THAT(result, Not(HasSubstr("a long text")));
  }
}

TEST(Optimize, MergesTwinsUnderTheShortestName) {
  const auto wear = [](const std::string& name) {
    return Statement{"looks_switchcostumeto", R"("COSTUME":[1,[10,")" + name + "\"]]"};
  };
  const std::string json =
      ProjectJson({{},
                   {.blocks = Stack("b", {Flag(), wear("a long name"), SetVolume(), wear("x")}),
                    .costumes = Costume("a long name") + "," + Costume("x")}});
  EXPECT_THAT(Optimized({json}).json, Not(HasSubstr("a long name")));
}

TEST(Optimize, TakesAFileOutOnlyWithItsLastEntry) {
  samples::Sample input = {
      .json = ProjectJson({{},
                           {.costumes = Costume("worn", 'c') + "," + Costume("same file") + "," +
                                        Costume("spare", 'b')}})};
  for (const char picture : {'a', 'b', 'c', 'd'})
    input.AddFile(std::string(32, picture) + ".svg", kPicture);
  const auto files = [&](const OptimizeOptions& options) {
    std::string initials;
    for (const Asset& asset : Optimized(input.view(), options).assets) initials += asset.name[0];
    return initials;
  };
  EXPECT_EQ(files({.only = {"unused_asset"}}), "acd");
  EXPECT_EQ(files({.lens = Lens::kDebug}), "abc");
  EXPECT_EQ(files({}), "ac");
}

TEST(Optimize, AsksForThePicturesThatWouldLetAMoveGo) {
  samples::Sample input = {
      .json = ProjectJson({{}, {.blocks = Stack("b", {Flag(), GoTo(1), GoTo(2)})}})};
  input.AddFile(kPictureFile, kPicture);
  const OptimizeOptions options = {.only = {"visual_dead_store"}, .report_kept = true};
  EXPECT_THAT(FamiliesUsed(Optimized(input.view(), options)), ElementsAre("visual_dead_store"));
  input.assets[0].content.reset();
  const Optimization result = Optimized(input.view(), options);
  EXPECT_THAT(result.wanted_assets, ElementsAre(kPictureFile));
  ASSERT_EQ(result.kept.size(), 1);
  EXPECT_EQ(result.kept[0].obligation, "unfenced");
  EXPECT_EQ(result.kept[0].change.id, "b1");
}

TEST(Optimize, LeavesAScriptWhoseCommentIsToStay) {
  const std::string json = ProjectJson(
      {{}, {.blocks = Stack("b", {GoTo(1)}), .comments = R"("c":{"blockId":"b0","text":"mine"})"}});
  EXPECT_EQ(Optimized({json}, {.only = {"dead_code"}}).json, json);
}

TEST(Optimize, SaysWhatTakesTheRoomWhenStillOverTheLimit) {
  const std::string json =
      ProjectJson({{.lists = R"("l":["level",[")" + std::string(kScratchJsonLimit, 'x') + "\"]]"}});
  EXPECT_EQ(Optimized({json}, {.lens = Lens::kDebug}).largest.at(0).description,
            "list \"level\" of Stage");
}

TEST(Optimize, HandlesAScriptOfAHundredThousandBlocks) {
  std::vector<Statement> script(100000, Set("v"));
  script[0] = Flag();
  script.push_back(Say(ValueOf("v")));
  const std::string json = ProjectJson({{.variables = {"v"}}, {.blocks = Stack("b", script)}});
  const Optimization result = Optimize({json}, {}, LocalGate()).value();
  EXPECT_EQ(result.certificate.steps.at(0).edits.size(), 99998);
  EXPECT_LT(result.json.size(), 1000);
}

TEST(Optimize, HandlesBlocksNestedFiftyThousandDeep) {
  constexpr int kDepth = 50000;
  std::string blocks = Stack("b", {Flag(), {"control_if", R"("SUBSTACK":[2,"n1"])"}});
  for (int i = 1; i <= kDepth; ++i) {
    absl::StrAppend(&blocks, ",\"n", i,
                    R"(":{"opcode":"control_if","next":null,"parent":null,"inputs":{)",
                    i < kDepth ? absl::StrCat(R"("SUBSTACK":[2,"n)", i + 1, "\"]") : "", "}}");
  }
  const std::string json = ProjectJson({{}, {.blocks = blocks}});
  EXPECT_THAT(Optimize({json}, {}, LocalGate()).value().json, Not(HasSubstr("opcode")));
}

}  // namespace
}  // namespace certiblock
