#include <algorithm>
#include <map>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include "checker/analysis/names.h"
#include "checker/concat.h"
#include "checker/digest.h"
#include "checker/families/picture_encoding.h"
#include "checker/text.h"
#include "client/inventory/things.h"
#include "optimizer/explain/meeting.h"
#include "optimizer/pictures/shrink.h"
#include "optimizer/proposer.h"
#include "optimizer/search/search.h"
#include "optimizer/wording.h"

namespace certiblock::proposers {
namespace {

bool MayHoldPng(const Json& costume) {
  return costume["dataFormat"].Is("png") || costume["dataFormat"].Is("svg");
}

struct WornPicture {
  const Asset* file;
  int target;  // Of the first costume that has it.
  std::string_view costume;
};

std::vector<WornPicture> WornPictures(const Program& program, uint64_t least_bytes) {
  std::vector<WornPicture> pictures;
  NameSet seen;
  for (int t = 0; t < static_cast<int>(program.targets.size()); ++t) {
    for (const Json& costume : (*program.targets[t].node)["costumes"].items()) {
      const auto found = program.assets.find(CostumeFile(costume));
      if (MayHoldPng(costume) && found != program.assets.end() &&
          found->second->size >= least_bytes && seen.insert(found->first).second) {
        pictures.push_back({found->second, t, costume["name"].text()});
      }
    }
  }
  return pictures;
}

Change ChangeOf(const Program& program, const WornPicture& picture) {
  return {.kind = "picture",
          .target = picture.target,
          .sprite = Printable(program.targets[picture.target].name),
          .id = Printable(picture.costume),
          .description = Concat("the picture of ", Quoted(picture.costume)),
          .file = picture.file->name};
}

// The checker will decode both files, which takes a fifth as long as encoding one.
const Family& FamilyThatTrustsTheEncoder() {
  static const auto* const kFamily = [] {
    auto* family = new Family(*FindFamily(kPictureFamily));
    family->kinds.front().apply = [](Rewriter& rewriter, const Edit& edit) {
      return ReplacePicture(rewriter, edit,
                            [](bool, std::string_view, std::string_view) { return Outcome(); });
    };
    return family;
  }();
  return *kFamily;
}

// Whether the new file took the old one's place.
bool ProposePicture(Search& search, const WornPicture& picture, ShrunkPicture shrunk) {
  Outcome refusal = shrunk.refusal;
  if (!shrunk.bytes.empty()) {
    const std::string& name = picture.file->name;
    std::string new_name = Md5Hex(shrunk.bytes) + name.substr(kFileStemLength);
    search.rewriter().Offer(search.AddFile(new_name, std::move(shrunk.bytes)));
    refusal = search.ProposeQuietly({"picture", -1, name, {std::move(new_name)}});
    if (!refusal) return true;
  }
  if (refusal) search.NoteKept(ChangeOf(search.program(), picture), *refusal);
  return false;
}

void ProposePictures(Search& search) {
  std::vector<WornPicture> pictures = WornPictures(search.program(), search.plan().least_picture);
  if (pictures.empty()) return;
  if (const Outcome refusal = search.rewriter().RequireStockBlocks()) {
    return search.NoteKept({.kind = "picture", .description = "every picture"}, *refusal);
  }
  std::erase_if(pictures, [&](const WornPicture& it) {
    if (!it.file->content) search.recorder().NoteLacking(*it.file);
    return !it.file->content;
  });
  std::vector<const Asset*> files;
  files.reserve(pictures.size());
  for (const WornPicture& picture : pictures) files.push_back(picture.file);
  std::vector<ShrunkPicture> shrunk = ShrinkPictures(files, search.pictures(), search.options());

  search.recorder().BeginStep(FamilyThatTrustsTheEncoder());
  size_t count = 0;
  for (size_t i = 0; i < pictures.size(); ++i) {
    if (search.options().cancelled && search.options().cancelled()) return;
    if (ProposePicture(search, pictures[i], std::move(shrunk[i]))) ++count;
  }
  search.Summarize("picture", Counted(count, "picture"));
}

// For each file of one program, the files that its costumes have in the other.
using Counterparts = std::map<std::string, std::set<std::string>>;

std::array<Counterparts, 2> CounterpartsOf(const Pairing& pairing, const Program& before,
                                           const Program& after) {
  std::array<Counterparts, 2> sides;
  for (size_t t = 0; t < before.targets.size(); ++t) {
    if (pairing.targets.forward[t] == kUnmatched) continue;
    const Json olds = (*before.targets[t].node)["costumes"];
    const Json news = (*after.targets[pairing.targets.forward[t]].node)["costumes"];
    for (size_t i = 0; i < olds.items().size(); ++i) {
      const int match = pairing.parts[t].costumes.forward[i];
      if (match == kUnmatched || !MayHoldPng(olds.At(i))) continue;
      const std::string old = CostumeFile(olds.At(i));
      const std::string now = CostumeFile(news.At(match));
      sides[0][old].insert(now);
      sides[1][now].insert(old);
    }
  }
  return sides;
}

// All of a file's costumes follow it, so where one file has become several, the second program
// takes the steps back.
void PreparePictures(const Pairing& pairing, Meeting& meeting) {
  for (const Side side : {Side::kBefore, Side::kAfter}) {
    const Program& before = meeting.recorder(Side::kBefore).program();
    const Program& after = meeting.recorder(Side::kAfter).program();
    const std::array<Counterparts, 2> sides = CounterpartsOf(pairing, before, after);
    const bool reverse = side == Side::kAfter;
    const Program& other = reverse ? before : after;
    for (const auto& [name, others] : sides[reverse ? 1 : 0]) {
      const auto offered = other.assets.find(*others.begin());
      if (others.size() > 1 || others.contains(name) || offered == other.assets.end()) continue;
      // One for one, it has been tried the other way round.
      if (reverse && sides[0].at(*others.begin()).size() == 1) continue;
      if (meeting.cancelled()) return;
      meeting.recorder(side).rewriter().Offer(*offered->second);
      meeting.Try(side, {"picture", -1, name, {*others.begin()}});
    }
  }
}

}  // namespace

Proposer PictureEncoding() {
  return {.family = kPictureFamily,
          .title = "Pictures, compressed without loss",
          .reason = "the same pixels fit in fewer bytes",
          .phase = Phase::kRespelling,
          .tidying = true,
          .propose = ProposePictures,
          .prepare = PreparePictures};
}

}  // namespace certiblock::proposers
