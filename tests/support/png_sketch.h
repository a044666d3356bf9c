// Writes small PNGs, well formed or not, and projects that wear them.
#pragma once

#include <zlib.h>

#include <string>
#include <vector>

#include "checker/concat.h"
#include "checker/pictures/png.h"
#include "tests/support/samples.h"
#include "tests/support/sketch.h"

namespace certiblock::sketch {

inline std::string Word(size_t value) {
  std::string bytes;
  for (const int shift : {24, 16, 8, 0}) bytes += static_cast<char>(value >> shift);
  return bytes;
}

inline std::string Chunk(std::string_view type, std::string_view data = "") {
  const std::string body = Concat(type, data);
  return Word(data.size()) + body +
         Word(crc32_z(0, reinterpret_cast<const Bytef*>(body.data()), body.size()));
}

inline std::string Zlib(std::string_view bytes, int level) {
  uLongf size = compressBound(bytes.size());
  std::string packed(size, '\0');
  compress2(reinterpret_cast<Bytef*>(packed.data()), &size,
            reinterpret_cast<const Bytef*>(bytes.data()), bytes.size(), level);
  return packed.substr(0, size);
}

// As it stands, four by two pixels of one grey, written out in full.
struct PngSketch {
  uint32_t width = 4;
  uint32_t height = 2;
  char depth = 8;
  ColourType type = ColourType::kRgb;
  char interlace = 0;
  std::string row = std::string(12, '\x55');  // Every row, without its filter.
  std::string chunks;                         // Before the pixels.
  std::string pixels;                         // In place of the one IDAT.
  std::string end = Chunk("IEND");
  int level = 0;

  [[nodiscard]] std::string Rows() const {
    std::string rows;
    for (uint32_t y = 0; y < height; ++y) rows.append(1, '\0').append(row);
    return rows;
  }
  [[nodiscard]] std::string Bytes() const {
    const std::string form = {depth, static_cast<char>(type), 0, 0, interlace};
    return Concat(kPngSignature, Chunk("IHDR", Word(width) + Word(height) + form), chunks,
                  pixels.empty() ? Chunk("IDAT", Zlib(Rows(), level)) : pixels, end);
  }
};

inline std::string PictureFile(std::string_view bytes) {
  return Md5Hex(bytes) + (bytes.find("<svg") < bytes.size() ? ".svg" : ".png");
}

inline std::string CostumeWith(const std::string& name, const std::string& file) {
  return Concat(R"({"name":")", name, R"(","assetId":")", file.substr(0, 32), R"(","dataFormat":")",
                file.substr(33), R"(","md5ext":")", file, R"("})");
}

// The sprite has one costume for each, named c0, c1 and so on.
inline samples::Sample Wearing(const std::vector<std::string>& pictures) {
  samples::Sample project;
  std::vector<std::string> costumes;
  for (const std::string& bytes : pictures) {
    const std::string file = PictureFile(bytes);
    costumes.push_back(CostumeWith(Concat("c", costumes.size()), file));
    if (std::ranges::count(project.assets, file, &Asset::name) == 0) project.AddFile(file, bytes);
  }
  project.json = ProjectJson({{}, {.costumes = absl::StrJoin(costumes, ",")}});
  return project;
}

// On the claim that the first file of one project is replaced by the first of the other.
inline Verdict JudgeReplacement(const samples::Sample& before, const samples::Sample& after) {
  const Edit edit = {"picture", -1, before.assets[0].name, {after.assets[0].name}};
  return Check(
      before.view(), after.view(),
      samples::Certify(before.view(), after.view(), {{"picture_encoding", {edit}}}, Lens::kDebug));
}

}  // namespace certiblock::sketch
