// Each layout and plan of filters gets a trial with quick compression, and the best is compressed
// again with care.
#include "optimizer/pictures/png_encoder.h"

#include <libdeflate.h>

#include <algorithm>
#include <memory>
#include <new>

#include "checker/concat.h"
#include "optimizer/pictures/filters.h"
#include "optimizer/pictures/layouts.h"

namespace certiblock {
namespace {

constexpr int kTrialLevel = 4;
// The first level that searches for the cheapest parse. The last saves 3% more in twice the time.
constexpr int kFinalLevel = 10;

std::string ZlibCompressed(std::string_view bytes, int level) {
  const std::unique_ptr<libdeflate_compressor, decltype(&libdeflate_free_compressor)> compressor(
      libdeflate_alloc_compressor(level), libdeflate_free_compressor);
  if (!compressor) throw std::bad_alloc();
  const size_t room = libdeflate_zlib_compress_bound(compressor.get(), bytes.size());
  const auto out = std::make_unique_for_overwrite<char[]>(room);
  return {out.get(),
          libdeflate_zlib_compress(compressor.get(), bytes.data(), bytes.size(), out.get(), room)};
}

std::string FourBytes(size_t value) {
  return {static_cast<char>(value >> 24), static_cast<char>(value >> 16),
          static_cast<char>(value >> 8), static_cast<char>(value)};
}

std::string ChunkOf(std::string_view type, std::string_view data) {
  const std::string body = Concat(type, data);
  return Concat(FourBytes(data.size()), body,
                FourBytes(libdeflate_crc32(0, body.data(), body.size())));
}

std::string FileOf(const Png& png, const PngLayout& layout, std::string_view packed) {
  const std::string form = {static_cast<char>(layout.depth), static_cast<char>(layout.type), 0, 0,
                            0};
  std::string file = Concat(
      kPngSignature, ChunkOf("IHDR", Concat(FourBytes(png.width), FourBytes(png.height), form)));
  // The chunks are in order, so from the first that must follow the palette, all do.
  auto chunk = png.chunks.begin();
  const auto add_chunks_before = [&](PngChunk::Place place) {
    for (; chunk != png.chunks.end() && chunk->place < place; ++chunk) file += chunk->bytes;
  };
  add_chunks_before(PngChunk::Place::kAfterPalette);
  if (!layout.palette.empty()) file += ChunkOf("PLTE", layout.palette);
  if (!layout.transparency.empty()) file += ChunkOf("tRNS", layout.transparency);
  add_chunks_before(PngChunk::Place::kAfterPixels);
  file += ChunkOf("IDAT", packed);
  for (; chunk != png.chunks.end(); ++chunk) file += chunk->bytes;
  return Concat(file, ChunkOf("IEND", ""), png.trailer);
}

class Contest {
 public:
  explicit Contest(const Png& png) : png_(png) {}

  void Enter(const PngLayout& layout, std::string_view rows) {
    const Raster raster = {rows, layout.RowBytes(png_.width), layout.RowBytes(1)};
    for (const FilterPlan& plan : FilterPlansFor(raster)) {
      std::string filtered = Filtered(raster, plan);
      std::string file = FileOf(png_, layout, ZlibCompressed(filtered, kTrialLevel));
      if (!best_file_.empty() && file.size() >= best_file_.size()) continue;
      best_file_ = std::move(file);
      best_layout_ = layout;
      best_filtered_ = std::move(filtered);
    }
  }

  [[nodiscard]] std::string Winner() const {
    const std::string file =
        FileOf(png_, best_layout_, ZlibCompressed(best_filtered_, kFinalLevel));
    return file.size() < best_file_.size() ? file : best_file_;
  }

 private:
  const Png& png_;
  std::string best_file_;
  PngLayout best_layout_;
  std::string best_filtered_;
};

template <typename Take>
bool ForEachRow(const Png& png, PngRows::Form form, Take take) {
  PngRows rows(png, form);
  for (uint32_t y = 0; y < png.height; ++y) {
    const std::optional<std::string_view> row = rows.Next();
    if (!row) return false;
    take(*row);
  }
  return true;
}

bool EnterAsStored(const Png& png, Contest& contest) {
  std::string rows;
  rows.reserve(png.layout.RowBytes(png.width) * png.height);
  if (!ForEachRow(png, PngRows::Form::kAsStored, [&](std::string_view row) { rows += row; })) {
    return false;
  }
  contest.Enter(png.layout, rows);
  return true;
}

bool EnterEachLayout(const Png& png, Contest& contest) {
  std::vector<Rgba> pixels(png.pixels());
  Rgba* next = pixels.data();
  const auto take = [&](std::string_view row) {
    const auto byte = [&](size_t i) { return Rgba{static_cast<uint8_t>(row[i])}; };
    for (size_t i = 0; i < row.size(); i += 4) {
      *next++ = byte(i) | byte(i + 1) << 8 | byte(i + 2) << 16 | byte(i + 3) << 24;
    }
  };
  if (!ForEachRow(png, PngRows::Form::kRgba8, take)) return false;
  const bool coloured = png.tie == Png::Tie::kGreyness && !png.layout.grey();
  for (const PngLayout& layout : LayoutsFor(pixels, coloured)) {
    if (png.Permits(layout)) contest.Enter(layout, StoreIn(layout, pixels, png.width));
  }
  return true;
}

}  // namespace

std::optional<std::string> EncodePng(const Png& png) {
  Contest contest(png);
  const auto enter = png.tie == Png::Tie::kLayout ? EnterAsStored : EnterEachLayout;
  if (!enter(png, contest)) return std::nullopt;
  return contest.Winner();
}

}  // namespace certiblock
