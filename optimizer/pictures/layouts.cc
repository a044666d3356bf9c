#include "optimizer/pictures/layouts.h"

#include <algorithm>
#include <optional>
#include <tuple>

#include "absl/container/flat_hash_map.h"
#include "absl/container/flat_hash_set.h"

namespace certiblock {
namespace {

constexpr size_t kMostColours = 256;
constexpr Rgba kColourBits = 0xFFFFFF;

uint8_t Channel(Rgba pixel, unsigned index) { return static_cast<uint8_t>(pixel >> (8 * index)); }
uint8_t Alpha(Rgba pixel) { return Channel(pixel, 3); }

struct Census {
  explicit Census(std::span<const Rgba> pixels) {
    Rgba last = ~pixels.front();
    for (const Rgba pixel : pixels) {
      if (pixel == std::exchange(last, pixel)) continue;
      if (colours.size() <= kMostColours) colours.insert(pixel);
      grey &= Channel(pixel, 0) == Channel(pixel, 1) && Channel(pixel, 0) == Channel(pixel, 2);
      if (Alpha(pixel) == 255) continue;
      needs_alpha |= Alpha(pixel) != 0 || (key && key != pixel);
      key = pixel;
    }
    needs_alpha = needs_alpha || (key && std::ranges::count(pixels, *key | ~kColourBits) > 0);
  }

  absl::flat_hash_set<Rgba> colours;  // All of them, or one too many for a palette.
  bool grey = true;
  bool needs_alpha = false;
  std::optional<Rgba> key;  // Otherwise, the one colour that is transparent.
};

// What one level of grey adds at this depth.
unsigned GreyStep(unsigned depth) { return 255 / ((1U << depth) - 1); }

PngLayout DirectLayout(const Census& census, bool grey) {
  if (census.needs_alpha) return {grey ? ColourType::kGreyAlpha : ColourType::kRgba};
  PngLayout layout = {grey ? ColourType::kGrey : ColourType::kRgb};
  for (const uint8_t depth : {4, 2, 1}) {
    const auto fits = [&](Rgba colour) { return Channel(colour, 0) % GreyStep(depth) == 0; };
    if (grey && std::ranges::all_of(census.colours, fits)) layout.depth = depth;
  }
  for (unsigned i = 0; census.key && i < (grey ? 1 : 3); ++i) {
    layout.transparency += {0, static_cast<char>(Channel(*census.key, i) / GreyStep(layout.depth))};
  }
  return layout;
}

// Opaque colours come last, where tRNS can leave them out, and like colours get near indexes.
PngLayout PaletteLayout(const Census& census) {
  std::vector<Rgba> colours(census.colours.begin(), census.colours.end());
  std::ranges::sort(colours, {}, [](Rgba it) {
    const int luma = 299 * Channel(it, 0) + 587 * Channel(it, 1) + 114 * Channel(it, 2);
    return std::tuple(Alpha(it), luma, it);
  });
  PngLayout layout = {ColourType::kPalette, 1};
  while ((size_t{1} << layout.depth) < colours.size()) layout.depth *= 2;
  for (const Rgba colour : colours) {
    for (unsigned i = 0; i < 3; ++i) layout.palette += static_cast<char>(Channel(colour, i));
    if (Alpha(colour) != 255) layout.transparency += static_cast<char>(Alpha(colour));
  }
  return layout;
}

absl::flat_hash_map<Rgba, uint8_t> IndexesOf(const PngLayout& layout) {
  absl::flat_hash_map<Rgba, uint8_t> indexes;
  for (size_t i = 0; i < layout.palette.size() / 3; ++i) {
    Rgba colour =
        i < layout.transparency.size() ? static_cast<uint8_t>(layout.transparency[i]) : 255;
    for (const size_t c : {2, 1, 0}) {
      colour = (colour << 8) | static_cast<uint8_t>(layout.palette[3 * i + c]);
    }
    indexes[colour] = static_cast<uint8_t>(i);
  }
  return indexes;
}

template <unsigned... kChannels>
void StoreChannels(std::span<const Rgba> pixels, char* out) {
  for (const Rgba pixel : pixels) ((*out++ = static_cast<char>(Channel(pixel, kChannels))), ...);
}

}  // namespace

std::vector<PngLayout> LayoutsFor(std::span<const Rgba> pixels, bool coloured) {
  const Census census(pixels);
  std::vector<PngLayout> layouts = {DirectLayout(census, census.grey && !coloured)};
  if (census.colours.size() > kMostColours) return layouts;
  PngLayout palette = PaletteLayout(census);
  layouts.push_back(palette);
  // Deflate finds a shape again only where it starts on a whole byte.
  if (std::exchange(palette.depth, 8) < 8) layouts.push_back(palette);
  return layouts;
}

std::string StoreIn(const PngLayout& layout, std::span<const Rgba> pixels, size_t width) {
  const size_t row_bytes = layout.RowBytes(width);
  std::string rows(row_bytes * (pixels.size() / width), '\0');
  if (layout.type == ColourType::kRgba) StoreChannels<0, 1, 2, 3>(pixels, rows.data());
  if (layout.type == ColourType::kRgb) StoreChannels<0, 1, 2>(pixels, rows.data());
  if (layout.type == ColourType::kGreyAlpha) StoreChannels<0, 3>(pixels, rows.data());
  if (layout.pixel_bits() > 8) return rows;

  const auto indexes = IndexesOf(layout);
  const size_t depth = layout.depth;
  Rgba last = ~pixels.front();
  unsigned sample = 0;
  for (char* row = rows.data(); !pixels.empty(); row += row_bytes, pixels = pixels.subspan(width)) {
    for (size_t x = 0; x < width; ++x) {
      if (pixels[x] != last) {
        last = pixels[x];
        sample = layout.grey() ? Channel(last, 0) / GreyStep(depth) : indexes.at(last);
      }
      char& byte = row[x * depth / 8];
      byte = static_cast<char>(static_cast<uint8_t>(byte) | sample << (8 - depth - x * depth % 8));
    }
  }
  return rows;
}

}  // namespace certiblock
