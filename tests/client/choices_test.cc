#include "client/choices.h"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "tests/support/sketch.h"

namespace certiblock {
namespace {

using namespace sketch;
using testing::HasSubstr;

// What the client says of an optimizer that took a parked script and a variable from Sprite1.
std::string Objection(const OptimizeSettings& settings, bool current_optimizer = true) {
  const std::string before =
      ProjectJson({{}, {.blocks = Stack("parked", {GoTo(1)}), .variables = {"a", "b"}}});
  Optimized result;
  result.response.mutable_program()->set_project_json(ProjectJson({{}, {.variables = {"b"}}}));
  if (current_optimizer) result.response.mutable_after();
  return std::string(RequireChoicesMet(settings, {before}, result).message());
}

v1::Item InSprite(const std::string& kind) {
  v1::Item item;
  item.set_kind(kind);
  item.set_target(1);
  return item;
}

TEST(Choices, RefusesTheLossOfWhatWasToStay) {
  const auto variable = HasSubstr("variable \"a\" of Sprite1 that was to stay");
  EXPECT_THAT(Objection({.keep = {"a"}}), variable);
  EXPECT_THAT(Objection({.skip = {"variable"}}), variable);
  EXPECT_THAT(Objection({.only = {"dead_code", "list"}}), variable);
  EXPECT_THAT(Objection({.remove_only = std::vector{InSprite("script")}}), variable);
  EXPECT_THAT(Objection({.keep = {"Sprite1"}}), HasSubstr("was to stay"));
  EXPECT_THAT(Objection({.skip = {"script"}}), HasSubstr("a script"));
  EXPECT_THAT(Objection({.only = {"variable"}}), HasSubstr("a block"));
}

TEST(Choices, AcceptsTheLossOfAnythingElse) {
  EXPECT_EQ(Objection({.skip = {"block", "list"}, .keep = {"b", "Stage"}}), "");
  EXPECT_EQ(Objection({.only = {"dead_code", "variable"}}), "");
  EXPECT_EQ(Objection({.remove_only = std::vector{InSprite("script"), InSprite("variable")}}), "");
}

TEST(Choices, RefusesAnOptimizerThatWouldIgnoreThem) {
  EXPECT_THAT(Objection({.fit = true}, false), HasSubstr("too old"));
  EXPECT_THAT(Objection({.keep = {"b"}}, false), HasSubstr("too old"));
  EXPECT_EQ(Objection({}, false), "");
}

TEST(Choices, AKindAllowsOnlyTheFamiliesThatTakeIt) {
  EXPECT_TRUE(AllowsFamily({.only = {"costume"}}, "unused_asset"));
  EXPECT_FALSE(AllowsFamily({.only = {"costume"}}, "short_ids"));
  EXPECT_FALSE(AllowsFamily({.only = {"costume"}, .skip = {"unused_asset"}}, "unused_asset"));
}

TEST(Choices, PicturesChangeOnlyIfThatIsAskedFor) {
  const std::string family = "picture_encoding";
  EXPECT_FALSE(AllowsFamily({}, family));
  EXPECT_TRUE(AllowsFamily({.only = {family}}, family));
  EXPECT_TRUE(AllowsFamily({.only = {"costume"}, .media = true}, family));
  EXPECT_FALSE(AllowsFamily({.skip = {family}, .media = true}, family));
}

}  // namespace
}  // namespace certiblock
