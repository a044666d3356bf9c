#include "checker/pictures/png.h"

#include <spng.h>
#include <zlib.h>

#include <algorithm>
#include <array>
#include <new>

#include "absl/cleanup/cleanup.h"
#include "checker/limits.h"

namespace certiblock {
namespace {

constexpr size_t kChunkFrame = 12;  // Length, type and checksum.
// Decoders stop keeping chunks at some count or size, and each at another.
constexpr size_t kMostChunks = 256;
constexpr size_t kLongestRemark = 4096;
// Firefox's libpng takes a longer chunk of pixels only if they could need that much unpacked.
constexpr uint64_t kLongestPaddedChunk = 4'000'000;
// A Deflate block that holds nothing takes more only if it brings codes of its own.
constexpr size_t kLongestEmptyBlock = 5;

uint32_t BigEndian(std::string_view bytes) {
  uint32_t value = 0;
  for (const char byte : bytes) value = (value << 8) | static_cast<uint8_t>(byte);
  return value;
}

bool IsAmong(std::string_view type, std::initializer_list<std::string_view> types) {
  return std::ranges::count(types, type) > 0;
}

struct FramedChunk {
  std::string_view bytes;
  std::string_view type;
  std::string_view data;
};

// Takes a whole chunk with a right checksum off the front, or else gives one with no type.
FramedChunk TakeChunk(std::string_view& rest) {
  const size_t size = BigEndian(rest.substr(0, 4));
  if (rest.size() < kChunkFrame || size > rest.size() - kChunkFrame) return {};
  const std::string_view bytes = rest.substr(0, size + kChunkFrame);
  if (crc32_z(0, reinterpret_cast<const Bytef*>(bytes.data()) + 4, size + 4) !=
      BigEndian(bytes.substr(size + 8))) {
    return {};
  }
  rest.remove_prefix(bytes.size());
  return {bytes, bytes.substr(4, 4), bytes.substr(8, size)};
}

Outcome ReadHeader(const FramedChunk& chunk, Png& png) {
  const std::string_view data = chunk.data;
  CB_REQUIRE(chunk.type == "IHDR" && data.size() == 13 && BigEndian(data.substr(10)) <= 1,
             kDecodable, kDamagedPng.reason);
  png.width = BigEndian(data.substr(0, 4));
  png.height = BigEndian(data.substr(4, 4));
  png.layout = {static_cast<ColourType>(data[9]), static_cast<uint8_t>(data[8])};
  png.interlaced = data[12] == 1;
  CB_REQUIRE(std::max(png.width, png.height) <= kMaxPictureSide &&
                 png.pixels() <= (png.interlaced ? kMaxInterlacedPixels : kMaxPicturePixels),
             kDecodable, "a picture has too many pixels to be compared");
  // The decoder refuses the pairs of depth and colour type that do not exist.
  CB_REQUIRE(png.pixels() > 0 && png.layout.depth <= 16 && png.layout.pixel_bits() > 0, kDecodable,
             kDamagedPng.reason);
  // A browser may draw 16-bit samples through other arithmetic.
  if (png.layout.depth == 16) png.tie = Png::Tie::kLayout;
  return std::nullopt;
}

bool HasSoundTables(const PngLayout& layout) {
  const size_t colours = layout.palette.size() / 3;
  const std::string_view key = layout.transparency;
  if (layout.palette.size() % 3 != 0 || colours > 256) return false;
  if (layout.type == ColourType::kPalette) {
    return colours > 0 && colours <= (1U << layout.depth) && key.size() <= colours;
  }
  if (layout.grey() && colours > 0) return false;
  if (key.empty()) return true;
  const size_t samples = layout.type == ColourType::kGrey  ? 1
                         : layout.type == ColourType::kRgb ? 3
                                                           : 0;
  for (size_t at = 0; at < key.size(); at += 2) {
    if (BigEndian(key.substr(at, 2)) >> layout.depth != 0) return false;
  }
  return key.size() == 2 * samples;
}

// Some browsers take an orientation from XMP, or from EXIF that is written as text.
bool IsRemark(const FramedChunk& chunk) {
  if (chunk.type == "tIME") return chunk.data.size() == 7;
  const std::string_view keyword = chunk.data.substr(0, chunk.data.find('\0'));
  return chunk.type == "tEXt" && chunk.data.size() <= kLongestRemark &&
         std::ranges::count(chunk.data, '\0') == 1 && !keyword.empty() && keyword.size() < 80 &&
         !keyword.starts_with("XML:") && !keyword.starts_with("Raw profile") &&
         !keyword.starts_with("exif:");
}

Outcome AddChunk(const FramedChunk& chunk, PngChunk::Place place, Png& png) {
  const auto lower = [&](size_t i) { return chunk.type[i] >= 'a' && chunk.type[i] <= 'z'; };
  const auto upper = [&](size_t i) { return chunk.type[i] >= 'A' && chunk.type[i] <= 'Z'; };
  CB_REQUIRE(!chunk.type.empty() && lower(0) && (lower(1) || upper(1)) && upper(2) &&
                 (lower(3) || upper(3)) && chunk.type != "tRNS" && png.chunks.size() < kMostChunks,
             kDecodable, kDamagedPng.reason);
  if (IsAmong(chunk.type, {"gAMA", "cHRM", "sRGB", "iCCP", "cICP", "mDCV", "cLLI"})) {
    // Browsers correct the colours of grey pictures in another way, or not at all, and differ on
    // whether to heed such a chunk after a palette.
    png.tie = std::max(png.tie,
                       place == PngChunk::Place::kFirst ? Png::Tie::kGreyness : Png::Tie::kLayout);
  } else if (IsAmong(chunk.type, {"sBIT", "bKGD", "hIST"})) {
    png.tie = Png::Tie::kLayout;
  } else {
    // A capital here marks a chunk that may depend on how the pixels are stored.
    CB_REQUIRE(lower(3) || IsAmong(chunk.type, {"tIME", "sPLT"}), kDecodable,
               "a picture is animated, or has a chunk that may depend on its very bytes");
    if (place == PngChunk::Place::kAfterPalette) place = PngChunk::Place::kFirst;
  }
  png.chunks.push_back({chunk.bytes, place, IsRemark(chunk)});
  return std::nullopt;
}

// Each row of each pass, with the byte that names its filter.
uint64_t UnpackedSize(const Png& png) {
  struct Pass {
    uint32_t x, y, across, down;
  };
  constexpr std::array<Pass, 7> kAdam7 = {{{0, 0, 8, 8},
                                           {4, 0, 8, 8},
                                           {0, 4, 4, 8},
                                           {2, 0, 4, 4},
                                           {0, 2, 2, 4},
                                           {1, 0, 2, 2},
                                           {0, 1, 1, 2}}};
  const auto size_of = [&](const Pass& pass) -> uint64_t {
    const uint32_t width = (png.width + pass.across - 1 - pass.x) / pass.across;
    const uint64_t height = (png.height + pass.down - 1 - pass.y) / pass.down;
    return width == 0 ? 0 : height * (1 + png.layout.RowBytes(width));
  };
  if (!png.interlaced) return size_of({0, 0, 1, 1});
  uint64_t size = 0;
  for (const Pass& pass : kAdam7) size += size_of(pass);
  return size;
}

// libspng stops at the last pixel, but a browser may read on and find the stream's checksum wrong,
// its end missing, or more behind it. And zlib takes a block whose only code is its own end, which
// Chromium refuses.
bool UnpacksExactly(std::string_view packed, uint64_t size) {
  // Only some decoders hold a stream to a window smaller than the largest.
  const unsigned window_bits = 8 + (BigEndian(packed.substr(0, 1)) >> 4);
  if (window_bits < MAX_WBITS && size > (1U << window_bits)) return false;
  z_stream stream = {.next_in = reinterpret_cast<Bytef*>(const_cast<char*>(packed.data())),
                     .avail_in = static_cast<uInt>(packed.size())};
  if (inflateInit(&stream) != Z_OK) throw std::bad_alloc();
  const absl::Cleanup end = [&] { inflateEnd(&stream); };
  std::vector<Bytef> scratch(std::min<uint64_t>(size + 1, 1 << 18));
  constexpr int kBetweenBlocks = 128;
  uLong block_in = 0;
  uLong block_out = 0;
  int result = Z_OK;
  while (result == Z_OK && stream.total_out <= size) {
    stream.next_out = scratch.data();
    stream.avail_out = static_cast<uInt>(scratch.size());
    result = inflate(&stream, Z_BLOCK);
    if ((stream.data_type & kBetweenBlocks) == 0) continue;
    if (stream.total_out == block_out && stream.total_in - block_in > kLongestEmptyBlock) {
      return false;
    }
    block_in = stream.total_in;
    block_out = stream.total_out;
  }
  if (result == Z_MEM_ERROR) throw std::bad_alloc();
  return result == Z_STREAM_END && stream.total_out == size && stream.avail_in == 0;
}

// A pixel past the palette's end is black to some decoders, and an error to others.
bool StaysInPalette(const Png& png) {
  const size_t colours = png.layout.palette.size() / 3;
  const size_t depth = png.layout.depth;
  if (png.layout.type != ColourType::kPalette || colours == (1U << depth)) return true;
  PngRows rows(png, PngRows::Form::kAsStored);
  for (uint32_t y = 0; y < png.height; ++y) {
    const std::optional<std::string_view> row = rows.Next();
    if (!row) return false;
    for (size_t bit = 0; bit < png.width * depth; bit += depth) {
      const auto shifted = static_cast<uint8_t>(static_cast<uint8_t>((*row)[bit / 8]) << bit % 8);
      if (size_t{shifted} >> (8 - depth) >= colours) return false;
    }
  }
  return true;
}

bool Decodes(int error) {
  if (error == SPNG_EMEM) throw std::bad_alloc();
  return error == SPNG_OK || error == SPNG_EOI;
}

}  // namespace

size_t PngLayout::pixel_bits() const {
  constexpr std::array<size_t, 7> kSamples = {1, 0, 3, 1, 2, 0, 4};
  const auto index = static_cast<size_t>(type);
  return index < kSamples.size() ? kSamples[index] * depth : 0;
}

Outcome ReadPng(std::string_view bytes, Png& png) {
  png = {};
  CB_REQUIRE(bytes.starts_with(kPngSignature), kDecodable, kDamagedPng.reason);
  std::string_view rest = bytes.substr(kPngSignature.size());
  FramedChunk chunk = TakeChunk(rest);
  CB_TRY(ReadHeader(chunk, png));
  png.essentials = bytes.substr(0, bytes.size() - rest.size());

  PngLayout& layout = png.layout;
  PngChunk::Place place = PngChunk::Place::kFirst;
  for (chunk = TakeChunk(rest); chunk.type != "IDAT"; chunk = TakeChunk(rest)) {
    if (!IsAmong(chunk.type, {"PLTE", "tRNS"})) {
      CB_TRY(AddChunk(chunk, place, png));
      continue;
    }
    std::string& table = chunk.type == "PLTE" ? layout.palette : layout.transparency;
    CB_REQUIRE(!chunk.data.empty() && table.empty() && layout.transparency.empty(), kDecodable,
               kDamagedPng.reason);
    table = chunk.data;
    png.essentials += chunk.bytes;
    if (chunk.type == "PLTE") place = PngChunk::Place::kAfterPalette;
  }
  if (layout.type != ColourType::kPalette && !layout.palette.empty()) png.tie = Png::Tie::kLayout;

  const uint64_t unpacked = UnpackedSize(png);
  const uint64_t longest = std::max(kLongestPaddedChunk, unpacked + unpacked / 8192);
  std::string packed;
  for (; chunk.type == "IDAT" && !chunk.data.empty(); chunk = TakeChunk(rest)) {
    CB_REQUIRE(chunk.data.size() <= longest, kDecodable, kDamagedPng.reason);
    packed += chunk.data;
    png.essentials += chunk.bytes;
  }
  for (; chunk.type != "IEND"; chunk = TakeChunk(rest)) {
    CB_TRY(AddChunk(chunk, PngChunk::Place::kAfterPixels, png));
  }
  png.essentials += chunk.bytes;
  png.trailer = rest;
  CB_REQUIRE(chunk.data.empty() && HasSoundTables(layout) && UnpacksExactly(packed, unpacked) &&
                 StaysInPalette(png),
             kDecodable, kDamagedPng.reason);
  return std::nullopt;
}

PngRows::PngRows(const Png& png, Form form)
    : decoder_(spng_ctx_new(0), spng_ctx_free),
      whole_(png.interlaced),
      row_bytes_(form == Form::kRgba8 ? size_t{4} * png.width : png.layout.RowBytes(png.width)),
      buffer_(row_bytes_ * (whole_ ? png.height : 1), '\0') {
  if (!decoder_) throw std::bad_alloc();
  const bool rgba = form == Form::kRgba8;
  const int flags = (rgba ? SPNG_DECODE_TRNS : 0) | (whole_ ? 0 : SPNG_DECODE_PROGRESSIVE);
  failed_ =
      !Decodes(spng_set_png_buffer(decoder_.get(), png.essentials.data(), png.essentials.size())) ||
      !Decodes(spng_decode_image(decoder_.get(), buffer_.data(), buffer_.size(),
                                 rgba ? SPNG_FMT_RGBA8 : SPNG_FMT_RAW, flags));
}

std::optional<std::string_view> PngRows::Next() {
  if (!failed_ && !whole_) {
    failed_ = !Decodes(spng_decode_row(decoder_.get(), buffer_.data(), buffer_.size()));
  }
  if (failed_) return std::nullopt;
  return std::string_view(buffer_).substr(whole_ ? row_bytes_ * rows_read_++ : 0, row_bytes_);
}

}  // namespace certiblock
