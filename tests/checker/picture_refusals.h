// Replacements of a picture that the checker must refuse, for the conditions that no trap reaches.
#pragma once

#include <string>
#include <vector>

#include "absl/strings/escaping.h"
#include "absl/strings/str_replace.h"
#include "checker/limits.h"
#include "tests/support/png_sketch.h"

namespace certiblock::refusals {

using sketch::Chunk;
using sketch::PngSketch;
using sketch::Wearing;

struct PictureCase {
  std::string what;
  std::string obligation;
  std::string reason;  // A part of it.
  samples::Sample before;
  samples::Sample after;
};

inline const std::string kLoosePng = PngSketch{}.Bytes();
inline const std::string kTightPng = PngSketch{.level = 9}.Bytes();

// With the PNG's base64 wherever `markup` has a "$".
inline std::string Embedding(const std::string& markup, const std::string& png) {
  return absl::StrReplaceAll(
      markup, {{"$", absl::StrCat("data:image/png;base64,", absl::Base64Escape(png))}});
}

// The usual picture, with Deflate blocks that hold nothing before its own.
inline std::string StreamAfter(const std::string& blocks) {
  return sketch::Zlib(PngSketch{}.Rows(), 0).insert(2, blocks);
}

inline std::string EmptyStoredBlocks(size_t count) {
  std::string blocks;
  for (size_t i = 0; i < count; ++i) blocks.append("\0\0\0\xFF\xFF", 5);
  return blocks;
}

// Both files have the fault, so that nothing else can be why they are refused.
inline void AddDamagedPngs(std::vector<PictureCase>& cases) {
  using enum ColourType;
  const auto add = [&](const char* what, PngSketch png, const char* reason = "damaged") {
    const std::string first = png.Bytes();
    png.end.insert(0, Chunk("tEXt", std::string("a\0b", 3)));
    cases.push_back({what, "decodable", reason, Wearing({first}), Wearing({png.Bytes()})});
  };
  const std::string rows = PngSketch{}.Rows();
  const std::string packed = sketch::Zlib(rows, 0);
  const std::string unchecked = packed.substr(0, packed.size() - 4);
  const std::string colour = Chunk("PLTE", "rgb");
  const std::string key = Chunk("tRNS", std::string(6, '\0'));
  const auto indexed = [](const std::string& chunks, const std::string& row = {0}) {
    return PngSketch{.depth = 2, .type = kPalette, .row = row, .chunks = chunks};
  };
  add("a wrong CRC", {.chunks = Chunk("teSt", "a").replace(8, 1, "b")});
  add("a wrong Adler sum", {.pixels = Chunk("IDAT", unchecked + "oops")});
  add("no Adler sum", {.pixels = Chunk("IDAT", unchecked)});
  add("data after the stream", {.pixels = Chunk("IDAT", packed + "x")});
  add("a row too many", {.pixels = Chunk("IDAT", sketch::Zlib(rows + rows, 0))});
  add("a row too few", {.pixels = Chunk("IDAT", sketch::Zlib(rows.substr(13), 0))});
  add("an unknown filter", {.pixels = Chunk("IDAT", sketch::Zlib("\5" + rows.substr(1), 0))});
  add("an empty IDAT", {.pixels = Chunk("IDAT") + Chunk("IDAT", packed)});
  add("parted IDATs", {.pixels = Chunk("IDAT", unchecked) + Chunk("teSt") +
                                 Chunk("IDAT", packed.substr(unchecked.size()))});
  const std::string tall = sketch::Zlib(PngSketch{.height = 40}.Rows(), 0);
  add("a small window", {.height = 40, .pixels = Chunk("IDAT", "\x08\x1D" + tall.substr(2))});
  const std::string lone_code = absl::HexStringToBytes("04c081000000000090ff6b000000ffff");
  add("a block whose only code is its end", {.pixels = Chunk("IDAT", StreamAfter(lone_code))});
  add("a padded chunk", {.pixels = Chunk("IDAT", StreamAfter(EmptyStoredBlocks(800'000)))});
  add("no end", {.end = ""});
  add("an end with data", {.end = Chunk("IEND", "x")});
  add("an unknown critical chunk", {.chunks = Chunk("CgBi")});
  add("a chunk's name with a digit", {.chunks = Chunk("t1St")});
  add("a reserved chunk name", {.chunks = Chunk("test")});
  add("an unknown interlace", {.interlace = 2});
  add("no width", {.width = 0, .row = ""});
  add("a depth that RGB lacks", {.depth = 4, .row = "uuuuuu"});
  add("an index past the palette", indexed(colour, "\1"));
  add("no palette", indexed(""));
  add("two palettes", indexed(colour + colour));
  add("a palette too long", indexed(Chunk("PLTE", std::string(15, 'x'))));
  add("more alphas than colours", indexed(colour + Chunk("tRNS", "ab")));
  add("alphas before colours", indexed(Chunk("tRNS", "a") + colour));
  add("a palette for grey", {.type = kGrey, .row = "uuuu", .chunks = colour});
  add("a key past the depth", {.chunks = Chunk("tRNS", "\1U\1U\1U")});
  add("a short key", {.chunks = Chunk("tRNS", std::string(2, '\0'))});
  add("a key with alpha", {.width = 3, .type = kRgba, .chunks = key});
  add("a key after the pixels", {.end = key + Chunk("IEND")});
  std::string many;
  for (int i = 0; i < 257; ++i) many += Chunk("teSt");
  add("too many chunks", {.chunks = many});
  add("animation", {.chunks = Chunk("acTL", sketch::Word(1) + sketch::Word(0))}, "animated");
  add("offsets into the stream", {.chunks = Chunk("iDOT")}, "its very bytes");
  const std::string some = Chunk("IDAT", packed);
  add("a long side", {.width = kMaxPictureSide + 1, .pixels = some}, "too many pixels");
  add("a large area", {.width = 4097, .height = 4096, .pixels = some}, "too many pixels");
  add("a large interlaced area", {.width = 2049, .height = 1024, .interlace = 1, .pixels = some},
      "too many pixels");
}

inline void AddUnlikePngs(std::vector<PictureCase>& cases) {
  using enum ColourType;
  const auto add = [&](const char* what, const PngSketch& old, const PngSketch& now,
                       const char* reason = "say different things") {
    cases.push_back({what, "same_chunks", reason, Wearing({old.Bytes()}), Wearing({now.Bytes()})});
  };
  for (const char* type :
       {"gAMA", "cHRM", "sRGB", "iCCP", "cICP", "eXIf", "sBIT", "iTXt", "teSt"}) {
    add(type, {.chunks = Chunk(type, "a")}, {});
    add(type, {.chunks = Chunk(type, "a")}, {.chunks = Chunk(type, "b")});
    add(type, {.chunks = Chunk(type, "a")}, {.end = Chunk(type, "a") + Chunk("IEND")});
  }
  for (const std::string keyword :
       {"XML:com.adobe.xmp", "Raw profile type exif", "exif:Orientation", ""}) {
    add("an orientation in text", {.chunks = Chunk("tEXt", keyword + '\0')}, {});
  }
  add("chunks in another order", {.chunks = Chunk("sRGB") + Chunk("iCCP")},
      {.chunks = Chunk("iCCP") + Chunk("sRGB")});
  add("bytes after the end", {.end = Chunk("IEND") + "x"}, {});
  const auto indexed = [](const std::string& chunks) {
    return PngSketch{.depth = 1, .type = kPalette, .row = {0}, .chunks = chunks};
  };
  const std::string colour = Chunk("PLTE", "UUU");
  add("gamma after the palette", {.chunks = Chunk("gAMA")}, indexed(colour + Chunk("gAMA")));
  for (const char* type : {"sBIT", "bKGD", "hIST"}) {
    add(type, {.chunks = Chunk(type)}, indexed(Chunk(type) + colour), "another colour type");
  }
  add("a colour profile on grey", {.chunks = Chunk("iCCP")},
      {.type = kGrey, .row = "UUUU", .chunks = Chunk("iCCP")}, "another colour type");
  add("a suggested palette", {.chunks = colour}, {}, "another colour type");
  const PngSketch deep = {.depth = 16, .row = std::string(24, 'U')};
  add("16 bits to 8", deep, {}, "another colour type");
  cases.push_back({"a low byte", "same_pixels", "a pixel", Wearing({deep.Bytes()}),
                   Wearing({PngSketch{.depth = 16, .row = deep.row.substr(1) + "V"}.Bytes()})});
  cases.push_back({"another shape", "same_pixels", "another size", Wearing({kLoosePng}),
                   Wearing({PngSketch{.width = 2, .height = 4, .row = "UUUUUU"}.Bytes()})});
}

inline void AddUnsureSvgs(std::vector<PictureCase>& cases) {
  const auto add = [&](const std::string& markup, const char* reason) {
    cases.push_back({markup, "same_markup", reason, Wearing({Embedding(markup, kLoosePng)}),
                     Wearing({Embedding(markup, kTightPng)})});
  };
  for (const char* markup : {
           R"(<svg><!-- <image href="$"/> --></svg>)",
           R"(<svg><!-- --!-- --><image href="$"/></svg>)",
           R"(<svg><script/><image href="$"/></svg>)",
           R"(<svg onload="x"><image href="$"/></svg>)",
           R"(<svg><set/><image href="$"/></svg>)",
           R"(<svg><textarea><image href="$"/></textarea></svg>)",
           R"(<svg><foreignObject><image href="$"/></foreignObject></svg>)",
           R"(<svg><title><image href="$"/></title></svg>)",
           R"(<svg><desc><style/></desc><image href="$"/></svg>)",
           R"(<svg><style>a{b:ATTR(href)}</style><image href="$"/></svg>)",
           R"(<svg><style>a{b:at<![CDATA[tr(href)}]]></style><image href="$"/></svg>)",
           R"(<svg><style>a{b:\61ttr(href)}</style><image href="$"/></svg>)",
           R"(<svg><style>a&#91;href]{}</style><image href="$"/></svg>)",
           R"(<svg><style>@import "data:";</style><image href="$"/></svg>)",
           R"x(<svg><image style="--a:attr(href)" href="$"/></svg>)x",
           R"(<svg><g id="a>b"/><image href="$"/></svg>)",
           R"(<svg><g id="a<b"/><image href="$"/></svg>)",
           R"(<svg><image x=1 href="$"/></svg>)",
           R"(<svg><image x="1"href="$"/></svg>)",
           R"(<svg><g><image href="$"/></svg></g>)",
           R"(<svg><image href="$"/>)",
           R"(<svg/><image href="$"/>)",
           R"(x<svg><image href="$"/></svg>)",
           R"(<g><svg><image href="$"/></svg></g>)",
           R"(<svg xmlns="urn:other"><image href="$"/></svg>)",
           R"(<svg xmlns:xlink="urn:other"><image xlink:href="$"/></svg>)",
           R"(<!DOCTYPE svg [ ]><svg><image href="$"/></svg>)",
           R"(<?xml version="1.0" encoding="UTF-7"?><svg><image href="$"/></svg>)",
           R"(<?xml-stylesheet href="a"?><svg><image href="$"/></svg>)",
           ("<svg><image xmlns:a='b'\nhref='$'/>"
            R"(<text>a="http://www.w3.org/XML/1998/namespace"</text></svg>)"),
       }) {
    add(markup, "more than one way");
  }
  std::string nested = R"(<image href="$"/>)";
  std::string attributes;
  for (int i = 0; i < 4096; ++i) {
    nested = Concat("<g>", nested, "</g>");
    attributes += Concat(" a", i, "=''");
  }
  add(Concat("<svg>", nested, "</svg>"), "more than one way");
  add(Concat("<svg><image href='$'", attributes, "/></svg>"), "more than one way");
  for (const char* markup : {
           R"(<svg><text>$</text></svg>)",
           R"(<svg><text> href="$"</text><image href="$"/></svg>)",
           R"(<svg><image href="$"/><!-- $ --></svg>)",
           R"(<svg><use href="$"/></svg>)",
           R"(<svg><image id="$"/></svg>)",
           R"(<svg><image data-a=' href="$"'/></svg>)",
       }) {
    add(markup, "differ outside");
  }
  const auto with = [](const char* markup) { return Wearing({Embedding(markup, kLoosePng)}); };
  cases.push_back({"one image more", "same_markup", "differ outside", with("<svg></svg>"),
                   with(R"(<svg><image href="$"/></svg>)")});
  cases.push_back({"a stray letter in base64", "decodable", "base64",
                   with(R"(<svg><image href="$"/></svg>)"),
                   with(R"(<svg><image href="$%20"/></svg>)")});
}

inline void AddUnsafeProjects(std::vector<PictureCase>& cases) {
  const std::string old_file = sketch::PictureFile(kLoosePng);
  const std::string new_file = sketch::PictureFile(kTightPng);
  // The claimed project does not matter, since the edit is refused before it is compared.
  const auto add = [&](const char* what, const char* obligation, const char* reason,
                       const std::string& from = "", const std::string& to = "") -> PictureCase& {
    samples::Sample before = Wearing({kLoosePng});
    before.json = absl::StrReplaceAll(before.json, {{from, to}});
    return cases.emplace_back(PictureCase{what, obligation, reason, before, Wearing({kTightPng})});
  };
  const auto and_costume = [&](const char* what, const char* obligation, const char* reason,
                               const std::string& costume) -> PictureCase& {
    return add(what, obligation, reason, R"({"name":"c0")", costume + R"(,{"name":"c0")");
  };
  const std::string other(32, 'b');
  add("a third-party block", "stock_blocks", "not part of Scratch", R"("blocks":{})",
      Concat(R"("blocks":{)", sketch::Stack("a", {{"assets_dataUrlOfCostume"}}), "}"));
  add("a font in the old file", "only_costumes", "a setting", R"("meta")",
      Concat(R"("customFonts":[{"md5ext":")", old_file, R"("}],"meta")"));
  add("a font in the new file", "only_costumes", "a setting", R"("meta")",
      Concat(R"("customFonts":[{"md5ext":")", new_file, R"("}],"meta")"));
  and_costume(
      "two ways to name it", "only_costumes", "unusual costume",
      absl::StrReplaceAll(sketch::CostumeWith("x", other + ".png"), {{other + ".png", old_file}}));
  and_costume("another format", "only_costumes", "unusual costume",
              sketch::CostumeWith("x", old_file.substr(0, 33) + "jpg"));
  and_costume("bytes of its own", "only_costumes", "unusual costume",
              sketch::CostumeWith("x", old_file).insert(1, R"("asset":{},)"));
  and_costume("the new name is a missing file's", "only_costumes", "already stands",
              sketch::CostumeWith("x", new_file));
  add("the new name is another file's", "only_costumes", "already stands")
      .before.AddFile(new_file, "x");
  and_costume("twins", "unambiguous", "one name", sketch::CostumeWith("c0", new_file))
      .before.AddFile(new_file, kTightPng);
  add("no costume has it", "locator", "no costume", old_file.substr(0, 32), other);
  add("a PNG becomes an SVG", "locator", "only a PNG").after = Wearing({"<svg/>"});
  PictureCase& jpeg = add("PNGs called JPEG", "locator", "only a PNG", "png", "jpg");
  for (samples::Sample* side : {&jpeg.before, &jpeg.after})
    side->assets[0].name.replace(33, 3, "jpg");
  add("a JPEG called PNG", "decodable", "no PNG").after = Wearing({"\xFF\xD8\xFF"});
  add("a misnamed original", "named_by_md5", "MD5", old_file.substr(0, 32), other)
      .before.assets[0]
      .name = other + ".png";
  add("no old content", "decodable", "not given").before.assets[0].content.reset();
  add("no new content", "decodable", "not given").after.assets[0].content.reset();
  add("content for another digest", "decodable", "not given").after.assets[0].sha256 =
      other + other;
  add("content for another size", "decodable", "not given").after.assets[0].size = 1;
  add("too many bytes", "decodable", "too large").after.assets[0].size = kMaxPictureBytes + 1;
}

inline std::vector<PictureCase> PictureCases() {
  std::vector<PictureCase> cases;
  AddDamagedPngs(cases);
  AddUnlikePngs(cases);
  AddUnsureSvgs(cases);
  AddUnsafeProjects(cases);
  return cases;
}

}  // namespace certiblock::refusals
