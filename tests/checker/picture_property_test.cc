// Random pictures, written and judged by libpng, which shares no code with the checker's decoder.
#include <gtest/gtest.h>
#include <png.h>

#include <csetjmp>
#include <random>

#include "optimizer/pictures/png_encoder.h"
#include "tests/support/png_sketch.h"

namespace certiblock {
namespace {

class Dice {
 public:
  unsigned operator()(size_t below) { return engine_() % below; }

 private:
  std::mt19937 engine_{1};
};

// One byte for each sample, or two at a depth of 16.
struct Painting {
  unsigned width = 0;
  unsigned height = 0;
  int type = 0;
  int depth = 0;
  std::vector<png_byte> samples;
  std::vector<png_color> palette;
  std::vector<png_byte> alphas;
  std::optional<png_color_16> key;
};

// From a few values, so that smaller colour types and unused palette entries come up.
Painting RandomPainting(Dice& dice) {
  constexpr auto kForms = std::to_array<std::array<int, 3>>({{0, 1, 1},
                                                             {0, 2, 1},
                                                             {0, 4, 1},
                                                             {0, 8, 1},
                                                             {0, 16, 2},
                                                             {2, 8, 3},
                                                             {2, 16, 6},
                                                             {3, 1, 1},
                                                             {3, 2, 1},
                                                             {3, 4, 1},
                                                             {3, 8, 1},
                                                             {4, 8, 2},
                                                             {4, 16, 4},
                                                             {6, 8, 4},
                                                             {6, 8, 4},
                                                             {6, 16, 8}});
  const auto [type, depth, pixel_bytes] = kForms[dice(kForms.size())];
  Painting it = {1 + dice(20), 1 + dice(20), type, depth};
  unsigned levels = 1U << std::min(depth, 8);
  const unsigned step = std::array{1U, 17U, 85U, 255U}[dice(4)];
  const auto value = [&] { return static_cast<png_byte>(dice(255 / step + 1) * step); };
  if (type == PNG_COLOR_TYPE_PALETTE) {
    levels = 1 + dice(levels);
    while (it.palette.size() < levels) it.palette.push_back({value(), value(), value()});
    for (unsigned left = dice(levels + 1); left > 0; --left) it.alphas.push_back(value());
  }
  const bool grey = dice(3) == 0;
  const bool opaque = dice(3) == 0;
  std::vector<std::vector<png_byte>> colours(1 + dice(dice(2) == 0 ? 5 : 400));
  for (std::vector<png_byte>& colour : colours) {
    for (int i = 0; i < pixel_bytes; ++i) {
      const bool alpha = (type & PNG_COLOR_MASK_ALPHA) != 0 && i == pixel_bytes - 1;
      colour.push_back(alpha && opaque           ? 255
                       : grey && i > 0 && !alpha ? colour[0]
                                                 : value() % levels);
    }
  }
  for (unsigned i = 0; i < it.width * it.height; ++i) {
    const std::vector<png_byte>& colour = colours[dice(colours.size())];
    it.samples.insert(it.samples.end(), colour.begin(), colour.end());
  }
  if (type <= PNG_COLOR_TYPE_RGB && dice(2) == 0) {
    const auto sample = [&](size_t i) -> png_uint_16 {
      const std::vector<png_byte>& first = colours[0];
      return it.depth < 16 ? first[i % first.size()]
                           : first[2 * i % first.size()] << 8 | first[(2 * i + 1) % first.size()];
    };
    it.key = {0, sample(0), sample(1), sample(2), sample(0)};
  }
  return it;
}

// Some of these change nothing that is drawn.
void Tamper(Painting& it, Dice& dice) {
  const unsigned way = dice(4);
  if (way == 0 && !it.palette.empty()) {
    it.palette[dice(it.palette.size())].blue ^= 1;
  } else if (way == 1 && !it.alphas.empty()) {
    it.alphas[dice(it.alphas.size())] ^= 1;
  } else if (way == 1 && it.key) {
    it.key.reset();
  } else if (way == 2) {
    std::swap(it.width, it.height);
  } else if (it.palette.empty()) {
    it.samples[dice(it.samples.size())] ^= 1 << dice(std::min(it.depth, 8));
  } else {
    it.samples[dice(it.samples.size())] = dice(it.palette.size());
  }
}

std::string WrittenByLibpng(Painting it, Dice& dice) {
  std::string file;
  png_structp png = png_create_write_struct(PNG_LIBPNG_VER_STRING, nullptr, nullptr, nullptr);
  png_infop info = png_create_info_struct(png);
  const auto append = [](png_structp self, png_bytep bytes, size_t size) {
    static_cast<std::string*>(png_get_io_ptr(self))->append(bytes, bytes + size);
  };
  png_set_write_fn(png, &file, append, [](png_structp) {});
  png_set_IHDR(png, info, it.width, it.height, it.depth, it.type, static_cast<int>(dice(2)), 0, 0);
  png_set_filter(png, 0, PNG_FILTER_NONE << dice(5));
  png_set_compression_level(png, static_cast<int>(dice(10)));
  png_set_compression_buffer_size(png, 16 + dice(200));
  if (!it.palette.empty())
    png_set_PLTE(png, info, it.palette.data(), static_cast<int>(it.palette.size()));
  if (!it.alphas.empty()) {
    png_set_tRNS(png, info, it.alphas.data(), static_cast<int>(it.alphas.size()), nullptr);
  }
  if (it.key) png_set_tRNS(png, info, nullptr, 0, &*it.key);
  std::vector<png_bytep> rows(it.height);
  for (size_t y = 0; y < it.height; ++y) rows[y] = &it.samples[y * it.samples.size() / it.height];
  png_set_rows(png, info, rows.data());
  png_write_png(png, info, PNG_TRANSFORM_PACKING, nullptr);
  png_destroy_write_struct(&png, &info);
  return file;
}

// Rows of 16-bit RGBA. With no place to jump to, libpng aborts on a damaged file.
std::vector<std::string> ReadByLibpng(std::string_view rest) {
  png_structp png = png_create_read_struct(PNG_LIBPNG_VER_STRING, nullptr, nullptr, nullptr);
  png_infop info = png_create_info_struct(png);
  png_set_read_fn(png, &rest, [](png_structp self, png_bytep bytes, size_t size) {
    auto& left = *static_cast<std::string_view*>(png_get_io_ptr(self));
    left.remove_prefix(left.copy(reinterpret_cast<char*>(bytes), size));
  });
  png_set_add_alpha(png, 0xFFFF, PNG_FILLER_AFTER);
  png_read_png(png, info, PNG_TRANSFORM_EXPAND_16 | PNG_TRANSFORM_GRAY_TO_RGB, nullptr);
  std::vector<std::string> rows;
  for (size_t y = 0; y < png_get_image_height(png, info); ++y) {
    rows.emplace_back(reinterpret_cast<char*>(png_get_rows(png, info)[y]),
                      png_get_rowbytes(png, info));
  }
  png_destroy_read_struct(&png, &info, nullptr);
  return rows;
}

std::string Reencoded(const std::string& file) {
  Png png;
  EXPECT_FALSE(ReadPng(file, png));
  return EncodePng(png).value_or("");
}

std::string VerdictOn(const std::string& old, const std::string& now) {
  if (old == now) return "accepted";
  return samples::Result(sketch::JudgeReplacement(sketch::Wearing({old}), sketch::Wearing({now})));
}

TEST(AnyPicture, IsEncodedWithoutLossAndByItsPixelsAlone) {
  Dice dice;
  for (int i = 0; i < 400; ++i) {
    SCOPED_TRACE(i);
    const Painting painting = RandomPainting(dice);
    const std::string file = WrittenByLibpng(painting, dice);
    const std::string encoded = Reencoded(file);
    ASSERT_EQ(ReadByLibpng(encoded), ReadByLibpng(file));
    ASSERT_EQ(VerdictOn(file, encoded), "accepted");
    ASSERT_EQ(Reencoded(WrittenByLibpng(painting, dice)), encoded);
  }
}

TEST(AnyPicture, IsAcceptedAfterTamperingOnlyIfItsSamplesAreTheSame) {
  Dice dice;
  std::map<std::string, int> verdicts;
  for (int i = 0; i < 1500; ++i) {
    SCOPED_TRACE(i);
    Painting painting = RandomPainting(dice);
    const std::string file = WrittenByLibpng(painting, dice);
    Tamper(painting, dice);
    std::string tampered = WrittenByLibpng(painting, dice);
    if (i % 4 == 0) tampered = Reencoded(tampered);
    const std::string verdict = VerdictOn(file, tampered);
    ++verdicts[verdict];
    // A picture of 16 bits must also keep its transparent colour.
    if (painting.depth == 16 && verdict == "same_chunks") continue;
    ASSERT_EQ(verdict, ReadByLibpng(file) == ReadByLibpng(tampered) ? "accepted" : "same_pixels");
  }
  EXPECT_GT(verdicts["accepted"], 50);
  EXPECT_GT(verdicts["same_pixels"], 1000);
}

}  // namespace
}  // namespace certiblock
