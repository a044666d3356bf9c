// Holds the effect table against the source of the VMs that the oracle installs.
#include "checker/model/effects.h"

#include <gtest/gtest.h>

#include <regex>

#include "tests/support/samples.h"

namespace certiblock {
namespace {

std::vector<std::smatch> MatchesIn(const std::string& text, const char* pattern) {
  const std::regex expression(pattern);
  return {std::sregex_iterator(text.begin(), text.end(), expression), std::sregex_iterator()};
}

// The text of a method, or nothing if the file has none of this name.
std::string MethodOf(const std::filesystem::path& file, const std::string& name) {
  const std::string text = samples::ReadText(file);
  const size_t start = text.find("\n    " + name + " () {");
  return start == std::string::npos ? "" : text.substr(start, text.find("\n    }", start) - start);
}

class EffectTable : public testing::TestWithParam<const char*> {
 protected:
  void SetUp() override {
    if (!std::filesystem::exists(source_)) {
      GTEST_SKIP() << GetParam() << " is not installed; run `npm ci` in oracle/worker";
    }
  }

  const std::filesystem::path source_ = std::filesystem::path(CERTIBLOCK_SOURCE_DIR) /
                                        "oracle/worker/node_modules" / GetParam() / "src";
};

TEST_P(EffectTable, KnowsEveryCoreOpcodeAndWhetherItIsAHat) {
  size_t opcodes = 0;
  for (const std::filesystem::path& file : samples::SortedFolder(source_ / "blocks")) {
    const std::string hats = MethodOf(file, "getHats");
    const std::string both = hats + MethodOf(file, "getPrimitives");
    for (const std::smatch& match : MatchesIn(both, R"(\n {12}(\w+):)")) {
      const Shape shape = FindOp(match.str(1)).shape;
      EXPECT_NE(shape, Shape::kUnknown) << match.str(1);
      EXPECT_EQ(shape == Shape::kHat, hats.find(match.str(0)) != std::string::npos) << match.str(1);
      ++opcodes;
    }
  }
  EXPECT_GT(opcodes, 140);
}

TEST_P(EffectTable, KnowsEveryBlockOfTheStockExtensionsAndItsShape) {
  const std::string manager = samples::ReadText(source_ / "extension-support/extension-manager.js");
  size_t opcodes = 0;
  for (const std::smatch& extension :
       MatchesIn(manager, R"(\n {4}(\w+): \(\) => require\('\.\./(extensions/\w+)'\))")) {
    const std::string info = MethodOf(source_ / extension.str(2) / "index.js", "getInfo");
    for (const std::smatch& match : MatchesIn(info, R"(\n +opcode: '(\w+)')")) {
      const std::string opcode = extension.str(1) + "_" + match.str(1);
      const size_t start = match.position() + match.length();
      const std::string block = info.substr(start, info.find("opcode:", start) - start);
      const auto is = [&](const char* type) { return block.find(type) != std::string::npos; };
      const bool reports = is("BlockType.REPORTER") || is("BlockType.BOOLEAN");
      const Shape shape = is("BlockType.HAT") ? Shape::kHat
                          : reports           ? Shape::kReporter
                                              : Shape::kStatement;
      EXPECT_EQ(FindOp(opcode).shape, shape) << opcode;
      EXPECT_EQ(ExtensionOf(opcode), extension.str(1));
      if (shape == Shape::kHat) {
        EXPECT_FALSE(IsSilentExtension(extension.str(1)) || IsPassiveExtension(extension.str(1)));
      }
      ++opcodes;
    }
  }
  EXPECT_GT(opcodes, 80);
}

INSTANTIATE_TEST_SUITE_P(BothVms, EffectTable, testing::Values("scratch-vm", "@scratch/scratch-vm"),
                         [](const auto& vm) { return vm.index == 0 ? "Vm5" : "Vm15"; });

}  // namespace
}  // namespace certiblock
