// The fence keeps up to 15 pixels of a sprite's box on the stage, working in float32 from the old
// position. If the box always contains the sprite's position, a target at least 16 pixels inside
// the stage is never fenced, provided that rounding errors stay under the spare pixel. They do
// unless the sprite is far away, and it can get there only while a NaN position lifts the fence.
#include "checker/families/fence.h"

#include <algorithm>
#include <cmath>

#include "checker/analysis/turbowarp.h"
#include "checker/digest.h"
#include "checker/model/image_size.h"
#include "checker/text.h"

namespace certiblock {
namespace {

// Lengths up to this keep float32 errors to a fraction of a pixel.
constexpr double kLargestLength = 5e5;

bool IsWithin(const Target& target, const Block& move, std::string_view axis, double bound) {
  const Json* literal = Target::Literal(target.Argument(move, target.FindInput(move, axis)));
  const std::optional<double> value =
      literal != nullptr ? PlainNumber(literal->text()) : std::nullopt;
  return value && std::abs(*value) <= bound;
}

std::optional<ImageBox> BoxOf(const Program& program, const Json& costume) {
  const auto found = program.assets.find(CostumeFile(costume));
  if (found == program.assets.end()) return std::nullopt;
  const Asset& asset = *found->second;
  if (!asset.content || Sha256Hex(*asset.content) != asset.sha256) return std::nullopt;
  // For a costume with no centre, TurboWarp looks for one in a comment of the picture.
  const bool centred =
      costume["rotationCenterX"].is_number() && costume["rotationCenterY"].is_number();
  if (!centred && asset.content->find("rotationCenter:") != std::string::npos) return std::nullopt;
  return ReadImageBox(*asset.content, costume["dataFormat"].Is("svg"));
}

Outcome RequireCentredCostumes(const Program& program, const Target& target, bool resized) {
  const auto start = [&](std::string_view key, double otherwise) {
    return (*target.node)[key].absent() ? otherwise : std::abs((*target.node)[key].number());
  };
  CB_REQUIRE(!MayResizeStage(program), kUnfenced, "TurboWarp gives the stage another size");
  double scale = start("size", 100) / 100;
  double longest = 0;
  for (const Json& costume : (*target.node)["costumes"].items()) {
    if (costume.absent()) continue;
    const std::optional<ImageBox> box = BoxOf(program, costume);
    CB_REQUIRE(box && box->width > 0 && box->height > 0, kUnfenced,
               "a costume's picture is missing or its size cannot be read");
    double x = costume["rotationCenterX"].number();
    double y = costume["rotationCenterY"].number();
    if (std::isnan(x) || std::isnan(y)) {
      x = box->width / 2;
      y = box->height / 2;
    }
    CB_REQUIRE(x >= box->x && x <= box->x + box->width && y >= box->y && y <= box->y + box->height,
               kUnfenced, "a costume is off centre, so the stage's edge can push the sprite back");
    // A bitmap is drawn at its own size or at half of it.
    longest = std::max({longest, box->width + std::abs(box->x), box->height + std::abs(box->y)});
    if (resized) scale = std::max({scale, 1.0, 2 * std::min(720 / box->width, 540 / box->height)});
  }
  CB_REQUIRE(std::max({scale * longest, start("x", 0), start("y", 0), start("direction", 0)}) <=
                 kLargestLength,
             kUnfenced, "the sprite can be so large or far away that rounding moves it");
  return std::nullopt;
}

// Each sprite's outcome, worked out once a step as it reads every costume.
struct CentredSprites {
  explicit CentredSprites(const Program& program) : sprites(program.targets.size()) {}

  struct Sprite {
    std::vector<const Asset*> files;
    Outcome outcome;
  };
  std::vector<std::optional<Sprite>> sprites;
};

}  // namespace

Outcome RequireUnfenced(Rewriter& rewriter, Site move) {
  const Target& target = rewriter.program().targets[move.target];
  const Block& block = target.blocks[move.block];
  CB_REQUIRE(IsWithin(target, block, "X", 224) && IsWithin(target, block, "Y", 164), kUnfenced,
             "this move is not to a fixed place well inside the stage", move);
  const TargetUsage& own = rewriter.usage().targets[move.target];
  CB_FORBID(own.lost_place, kUnfenced,
            "this block can take the sprite so far away that rounding moves it");
  if (own.hidden_nan || own.mistypes) {
    CB_FORBID(own.computed_place, kUnfenced,
              "in TurboWarp this block can be given NaN, which lets the sprite go far away");
  }
  const Program& program = rewriter.program();
  auto& sprite = rewriter.facts<CentredSprites>().sprites[move.target];
  if (!sprite) {
    sprite = CentredSprites::Sprite{
        .outcome = RequireCentredCostumes(program, target, own.resized.has_value())};
    for (const Json& costume : (*target.node)["costumes"].items()) {
      const auto found = program.assets.find(CostumeFile(costume));
      if (found != program.assets.end()) sprite->files.push_back(found->second);
    }
  }
  for (const Asset* file : sprite->files) rewriter.NoteFileRead(*file);
  return sprite->outcome;
}

}  // namespace certiblock
