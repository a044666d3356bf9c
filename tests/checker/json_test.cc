#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "checker/json/reader.h"
#include "checker/limits.h"
#include "optimizer/json_writer.h"

namespace certiblock {
namespace {

// The text written back, or the error.
std::string Reread(const std::string& text) {
  Arena arena;
  const absl::StatusOr<Json> value = ReadJson(text, arena);
  return value.ok() ? WriteJson(*value) : "error: " + std::string(value.status().message());
}

std::string DifferenceOf(const std::string& a, const std::string& b) {
  Arena arena;
  return FirstDifference(ReadJson(a, arena).value(), ReadJson(b, arena).value()).value_or("equal");
}

std::string InList(const std::string& items) {
  return R"({"targets":[{"lists":{"l":["l",)" + items + "]}}]}";
}

TEST(Json, KeepsValuesThatOnlyJavaScriptWrites) {
  const std::string text =
      R"({"a":[100000000000000000000,-0.0,1e999,0.30000000000000004,"\ud83d","힣"]})";
  EXPECT_EQ(Reread(text), text);
}

TEST(Json, WritesTheShortestEscapes) {
  EXPECT_EQ(Reread(R"({ "\u0041\/" : "\ud83d\ude00\u000a\u0001\"\\b" })"),
            R"({"A/":"😀\n\u0001\"\\b"})");
}

TEST(Json, DeletesBackspaceEscapesAsScratchDoes) {
  EXPECT_EQ(Reread(R"({"a\b":"x\u0008y\\\bz"})"), R"({"a":"xy\\z"})");
  EXPECT_EQ(Reread(R"({"a":"\ud83d\b\ude00"})"), R"({"a":"😀"})");
}

TEST(Json, OrdersKeysAsJavaScriptDoes) {
  EXPECT_EQ(Reread(R"({"b":1,"10":2,"a":3,"9":4,"b":5,"01":6,"4294967295":7,"\u0061":8})"),
            R"({"9":4,"10":2,"b":5,"a":8,"01":6,"4294967295":7})");
}

TEST(Json, KeepsTheLastDuplicateInALargeObject) {
  std::string members;
  for (int i = 0; i < 40; ++i) members += ",\"k" + std::to_string(i) + "\":0";
  EXPECT_EQ(Reread(R"({"x":1)" + members + R"(,"x":2})"), R"({"x":2)" + members + "}");
}

TEST(Json, RefusesWhatJsonParseRefuses) {
  for (const std::string value : {"01",
                                  "1.",
                                  ".5",
                                  "+1",
                                  "-",
                                  "1e",
                                  "NaN",
                                  "tru",
                                  "nulll",
                                  "truefalse",
                                  "'a'",
                                  R"("\x")",
                                  R"("\u12")",
                                  "\"a\tb\"",
                                  "\"\xFF\"",
                                  R"("a" "b")",
                                  R"("a":1)",
                                  "1 2",
                                  "[1,]",
                                  "[,1]",
                                  "[1}",
                                  R"({"a"})",
                                  R"({"a":1,})",
                                  R"({"a":})",
                                  R"({1:1})",
                                  R"({"a":1])",
                                  R"("\u00\b08")",
                                  ""}) {
    EXPECT_THAT(Reread(R"({"k":)" + value + "}"), testing::StartsWith("error:")) << value;
    EXPECT_THAT(Reread(InList("[0," + value + "]")), testing::StartsWith("error:")) << value;
  }
  for (const char* text :
       {"", "[]", "1", "{", "{}}", "{} {}", "{}x", "{\"a\":1", "\xEF\xBB\xBF{}", "{\"a\":\"\\"}) {
    EXPECT_THAT(Reread(text), testing::StartsWith("error:")) << text;
  }
}

TEST(Json, RefusesDeepNestingByName) {
  const auto nested = [](size_t depth) {
    return "{\"a\":" + std::string(depth, '[') + std::string(depth, ']') + "}";
  };
  EXPECT_EQ(Reread(nested(kMaxJsonDepth - 1)), nested(kMaxJsonDepth - 1));
  EXPECT_THAT(Reread(nested(kMaxJsonDepth)), testing::HasSubstr("nests over 128 deep"));
  EXPECT_THAT(Reread(nested(200000)), testing::HasSubstr("nests over 128 deep"));
}

TEST(Json, TellsApartWhatJavaScriptCan) {
  EXPECT_EQ(DifferenceOf(R"({"a":1.0,"b":"\u0041"})", R"({"a":1e0,"b":"A"})"), "equal");
  EXPECT_EQ(DifferenceOf(R"({"a":0})", R"({"a":-0})"), "/a");
  EXPECT_EQ(DifferenceOf(R"({"a":[2]})", R"({"a":["2"]})"), "/a/0");
  EXPECT_EQ(DifferenceOf(R"({"a":"1.0"})", R"({"a":"1"})"), "/a");
  EXPECT_EQ(DifferenceOf(R"({"a":"\ud83d"})", R"({"a":"\ud83e"})"), "/a");
  EXPECT_EQ(DifferenceOf(R"({"a":1,"b":2})", R"({"b":2,"a":1})"), "/a");
  EXPECT_EQ(DifferenceOf(R"({"a":1})", R"({"a":1,"":2})"), "/");
  EXPECT_EQ(DifferenceOf(R"({"a":[1]})", R"({"a":[1,null]})"), "/a/1");
}

TEST(Json, TreatsPackedListsLikeAnyArray) {
  EXPECT_EQ(Reread(InList(R"([ 1 , "a, ]" ,true ])")), InList(R"([1,"a, ]",true])"));
  EXPECT_EQ(Reread(InList(R"(["\u0416", "\"" ])")), InList(R"(["Ж","\""])"));
  EXPECT_EQ(Reread(InList(R"([1,"x",null,[2]])")), InList(R"([1,"x",null,[2]])"));
  EXPECT_EQ(Reread(InList("[ ]")), InList("[]"));
  EXPECT_EQ(DifferenceOf(InList(R"([1.0, "\u0041"])"), InList(R"([1,"A"])")), "equal");
  EXPECT_EQ(DifferenceOf(InList("[1,2]"), InList(R"([1,"2"])")), "/targets/0/lists/l/1/1");
  EXPECT_EQ(DifferenceOf(InList("[1]"), InList("[1,1]")), "/targets/0/lists/l/1/1");
}

}  // namespace
}  // namespace certiblock
