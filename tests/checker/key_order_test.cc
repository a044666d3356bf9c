// Reordering a table leaves the model behind, which no later edit may notice.
#include <gtest/gtest.h>

#include "tests/support/samples.h"
#include "tests/support/sketch.h"

namespace certiblock {
namespace {

std::string WithBlocks(const std::vector<std::string>& blocks) {
  return sketch::ProjectJson({{}, {.blocks = absl::StrJoin(blocks, ",")}});
}

Edit Order(std::vector<std::string> ids) { return {"table_order", 1, "blocks", std::move(ids)}; }

std::string Checked(const std::string& before, const std::string& after, std::vector<Step> steps) {
  return samples::Result(
      Check({before}, {after}, samples::Certify({before}, {after}, std::move(steps))));
}

TEST(KeyOrder, ALaterStepEditsTheReorderedTable) {
  const std::string a = sketch::Stack("a", {sketch::GoTo(1)});
  const std::string b = sketch::Stack("b", {sketch::GoTo(2)});
  const std::string c = sketch::Stack("c", {sketch::GoTo(3)});
  const std::vector<Step> steps = {{"key_order", {Order({"c0", "b0", "a0"})}},
                                   {"dead_code", {{"script", 1, "a0"}}}};
  EXPECT_EQ(Checked(WithBlocks({a, b, c}), WithBlocks({c, b}), steps), "accepted");
  EXPECT_EQ(Checked(WithBlocks({a, b, c}), WithBlocks({c, b, a}), steps), "single_delta");
}

TEST(KeyOrder, ASecondOrderIsJudgedAgainstTheFirst) {
  const std::string a = sketch::Stack("a", {sketch::Flag()});
  const std::string b = sketch::Stack("b", {sketch::Flag()});
  const std::string c = sketch::Stack("c", {sketch::GoTo(3)});
  const Edit first = Order({"c0", "a0", "b0"});
  EXPECT_EQ(Checked(WithBlocks({a, b, c}), WithBlocks({a, c, b}),
                    {{"key_order", {first, Order({"a0", "c0", "b0"})}}}),
            "accepted");
  EXPECT_EQ(Checked(WithBlocks({a, b, c}), WithBlocks({b, c, a}),
                    {{"key_order", {first, Order({"b0", "c0", "a0"})}}}),
            "order_unread");
}

}  // namespace
}  // namespace certiblock
