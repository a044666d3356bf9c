// A costume is what a browser decodes from its file, and no block or editor shows the file's name
// or bytes. So a PNG may be written in any way that gives the same samples and leaves alone what
// else a browser heeds, and so may a PNG inside an SVG.
//
// Colours under full transparency count too, since they show wherever a picture is scaled without
// premultiplying. Every condition is the same for both files, so the reverse edit is safe as well.
#include "checker/families/picture_encoding.h"

#include <algorithm>
#include <iterator>

#include "checker/analysis/names.h"
#include "checker/digest.h"
#include "checker/limits.h"
#include "checker/pictures/png.h"
#include "checker/pictures/svg.h"

namespace certiblock {
namespace {

// Who names each file, by the first 32 characters of its name.
struct PictureUsers {
  struct Users {
    std::vector<std::pair<int, const Json*>> costumes;  // Each with its target.
    bool others = false;
  };

  explicit PictureUsers(const Program& program) {
    NameSet others;
    ForEachFileHolder(program, [&](int target, std::string_view key, const Json& value) {
      if (target < 0 || key != "costumes") return AddFileStems(value, others);
      for (const Json& costume : value.items()) {
        if (!costume.absent()) AddCostume(target, costume, others);
      }
    });
    for (const std::string_view stem : others) by_stem[stem].others = true;
  }

  void AddCostume(int target, const Json& costume, NameSet& others) {
    const bool usual = costume["asset"].absent() &&
                       (costume["md5ext"].absent() || costume["md5ext"].Is(CostumeFile(costume)));
    if (usual) by_stem[costume["assetId"].text()].costumes.emplace_back(target, &costume);
    for (const auto& [key, value] : costume.members()) {
      // A costume that was imported from an archive is often called after its file.
      if (key == "name" || (usual && (key == "assetId" || key == "md5ext"))) continue;
      AddFileStems(value, others);
    }
  }

  NameMap<Users> by_stem;
};

std::string_view StemOfPicture(const Asset& file) {
  return std::string_view(file.name).substr(0, kFileStemLength);
}

Outcome RequireOnlyCostumes(const PictureUsers::Users& users, const Asset& file) {
  const auto names_it = [&](const auto& user) { return CostumeFile(*user.second) == file.name; };
  CB_REQUIRE(!users.others && std::ranges::all_of(users.costumes, names_it), kOnlyCostumes,
             "a sound, a setting or an unusual costume also names this file");
  return std::nullopt;
}

// Scratch refuses a list that holds one entry twice.
Outcome RequireNoTwins(const PictureUsers::Users& old, const PictureUsers::Users& now) {
  absl::flat_hash_set<std::pair<int, std::string_view>> names;
  for (const auto& [target, costume] : now.costumes)
    names.emplace(target, (*costume)["name"].text());
  for (const auto& [target, costume] : old.costumes) {
    CB_REQUIRE(!names.contains({target, (*costume)["name"].text()}), kUnambiguous,
               "two costumes with one name would get the same file", {target});
  }
  return std::nullopt;
}

Outcome RequireOwnBytes(const Asset& file) {
  CB_REQUIRE(file.size <= kMaxPictureBytes, kDecodable, "a picture is too large to be compared");
  CB_REQUIRE(
      file.content && file.content->size() == file.size && Sha256Hex(*file.content) == file.sha256,
      kDecodable, "a picture has changed, and the checker was not given both files");
  // The site goes by the name alone, and the editor by the bytes alone.
  CB_REQUIRE(Md5Hex(*file.content) == StemOfPicture(file), kNamedByMd5,
             "a picture's file is not named by the MD5 of its bytes");
  return std::nullopt;
}

std::vector<PngChunk> HeededChunks(const Png& png) {
  std::vector<PngChunk> chunks;
  std::ranges::remove_copy_if(png.chunks, std::back_inserter(chunks), &PngChunk::remark);
  return chunks;
}

Outcome RequireSamePng(std::string_view old_bytes, std::string_view new_bytes, uint64_t& pixels) {
  Png old;
  Png now;
  CB_TRY(ReadPng(old_bytes, old));
  CB_TRY(ReadPng(new_bytes, now));
  CB_REQUIRE(old.width == now.width && old.height == now.height, kSamePixels,
             "the new picture has another size");
  CB_REQUIRE((pixels += old.pixels()) <= kMaxEmbeddedPixels, kDecodable,
             "the pictures in an SVG have too many pixels to be compared");
  CB_REQUIRE(HeededChunks(old) == HeededChunks(now) && old.trailer == now.trailer, kSameChunks,
             "the two pictures say different things of their colours, orientation or the like");
  CB_REQUIRE(old.Permits(now.layout) && now.Permits(old.layout), kSameChunks,
             "with its chunks or its depth, a browser may draw another colour type differently");

  const auto form = old.layout.depth == 16 ? PngRows::Form::kAsStored : PngRows::Form::kRgba8;
  PngRows old_rows(old, form);
  PngRows new_rows(now, form);
  for (uint32_t y = 0; y < old.height; ++y) {
    const auto old_row = old_rows.Next();
    const auto new_row = new_rows.Next();
    if (!old_row || !new_row) return kDamagedPng;
    CB_REQUIRE(old_row == new_row, kSamePixels, "a pixel has another colour or transparency");
  }
  return std::nullopt;
}

Outcome RequireSameSvg(std::string_view old, std::string_view now) {
  constexpr std::string_view kDiffers = "the two drawings differ outside their embedded PNGs";
  const auto old_pngs = EmbeddedPngs(old);
  const auto new_pngs = EmbeddedPngs(now);
  if (!old_pngs || !new_pngs) return kUnplainSvg;
  CB_REQUIRE(old_pngs->size() == new_pngs->size(), kSameMarkup, kDiffers);
  uint64_t pixels = 0;
  for (size_t i = 0; i < old_pngs->size(); ++i) {
    const std::string_view old_text = (*old_pngs)[i];
    const std::string_view new_text = (*new_pngs)[i];
    CB_REQUIRE(TakeBefore(old, old_text) == TakeBefore(now, new_text), kSameMarkup, kDiffers);
    if (old_text == new_text) continue;
    const std::optional<std::string> old_png = DecodeEmbedded(old_text);
    const std::optional<std::string> new_png = DecodeEmbedded(new_text);
    CB_REQUIRE(old_png && new_png, kDecodable, "an embedded picture is not in plain base64");
    CB_TRY(RequireSamePng(*old_png, *new_png, pixels));
  }
  CB_REQUIRE(old == now, kSameMarkup, kDiffers);
  return std::nullopt;
}

Outcome RequireSamePicture(bool svg, std::string_view old, std::string_view now) {
  uint64_t pixels = 0;
  return svg ? RequireSameSvg(old, now) : RequireSamePng(old, now, pixels);
}

Outcome ReplaceIfSame(Rewriter& rewriter, const Edit& edit) {
  return ReplacePicture(rewriter, edit, RequireSamePicture);
}

}  // namespace

// The edit's one value names a file of the other program.
Outcome ReplacePicture(Rewriter& rewriter, const Edit& edit, ComparePictures compare) {
  Program& program = rewriter.program();
  const auto found = program.assets.find(edit.id);
  const Asset* offered = edit.values.size() == 1 ? rewriter.FindOffered(edit.values[0]) : nullptr;
  CB_REQUIRE(found != program.assets.end() && offered != nullptr, kLocator,
             "each project must have its file of the picture");
  const Asset& old = *found->second;
  const Asset& now = *offered;
  const std::string_view format = std::string_view(old.name).substr(StemOfPicture(old).size());
  CB_REQUIRE((format == ".png" || format == ".svg") && now.name != old.name &&
                 now.name.size() == old.name.size() && now.name.ends_with(format),
             kLocator, "only a PNG can become another PNG, or an SVG another SVG");

  auto& by_stem = rewriter.facts<PictureUsers>().by_stem;
  by_stem.try_emplace(StemOfPicture(old));
  PictureUsers::Users& new_users = by_stem[StemOfPicture(now)];
  PictureUsers::Users& old_users = by_stem.at(StemOfPicture(old));
  CB_REQUIRE(!old_users.costumes.empty(), kLocator, "no costume has this picture");
  CB_TRY(rewriter.RequireStockBlocks());
  CB_TRY(RequireOnlyCostumes(old_users, old));
  CB_TRY(RequireOnlyCostumes(new_users, now));
  const auto taken = program.assets.find(now.name);
  CB_REQUIRE(taken == program.assets.end()
                 ? new_users.costumes.empty()
                 : taken->second->sha256 == now.sha256 && taken->second->size == now.size,
             kOnlyCostumes, "the new name already stands for another file, or for a missing one");
  CB_TRY(RequireNoTwins(old_users, new_users));

  rewriter.NoteFileRead(old);
  rewriter.NoteFileRead(now);
  CB_TRY(RequireOwnBytes(old));
  CB_TRY(RequireOwnBytes(now));
  CB_TRY(compare(format == ".svg", *old.content, *now.content));

  for (const auto& user : std::exchange(old_users.costumes, {})) {
    *user.second->Find("assetId") = Json::String(StemOfPicture(now));
    if (Json* file = user.second->Find("md5ext")) *file = Json::String(now.name);
    new_users.costumes.push_back(user);
  }
  program.assets.erase(found);
  program.assets[now.name] = &now;
  return std::nullopt;
}

namespace families {

Family PictureEncoding() {
  using enum Obligation;
  return {.name = "picture_encoding",
          .lens = Lens::kDebug,
          .summary = "Stores a PNG, alone or inside an SVG, in other bytes with the same pixels.",
          .kinds = {{"picture", Scope::kProject, ReplaceIfSame}},
          .obligations = {kStockBlocks, kOnlyCostumes, kUnambiguous, kNamedByMd5, kDecodable,
                          kSameMarkup, kSameChunks, kSamePixels},
          .respells = true};
}

}  // namespace families
}  // namespace certiblock
