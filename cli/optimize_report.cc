#include "cli/optimize_report.h"

#include <map>
#include <nlohmann/json.hpp>
#include <vector>

#include "absl/strings/str_format.h"
#include "checker/concat.h"
#include "checker/limits.h"

namespace certiblock::cli {
namespace {

constexpr size_t kLinesPerSprite = 12;

uint64_t AssetBytes(std::span<const Asset> assets) {
  uint64_t total = 0;
  for (const Asset& asset : assets) total += asset.size;
  return total;
}

Json ChangeJson(const v1::Change& change) {
  return {{"family", change.family()}, {"kind", change.kind()},
          {"target", change.target()}, {"sprite", change.sprite()},
          {"id", change.id()},         {"description", change.description()},
          {"reason", change.reason()}, {"file", change.file()}};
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

void PrintStanding(uint64_t before, const v1::OptimizeResponse& response, const Output& out) {
  const uint64_t size = response.program().project_json().size();
  const std::string limit = Concat("Scratch's limit of ", WithCommas(kScratchJsonLimit), " bytes");
  if (size > kScratchJsonLimit) {
    out.Line(Concat("project.json is still ", WithCommas(size - kScratchJsonLimit), " bytes over ",
                    limit, ". What takes the room:"));
    for (const v1::SizeShare& share : response.largest()) {
      out.Line(absl::StrFormat("  %11s bytes  %s", WithCommas(share.bytes()), share.description()));
    }
  } else {
    out.Line(Concat("project.json ", before > kScratchJsonLimit ? "now fits" : "is within", " ",
                    limit, ", with ", WithCommas(kScratchJsonLimit - size), " to spare."));
  }
}

}  // namespace

Json OptimizeReport::ToJson() const {
  const v1::OptimizeResponse& response = result.response;
  const auto sizes = [](const ProgramView& program, const std::string& digest, uint64_t stored) {
    return Json{{"json_bytes", program.json.size()},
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
    largest.push_back({{"description", share.description()}, {"bytes", share.bytes()}});
  }
  return {{"input", input},
          {"output", output.empty() ? Json() : Json(output)},
          {"receipt", output.empty() ? Json() : Json(ReceiptPath(output).string())},
          {"lens", result.receipt.lens},
          {"key_id", result.receipt.key_id},
          {"changed", result.receipt.before != result.receipt.after},
          {"before", sizes(before.view(), result.receipt.before.program, before.stored_bytes())},
          {"after", sizes(result.view(), result.receipt.after.program, stored_bytes)},
          {"scratch_json_limit", kScratchJsonLimit},
          {"fits_scratch", result.view().json.size() <= kScratchJsonLimit},
          {"largest", std::move(largest)},
          {"savings", std::move(savings)},
          {"changes", std::move(changes)},
          {"kept", std::move(kept)}};
}

void OptimizeReport::Print(const Output& out, bool every_change, bool why_kept) const {
  const v1::OptimizeResponse& response = result.response;
  if (!response.changes().empty()) {
    out.Line("Removed or shortened:");
    SpriteLists changes;
    for (const v1::Change& change : response.changes()) changes.Add(change);
    changes.Print(out, every_change);
  } else if (result.receipt.before == result.receipt.after) {
    out.Line("Nothing can be improved.");
  }
  if (why_kept) {
    out.Line(response.kept().empty() ? "Nothing that looked removable had to stay." : "Kept:");
    SpriteLists kept;
    for (const v1::Kept& item : response.kept()) kept.Add(item.change());
    kept.Print(out, every_change);
  }

  out.Line(SizeLine("project.json", before.json().size(), result.view().json.size()));
  if (AssetBytes(before.assets()) > 0) {
    out.Line(SizeLine("Other files", AssetBytes(before.assets()), AssetBytes(result.assets)));
  }
  if (before.form() == ProjectForm::kArchive) {
    out.Line(SizeLine("The .sb3", before.stored_bytes(), stored_bytes));
  }
  PrintStanding(before.json().size(), response, out);
  out.Line(Concat("The checker accepted the result under the ", result.receipt.lens, " lens."));
  out.Line(output.empty() ? "This was a dry run; nothing was written."
                          : Concat("Wrote ", output, " and ", ReceiptPath(output).string()));
}

}  // namespace certiblock::cli
