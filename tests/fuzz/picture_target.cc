// A PNG or an SVG. Checksums would stop nearly every mutation, so it is also tried with them
// mended.
#include "optimizer/optimize.h"
#include "tests/fuzz/targets.h"
#include "tests/support/png_sketch.h"

namespace certiblock::fuzz {
namespace {

// Larger ones only take longer.
constexpr uint64_t kMostFuzzedPixels = 1 << 14;

std::vector<std::string> PictureSeeds() {
  samples::Sample files;
  for (const auto& trap : samples::SortedFolder(kTestsFolder / "traps/cases")) {
    files.AddFiles(trap / "before");
    files.AddFiles(trap / "after");
  }
  return {files.contents->begin(), files.contents->end()};
}

// With right CRCs, and the Adler sum of a stream that is one stored block.
std::string WithChecksums(std::string_view rest) {
  if (!rest.starts_with(kPngSignature)) return std::string(rest);
  std::string png(kPngSignature);
  for (rest.remove_prefix(png.size()); rest.size() >= 12;) {
    const size_t size = static_cast<uint8_t>(rest[2]) << 8 | static_cast<uint8_t>(rest[3]);
    const std::string_view type = rest.substr(4, 4);
    std::string data(rest.substr(8, size));
    if (type == "IDAT" && data.size() >= 11 && data[2] == 1) {
      data = sketch::Zlib(data.substr(7, data.size() - 11), 0);
    }
    png += sketch::Chunk(type, data);
    rest.remove_prefix(std::min(rest.size(), size + 12));
  }
  return png.append(rest);
}

bool Shrinks(const std::string& picture) {
  if (Png png; !ReadPng(picture, png) && png.pixels() > kMostFuzzedPixels) return false;
  const samples::Sample before = sketch::Wearing({picture});
  const auto result = Optimize(before.view(), {.lens = Lens::kDebug, .media = true}, StrictGate);
  Require(result.ok(), "a project with any picture can be optimized");
  if (!result->assets[0].content) return false;
  Require(result->assets[0].size < picture.size(), "a new picture is smaller");
  Require(samples::Judge({result->json, result->assets}, before.view()).accepted(),
          "the reverse of a replacement is accepted");
  return true;
}

bool RunPicture(std::string_view input) {
  const std::string mended = WithChecksums(input);
  if (mended != input) Shrinks(std::string(input));
  return Shrinks(mended);
}

}  // namespace

FuzzTarget PictureTarget() { return {"picture", PictureSeeds, RunPicture, false}; }

}  // namespace certiblock::fuzz
