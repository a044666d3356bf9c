#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "optimizer/optimize.h"
#include "optimizer/pictures/parallel.h"
#include "optimizer/pictures/picture_cache.h"
#include "tests/checker/picture_refusals.h"

namespace certiblock {
namespace {

using sketch::Wearing;

std::string Stripes(char shade, int level = 0, const std::string& chunks = "") {
  const std::string row = std::string(60, shade) + std::string(60, 'z');
  return sketch::PngSketch{.width = 40, .height = 40, .row = row, .chunks = chunks, .level = level}
      .Bytes();
}

// The checker must accept the first proposal.
Optimization WithMedia(const samples::Sample& input,
                       OptimizeOptions options = {.lens = Lens::kDebug}) {
  options.media = true;
  options.report_kept = true;
  const Gate strict = [](const ProgramView& before, const ProgramView& after,
                         const Certificate& claim) {
    const Verdict verdict = Check(before, after, claim);
    EXPECT_TRUE(verdict.accepted()) << samples::Why(verdict);
    return verdict.rejection();
  };
  return Optimize(input.view(), options, strict).value();
}

std::vector<std::string> NewFiles(const Optimization& result) {
  std::vector<std::string> files;
  for (const Asset& asset : result.assets) {
    if (asset.content) files.emplace_back(*asset.content);
  }
  return files;
}

TEST(Media, IsOffUnlessAskedFor) {
  const samples::Sample input = Wearing({Stripes('a')});
  EXPECT_THAT(NewFiles(Optimize(input.view(), {}, LocalGate()).value()), testing::IsEmpty());
  EXPECT_THAT(NewFiles(WithMedia(input, {.skip = {"picture_encoding"}})), testing::IsEmpty());
  EXPECT_THAT(NewFiles(WithMedia(input, {.only = {"comment"}})), testing::SizeIs(1));
  EXPECT_THAT(NewFiles(WithMedia(input, {.fit = true})), testing::SizeIs(1));
}

TEST(Media, AsksOnlyForThePicturesThatStay) {
  samples::Sample input = Wearing({Stripes('a'), Stripes('b')});
  for (Asset& asset : input.assets) asset.content.reset();
  EXPECT_THAT(WithMedia(input, {}).wanted_assets, testing::ElementsAre(input.assets[0].name));
}

TEST(Media, SettlesAndIsExplainedEitherWay) {
  const std::string svg = refusals::Embedding(R"(<svg><image href="$"/></svg>)", Stripes('b'));
  const samples::Sample input = Wearing({Stripes('a'), Stripes('a', 1), svg, Stripes('a')});
  const Optimization result = WithMedia(input);
  ASSERT_THAT(NewFiles(result), testing::SizeIs(2));
  const samples::Sample output = {result.json, result.assets};
  EXPECT_THAT(WithMedia(output).certificate.steps, testing::IsEmpty());
  EXPECT_TRUE(samples::Judge(input.view(), output.view(), "", Lens::kDebug).accepted());
  EXPECT_TRUE(samples::Judge(output.view(), input.view(), "", Lens::kDebug).accepted());
}

TEST(Media, ANewFileMayBeOneThatWentAsUnused) {
  const std::string best = NewFiles(WithMedia(Wearing({Stripes('a')}))).at(0);
  samples::Sample input = Wearing({Stripes('a'), best});
  input.assets[1].content.reset();
  EXPECT_THAT(NewFiles(WithMedia(input, {})), testing::ElementsAre(best));
}

TEST(Media, KeepsEveryChunkAndWhatFollowsThem) {
  const std::string chunks = sketch::Chunk("gAMA", sketch::Word(45455)) +
                             sketch::Chunk("tEXt", std::string("Author\0me", 9));
  EXPECT_THAT(
      NewFiles(WithMedia(Wearing({Stripes('a', 0, chunks) + "more"}))),
      testing::ElementsAre(testing::AllOf(testing::HasSubstr(chunks), testing::EndsWith("more"))));
}

TEST(Media, SaysWhyAPictureStays) {
  samples::Sample input =
      Wearing({Stripes('a').substr(0, 100), Stripes('b'), Stripes('b', 1), Stripes('c')});
  absl::StrReplaceAll({{"\"c2\"", "\"c1\""}}, &input.json);
  const Optimization result = WithMedia(input);
  EXPECT_THAT(NewFiles(result), testing::SizeIs(2));
  EXPECT_THAT(result.kept, testing::ElementsAre(testing::Field(&Kept::obligation, "decodable"),
                                                testing::Field(&Kept::obligation, "unambiguous")));
}

TEST(Media, FitCountsAPictureThatComesUnderTheLimit) {
  const sketch::PngSketch large = {.width = 1200,
                                   .height = 1100,
                                   .depth = 16,
                                   .type = ColourType::kRgba,
                                   .row = std::string(9600, '\0')};
  const Optimization result = WithMedia(Wearing({Stripes('a'), large.Bytes()}), {.fit = true});
  EXPECT_FALSE(result.before.fits());
  EXPECT_TRUE(result.after.fits());
  EXPECT_THAT(result.json, testing::HasSubstr("\"c1\""));
}

TEST(Media, EncodesEachDistinctPictureOnce) {
  PictureCache cache;
  std::vector<std::pair<uint64_t, uint64_t>> reports;
  const OptimizeOptions options = {
      .lens = Lens::kDebug,
      .progress = [&](uint64_t done, uint64_t total) { reports.emplace_back(done, total); },
      .pictures = &cache};
  WithMedia(Wearing({Stripes('a'), Stripes('b')}), options);
  const uint64_t total = 2 * Stripes('a').size();
  EXPECT_EQ(reports.front(), std::pair(uint64_t{0}, total));
  EXPECT_EQ(reports.back(), std::pair(total, total));
  const std::string svg = refusals::Embedding(R"(<svg><image href="$"/></svg>)", Stripes('b'));
  EXPECT_THAT(NewFiles(WithMedia(Wearing({Stripes('a'), svg}), options)), testing::SizeIs(2));
  EXPECT_EQ(cache.misses(), 2);
}

TEST(Media, TheCacheForgetsWhatWasAskedForLongestAgo) {
  PictureCache cache(1400);  // Room for two.
  for (const char shade : {'a', 'b', 'a', 'c', 'a'}) cache.Shrink(Stripes(shade));
  EXPECT_EQ(cache.misses(), 3);
  cache.Shrink(Stripes('b'));
  EXPECT_EQ(cache.misses(), 4);
}

TEST(Media, StopsWhenCancelled) {
  bool cancelled = false;
  PictureCache cache;
  const OptimizeOptions options = {.cancelled = [&] { return cancelled; },
                                   .media = true,
                                   .progress = [&](uint64_t, uint64_t) { cancelled = true; },
                                   .pictures = &cache};
  EXPECT_TRUE(
      absl::IsCancelled(Optimize(Wearing({Stripes('a')}).view(), options, LocalGate()).status()));
  EXPECT_EQ(cache.misses(), 0);
}

TEST(Parallel, DoesEachTurnOnceAndPassesOnAnException) {
  std::vector<int> turns(100);
  ForEachInParallel(
      turns.size(), [&](size_t i) { ++turns[i]; }, [] { return true; });
  EXPECT_THAT(turns, testing::Each(1));
  const auto starve = [](size_t i) {
    if (i == 7) throw std::bad_alloc();
  };
  EXPECT_THROW(ForEachInParallel(100, starve, [] { return true; }), std::bad_alloc);
}

}  // namespace
}  // namespace certiblock
