// Reads the PNGs that every browser reads alike. Decoders forgive damage in different ways, so
// anything irregular is refused, and so is animation.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "checker/obligations.h"

struct spng_ctx;

namespace certiblock {

inline constexpr std::string_view kPngSignature = "\x89PNG\r\n\x1A\n";
inline constexpr Refusal kDamagedPng = {Obligation::kDecodable,
                                        "a picture is damaged, or is no PNG"};

enum class ColourType : uint8_t { kGrey = 0, kRgb = 2, kPalette = 3, kGreyAlpha = 4, kRgba = 6 };

// How pixels are written as bytes.
struct PngLayout {
  ColourType type = ColourType::kRgba;
  uint8_t depth = 8;
  std::string palette;       // The data of PLTE.
  std::string transparency;  // The data of tRNS.

  [[nodiscard]] bool grey() const {
    return type == ColourType::kGrey || type == ColourType::kGreyAlpha;
  }
  [[nodiscard]] size_t pixel_bits() const;
  [[nodiscard]] size_t RowBytes(size_t width) const { return (width * pixel_bits() + 7) / 8; }
  bool operator==(const PngLayout&) const = default;
};

// A chunk that holds no pixels.
struct PngChunk {
  enum class Place : uint8_t { kFirst, kAfterPalette, kAfterPixels };

  std::string_view bytes;  // With its length, type and checksum.
  Place place = Place::kFirst;
  bool remark = false;  // A date or a plain text, which no browser acts on.

  bool operator==(const PngChunk&) const = default;
};

// Points into the file's bytes.
struct Png {
  // What another file with these chunks must share with this one to be drawn alike.
  enum class Tie : uint8_t { kNone, kGreyness, kLayout };

  uint32_t width = 0;
  uint32_t height = 0;
  bool interlaced = false;
  PngLayout layout;
  Tie tie = Tie::kNone;
  std::vector<PngChunk> chunks;
  std::string_view trailer;  // Whatever follows the last chunk.
  std::string essentials;    // The file without `chunks`, which is all that the decoder sees.

  [[nodiscard]] uint64_t pixels() const { return uint64_t{width} * height; }
  [[nodiscard]] bool Permits(const PngLayout& other) const {
    return tie == Tie::kNone ||
           (tie == Tie::kGreyness ? other.grey() == layout.grey() : other == layout);
  }
};

// Refuses by kDecodable, and a picture past the limits before any of it is unpacked.
Outcome ReadPng(std::string_view bytes, Png& png);

// Decodes from the top down. It holds one row, or the whole of an interlaced picture.
class PngRows {
 public:
  enum class Form : uint8_t { kRgba8, kAsStored };

  PngRows(const Png& png, Form form);

  // Nothing if the picture is damaged. Valid until the next call.
  std::optional<std::string_view> Next();

 private:
  std::unique_ptr<spng_ctx, void (*)(spng_ctx*)> decoder_;
  bool whole_;
  size_t row_bytes_;
  size_t rows_read_ = 0;
  std::string buffer_;
  bool failed_ = false;
};

}  // namespace certiblock
