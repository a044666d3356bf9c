#include "cli/optimize_report.h"

#include <map>
#include <nlohmann/json.hpp>
#include <vector>

#include "absl/strings/str_format.h"
#include "absl/strings/str_join.h"
#include "checker/concat.h"
#include "checker/limits.h"
#include "client/inventory/things.h"
#include "client/upload_message.h"

namespace certiblock::cli {
namespace {

constexpr size_t kLinesPerSprite = 12;

uint64_t AssetBytes(std::span<const Asset> assets) {
  uint64_t total = 0;
  for (const Asset& asset : assets) total += asset.size;
  return total;
}

Json ChangeJson(const v1::Change& change) {
  return {
      {"family", change.family()}, {"kind", change.kind()}, {"target", change.target()},
      {"sprite", change.sprite()}, {"id", change.id()},     {"description", change.description()},
      {"reason", change.reason()}, {"file", change.file()}, {"visible", change.visible()}};
}

// Sprites in the project's order, and equal lines once with their count.
class SpriteLists {
 public:
  void Add(const v1::Change& change) {
    // -1 becomes the largest index, which puts the whole project last.
    Sprite& sprite = sprites_[static_cast<uint32_t>(change.target())];
    sprite.name = change.target() < 0 ? "Whole project" : change.sprite();
    const std::string line =
        Concat(change.description(), change.reason().empty() ? "" : ": ", change.reason());
    if (++sprite.counts[line] == 1) sprite.lines.push_back(line);
  }

  void Print(const Output& out, bool every_line) const {
    for (const auto& [target, sprite] : sprites_) {
      out.Line(Concat("  ", sprite.name));
      const size_t all = sprite.lines.size();
      const size_t shown = every_line || all <= kLinesPerSprite + 1 ? all : kLinesPerSprite;
      for (size_t index = 0; index < shown; ++index) {
        const size_t count = sprite.counts.at(sprite.lines[index]);
        out.Line(Concat("    ", sprite.lines[index],
                        count > 1 ? Concat(" (", WithCommas(count), " times)") : ""));
      }
      if (shown < all) out.Line(Concat("    and ", WithCommas(all - shown), " more (see --all)"));
    }
    out.Line();
  }

 private:
  struct Sprite {
    std::string name;
    std::vector<std::string> lines;
    std::map<std::string, size_t> counts;
  };

  std::map<uint32_t, Sprite> sprites_;
};

std::string SizeLine(const char* what, uint64_t before, uint64_t after) {
  const std::string line = absl::StrFormat("%-14s%s", what, WithCommas(before));
  if (before == after) return Concat(line, " bytes, as before");
  const uint64_t difference = before > after ? before - after : after - before;
  const double percent = 100.0 * static_cast<double>(difference) / static_cast<double>(before);
  return absl::StrFormat("%s -> %s bytes (%s %s, %.1f%%)", line, WithCommas(after),
                         WithCommas(difference), before > after ? "saved" : "more", percent);
}

// Such as "3 scripts, 1 costume"; empty if an author would notice no loss.
std::string VisibleLosses(const v1::OptimizeResponse& response) {
  std::map<std::string_view, uint64_t> counts;
  for (const v1::Change& change : response.changes()) {
    if (change.visible()) ++counts[ThingKindOf(change.kind())];
  }
  std::string words;
  for (const std::string_view kind : kThingKinds) {
    const uint64_t count = counts[kind];
    if (count == 0) continue;
    words += Concat(words.empty() ? "" : ", ", WithCommas(count), " ", kind, count == 1 ? "" : "s");
  }
  return words;
}

void PrintLosses(const v1::OptimizeResponse& response, bool fit, const Output& out) {
  const std::string losses = VisibleLosses(response);
  if (losses.empty()) return;
  out.Line(Concat("This removes things that you can see in the editor: ", losses, "."));
  out.Line(Concat("To keep them all, use --lens debug",
                  fit ? "" : ", or --fit to lose only what the limit requires",
                  ". To keep some, use --keep NAME or --skip KIND."));
}

// Why an upload does not fit.
std::string Excess(const Upload& upload) {
  const std::string limit = Concat("Scratch's limit of ", WithCommas(kScratchJsonLimit), " bytes");
  std::vector<std::string> faults;
  if (upload.bytes > kScratchJsonLimit) {
    faults.push_back(Concat("the upload is still ", WithCommas(upload.bytes - kScratchJsonLimit),
                            " bytes over ", limit));
  } else if (upload.spare() < 0) {
    faults.push_back(Concat("a browser may add ", WithCommas(upload.margin),
                            " bytes to the upload, which takes it over ", limit));
  }
  if (upload.large_assets > 0) {
    faults.push_back(
        Concat(WithCommas(upload.large_assets),
               upload.large_assets == 1 ? " costume or sound is" : " costumes or sounds are",
               " over the limit of ", WithCommas(kScratchAssetLimit), " bytes each"));
  }
  return absl::StrJoin(faults, ", and ");
}

void PrintStanding(const v1::OptimizeResponse& response, const Output& out) {
  const Upload after = FromProto(response.after());
  if (after.fits()) {
    out.Line(Concat("The upload ", response.before().fits_scratch() ? "is within" : "now fits",
                    " Scratch's limit of ", WithCommas(kScratchJsonLimit), " bytes, with ",
                    WithCommas(after.spare()), " to spare."));
  } else {
    out.Line(Concat("It does not fit: ", Excess(after), "."));
  }
  if (!response.largest().empty()) out.Line("What takes the room:");
  for (const v1::SizeShare& share : response.largest()) {
    out.Line(absl::StrFormat("  %11s bytes  %s", WithCommas(share.bytes()), share.description()));
    if (!share.cure().empty()) out.Line(absl::StrFormat("%23s%s", "", share.cure()));
  }
  if (response.has_least()) {
    out.Line(Concat("--fit removed none of your work, since even without all that could go ",
                    Excess(FromProto(response.least())), "."));
  }
}

// Says why --media left pictures alone, where the list of changes does not show it.
void PrintPicturesLeft(const Project& before, const v1::OptimizeResponse& response,
                       const Output& out) {
  const auto& savings = response.savings();
  if (before.form() == ProjectForm::kJson) {
    out.Line("Pictures were left alone, since only project.json is written.");
  } else if (const int unsent = response.wanted_assets_size(); unsent > 0) {
    out.Line(Concat("Too many bytes of pictures to send at once: ", WithCommas(unsent),
                    unsent == 1 ? " was" : " were", " left alone."));
  } else if (std::ranges::count(savings, kPictureFamily, &v1::FamilySaving::family) == 0) {
    out.Line("No picture was made smaller; --why-kept lists any that could not be tried.");
  }
}

}  // namespace

Json OptimizeReport::ToJson() const {
  const v1::OptimizeResponse& response = result.response;
  const auto sizes = [](const ProgramView& program, const std::string& digest, uint64_t stored,
                        const v1::Upload& upload) {
    return Json{{"json_bytes", program.json.size()},
                {"upload_bytes", upload.upload_bytes()},
                {"upload_margin", upload.margin_bytes()},
                {"assets", program.assets.size()},
                {"asset_bytes", AssetBytes(program.assets)},
                {"stored_bytes", stored},
                {"digest", digest}};
  };
  Json changes = Json::array();
  for (const v1::Change& change : response.changes()) changes.push_back(ChangeJson(change));
  Json kept = Json::array();
  for (const v1::Kept& item : response.kept()) {
    kept.emplace_back(ChangeJson(item.change()))["obligation"] = item.obligation();
  }
  Json savings = Json::array();
  for (const v1::FamilySaving& saving : response.savings()) {
    savings.push_back({{"family", saving.family()},
                       {"edits", saving.edits()},
                       {"json_bytes", saving.json_bytes()},
                       {"asset_bytes", saving.asset_bytes()}});
  }
  Json largest = Json::array();
  for (const v1::SizeShare& share : response.largest()) {
    largest.push_back(
        {{"description", share.description()}, {"bytes", share.bytes()}, {"cure", share.cure()}});
  }
  return {
      {"input", input},
      {"output", output.empty() ? Json() : Json(output)},
      {"receipt", output.empty() ? Json() : Json(ReceiptPath(output).string())},
      {"replaced", replaced},
      {"lens", result.receipt.lens},
      {"key_id", result.receipt.key_id},
      {"changed", result.receipt.before != result.receipt.after},
      {"before", sizes(before.view(), result.receipt.before.program, before.stored_bytes(),
                       response.before())},
      {"after", sizes(result.view(), result.receipt.after.program, stored_bytes, response.after())},
      {"scratch_json_limit", kScratchJsonLimit},
      {"scratch_asset_limit", kScratchAssetLimit},
      {"fits_scratch", response.after().fits_scratch()},
      {"largest", std::move(largest)},
      {"savings", std::move(savings)},
      {"changes", std::move(changes)},
      {"kept", std::move(kept)}};
}

void OptimizeReport::Print(const Output& out, bool every_change) const {
  const v1::OptimizeResponse& response = result.response;
  if (!response.changes().empty()) {
    out.Line("Removed or shortened:");
    SpriteLists changes;
    for (const v1::Change& change : response.changes()) changes.Add(change);
    changes.Print(out, every_change);
  } else if (result.receipt.before == result.receipt.after) {
    out.Line("Nothing can be improved.");
  }
  if (settings.report_kept) {
    out.Line(response.kept().empty() ? "Nothing that looked removable had to stay." : "Kept:");
    SpriteLists kept;
    for (const v1::Kept& item : response.kept()) kept.Add(item.change());
    kept.Print(out, every_change);
  }

  out.Line(SizeLine("project.json", before.json().size(), result.view().json.size()));
  out.Line(
      SizeLine("Its upload", response.before().upload_bytes(), response.after().upload_bytes()));
  if (AssetBytes(before.assets()) > 0) {
    out.Line(SizeLine("Other files", AssetBytes(before.assets()), AssetBytes(result.assets)));
  }
  if (before.form() == ProjectForm::kArchive) {
    out.Line(SizeLine("The .sb3", before.stored_bytes(), stored_bytes));
  }
  PrintStanding(response, out);
  PrintLosses(response, settings.fit, out);
  if (AsksForPictures(settings.media, settings.only, settings.skip)) {
    PrintPicturesLeft(before, response, out);
  }
  if (settings.compact) {
    out.Line("Only Scratch and TurboWarp's player are known to read a result of --compact.");
  }
  out.Line(Concat("The checker accepted the result under the ", result.receipt.lens, " lens."));
  out.Line(output.empty() ? "This was a dry run; nothing was written."
                          : Concat("Wrote ", output, " and ", ReceiptPath(output).string(),
                                   replaced ? ", which replaced an earlier result" : ""));
}

}  // namespace certiblock::cli
