#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "tests/checker/picture_refusals.h"

namespace certiblock {
namespace {

using refusals::Embedding;
using refusals::kLoosePng;
using refusals::kTightPng;
using sketch::JudgeReplacement;
using sketch::Wearing;

TEST(Pictures, EachConditionRefusesForItsOwnReason) {
  for (const refusals::PictureCase& refused : refusals::PictureCases()) {
    SCOPED_TRACE(refused.what);
    const Verdict verdict = JudgeReplacement(refused.before, refused.after);
    EXPECT_EQ(samples::Result(verdict), refused.obligation) << samples::Why(verdict);
    EXPECT_THAT(samples::Why(verdict), testing::HasSubstr(refused.reason));
    EXPECT_FALSE(JudgeReplacement(refused.after, refused.before).accepted());
  }
}

TEST(Pictures, UsualMarkupIsAccepted) {
  for (
      const char* markup : {
          R"(<svg><image href="$"/><image href='$'></image></svg><!--rotationCenter:1:2-->)",
          "\xEF\xBB\xBF<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<!DOCTYPE svg PUBLIC \"a\" "
          "\"b\">"
          "<svg><title>a &amp; b</title><image\n xlink:href = \"$&#10;\n\" /></svg >\n",
          R"(<svg><style><![CDATA[.a{fill:red}]]></style><image data-a="[&quot;]" href="$"/></svg>)",
      }) {
    const Verdict verdict = JudgeReplacement(Wearing({Embedding(markup, kLoosePng)}),
                                             Wearing({Embedding(markup, kTightPng)}));
    EXPECT_TRUE(verdict.accepted()) << markup << samples::Why(verdict);
  }
}

TEST(Pictures, TheEmptyBlocksThatAFlushLeavesAreAccepted) {
  const std::string stored = refusals::EmptyStoredBlocks(2);
  // Three empty blocks with the fixed codes, and the start of a stored one.
  const std::string fixed = absl::HexStringToBytes("02082000000000ffff");
  const sketch::PngSketch flushed = {
      .pixels = sketch::Chunk("IDAT", refusals::StreamAfter(stored + fixed))};
  EXPECT_EQ(samples::Result(JudgeReplacement(Wearing({flushed.Bytes()}), Wearing({kTightPng}))),
            "accepted");
}

TEST(Pictures, ALongChunkIsAcceptedIfThePixelsFillIt) {
  const auto png = [](int level) {
    const std::string row(size_t{3} * 1400, 'U');
    return sketch::PngSketch{.width = 1400, .height = 1000, .row = row, .level = level}.Bytes();
  };
  EXPECT_EQ(samples::Result(JudgeReplacement(Wearing({png(0)}), Wearing({png(1)}))), "accepted");
}

TEST(Pictures, ACostumeMayBeCalledAfterItsFile) {
  samples::Sample before = Wearing({kLoosePng});
  samples::Sample after = Wearing({kTightPng});
  const std::string name = Concat("\"", Md5Hex(kLoosePng), "\"");
  for (std::string* json : {&before.json, &after.json})
    absl::StrReplaceAll({{"\"c0\"", name}}, json);
  EXPECT_EQ(samples::Result(JudgeReplacement(before, after)), "accepted");
}

TEST(Pictures, TheSecondProgramMustHaveTheFileThatWasCompared) {
  const samples::Sample before = Wearing({kLoosePng});
  samples::Sample after = Wearing({kTightPng});
  after.AddFile(after.assets[0].name, "other bytes");
  EXPECT_EQ(samples::Result(JudgeReplacement(before, after)), "single_delta");
}

TEST(Pictures, AStepOnTheSecondProgramBringsInOnlyAFileOfTheFirst) {
  const samples::Sample before = Wearing({kLoosePng});
  const samples::Sample after = Wearing({kTightPng});
  const auto judge = [&](const std::string& file) {
    const Step step = {
        "picture_encoding", {{"picture", -1, after.assets[0].name, {file}}}, Side::kAfter};
    return samples::Result(
        Check(before.view(), after.view(), samples::Certify(before.view(), after.view(), {step})));
  };
  EXPECT_EQ(judge(before.assets[0].name), "accepted");
  EXPECT_EQ(judge(sketch::PictureFile("neither")), "locator");
}

TEST(Pictures, ThePixelsOfOneSvgAreBounded) {
  const auto svg = [](int level) {
    const sketch::PngSketch png = {.width = 4096,
                                   .height = 4096,
                                   .depth = 1,
                                   .type = ColourType::kGrey,
                                   .row = std::string(512, '\0'),
                                   .level = level};
    std::string images;
    for (int i = 0; i < 5; ++i) images += R"(<image href="$"/>)";
    return Wearing({Embedding("<svg>" + images + "</svg>", png.Bytes())});
  };
  EXPECT_THAT(samples::Why(JudgeReplacement(svg(1), svg(6))),
              testing::HasSubstr("in an SVG have too many pixels"));
}

}  // namespace
}  // namespace certiblock
