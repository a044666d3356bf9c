#include <gmock/gmock.h>
#include <gtest/gtest.h>
#include <simdjson.h>
#include <sys/mman.h>
#include <unistd.h>

#include <random>

#include "checker/json/diagnosis.h"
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

auto IsPlacedError() {
  return testing::ContainsRegex("^error: .*, at line [0-9]+, column [0-9]+, near: ");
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
                                  R"(1"a")",
                                  R"("a"1)",
                                  R"("a"\")",
                                  "1\f",
                                  R"({"a"\"":1})",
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
    EXPECT_THAT(Reread(R"({"k":)" + value + "}"), IsPlacedError()) << value;
    EXPECT_THAT(Reread(InList("[0," + value + "]")), IsPlacedError()) << value;
  }
  for (const char* text :
       {"", "[]", "1", "{", "{}}", "{} {}", "{}x", "{\"a\":1", "\xEF\xBB\xBF{}", "{\"a\":\"\\"}) {
    EXPECT_THAT(Reread(text), testing::StartsWith("error:")) << text;
  }
}

TEST(Json, NamesTheFaultItsPlaceAndTheTextNearby) {
  using namespace std::string_literals;
  const std::vector<std::pair<std::string, std::string>> cases = {
      {"{\r\n \"a\": 1,\r\n}",
       R"(a comma has nothing after it, at line 2, column 8, near: { "a": 1<here>, })"},
      {R"({"Кот🐱\b":[1 2]})", "a comma or ] is missing, at line 1, column 14"},
      {R"({"a":1 "b":2})", "a comma or } is missing, at line 1, column 8"},
      {R"({"a":[1,,2]})", "a value is missing, at line 1, column 9"},
      {R"({"a" 1})", "a colon is missing, at line 1, column 6"},
      {"{\n'a':1}", "a name in double quotes is missing, at line 2, column 1"},
      {R"({"a":NaN})", R"(null or "text", at line 1, column 6, near: {"a":<here>NaN})"},
      {R"({"a":"C:\dir"})", "a backslash starts no valid escape, at line 1, column 9"},
      {"{\"a\":\"b,\n\"c\":1}", "raw line break or control character, at line 1, column 9"},
      {"{\"a\":\"caf\xE9\"}", "it is not UTF-8, at line 1, column 10"},
      {R"({"a":["b)", "it ends too early, at line 1, column 9"},
      {"{}\n{}", "text follows its closing brace, at line 2, column 1"},
      {"[]", "it should start with {, at line 1, column 1"},
      {"{\"a\":1\0\0"s, "zeros stand in place of its text; look for a backup, at line 1, column 7"},
      {"\0\0\0"s, "it holds only zeros"},
  };
  for (const auto& [text, message] : cases) EXPECT_THAT(Reread(text), testing::HasSubstr(message));
  const std::string filler(100000, 'x');
  EXPECT_LT(Reread("{\"" + filler + "\";\"" + filler + "\"}").size(), 200);
}

TEST(Json, HasADiagnosisForExactlyWhatItRefuses) {
  const std::string good = InList(R"([-1.5e3, "é\n\u0041", true], [null, {"a": {}}, []])");
  constexpr std::string_view kBytes = "{}[],:\"\\ \n01-.eu\xC3\xED\xA0";
  std::mt19937 random(1);
  int refused = 0;
  for (int round = 0; round < 5000; ++round) {
    std::string text = good;
    const size_t at = random() % text.size();
    const size_t dropped = random() % 3;
    const size_t added = random() % 2;
    text.replace(at, dropped, added, kBytes[random() % kBytes.size()]);
    Arena arena;
    const bool read = ReadJson(text, arena).ok();
    ASSERT_EQ(DiagnoseJson(text).has_value(), !read) << text;
    refused += read ? 0 : 1;
  }
  EXPECT_GT(refused, 1000);
  EXPECT_LT(refused, 4000);
}

TEST(Json, ReadsNothingBeyondTheTextOnAnyProcessor) {
  const auto page = static_cast<size_t>(getpagesize());
  char* const start = static_cast<char*>(
      mmap(nullptr, 2 * page, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0));
  ASSERT_EQ(mprotect(start + page, page, PROT_NONE), 0);
  const std::string good = InList(R"([1, "é€😀\n\u0041", true], {"a": {}, "😀": -1.5e3}, [null])");
  const simdjson::implementation* const best = simdjson::get_active_implementation();
  for (const simdjson::implementation* other : simdjson::get_available_implementations()) {
    if (!other->supported_by_runtime_system()) continue;
    simdjson::get_active_implementation() = other;
    for (size_t size = 0; size <= good.size(); ++size) {
      for (const char* ending : {"", "}", "\"}"}) {
        const std::string text = good.substr(0, size) + ending;
        char* const copy = start + page - text.size();
        text.copy(copy, text.size());
        Arena arena;
        EXPECT_EQ(ReadJsonInPlace({copy, text.size()}, arena).ok(), !DiagnoseJson(text)) << text;
      }
    }
  }
  simdjson::get_active_implementation() = best;
  munmap(start, 2 * page);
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
