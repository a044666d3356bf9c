#include <gtest/gtest.h>
#include <rapidcheck.h>

#include <cstdlib>

#include "checker/concat.h"
#include "checker/json/reader.h"
#include "optimizer/json_writer.h"

namespace certiblock {
namespace {

// A string of UTF-16 units that are hard on a reader, each written as an escape.
rc::Gen<std::string> EscapedUnits() {
  const auto unit = rc::gen::element(0x0, 0xA, 0x22, 0x2F, 0x5C, 0x62, 0x7F, 0xE9, 0xD7A3, 0xD83D,
                                     0xDE00, 0xFFFF);
  return rc::gen::map(rc::gen::container<std::vector<int>>(unit), [](const auto& units) {
    std::string text = "\"";
    for (const int code : units) text += Concat("\\u", absl::Hex(code, absl::kZeroPad4));
    return text + "\"";
  });
}

TEST(JsonProperty, WrittenStringsReadBackEqualAndStayApart) {
  setenv("RC_PARAMS", "seed=1 max_success=2000 max_size=4", 0);
  EXPECT_TRUE(rc::check([] {
    const std::string first = *EscapedUnits();
    const std::string second = *EscapedUnits();
    // Once as a key, once as a value and once in a packed list.
    const auto project = [](const std::string& text) {
      return Concat("{", text, ":", text, R"(,"targets":[{"lists":{"l":["l",[)", text, "]]}}]}");
    };
    Arena arena;
    const Json original = ReadJson(project(first), arena).value();
    const Json reread = ReadJson(WriteJson(original), arena).value();
    RC_ASSERT(!FirstDifference(original, reread));
    const bool differs =
        FirstDifference(reread, ReadJson(project(second), arena).value()).has_value();
    RC_ASSERT(differs == (first != second));
  }));
}

}  // namespace
}  // namespace certiblock
