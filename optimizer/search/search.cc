#include "optimizer/search/search.h"

#include <algorithm>
#include <array>
#include <utility>

#include "absl/algorithm/container.h"
#include "checker/concat.h"
#include "checker/digest.h"
#include "checker/limits.h"
#include "checker/text.h"
#include "client/inventory/things.h"
#include "optimizer/json_writer.h"
#include "optimizer/wording.h"

namespace certiblock {
namespace {

// Left for the steps that follow a saturation cut short by the checker's limit.
constexpr size_t kSpareSteps = 32;

// A refusal that only says the thing is plainly in use tells a user nothing.
bool IsSurprising(Obligation obligation) {
  using enum Obligation;
  constexpr std::array kPlain = {kLocator,  kNotSelected, kNotWorn,     kUnreferenced,
                                 kUncalled, kNeverRuns,   kOverwritten, kNeverShown};
  return std::find(kPlain.begin(), kPlain.end(), obligation) == kPlain.end();
}

uint64_t AssetBytes(const Program& program) {
  uint64_t bytes = 0;
  for (const auto& [name, asset] : program.assets) bytes += asset->size;
  return bytes;
}

}  // namespace

bool Search::Enabled(std::string_view family) const {
  return plan_.families.contains(std::string(family));
}

bool Search::Saturate() {
  json_bytes_ = JsonSize(program().root);
  // A removal can make any other possible, so they go round until a whole round finds nothing.
  std::vector<const Proposer*> removals;
  for (const Proposer& proposer : Proposers()) {
    if (proposer.propose != nullptr && proposer.phase == Phase::kRemoval)
      removals.push_back(&proposer);
  }
  std::vector<std::vector<Kept>> kept(removals.size());
  size_t idle = 0;
  for (size_t i = 0; idle < removals.size(); i = (i + 1) % removals.size()) {
    if (options_.cancelled && options_.cancelled()) return false;
    if (recorder_.steps().size() + kSpareSteps >= kMaxSteps) break;
    idle = RunStep(*removals[i]) ? 0 : idle + 1;
    kept[i] = std::exchange(report_.kept, {});
  }
  for (const std::vector<Kept>& some : kept) {
    report_.kept.insert(report_.kept.end(), some.begin(), some.end());
  }
  for (const Proposer& proposer : Proposers()) {
    if (proposer.propose == nullptr || proposer.phase != Phase::kRespelling) continue;
    if (options_.cancelled && options_.cancelled()) return false;
    while (RunStep(proposer) && std::exchange(again_, false)) {
    }
  }
  return true;
}

bool Search::RunStep(const Proposer& proposer) {
  const Family& family = *FindFamily(proposer.family);
  proposer_ = &proposer;
  if (!Enabled(family.name)) return false;
  recorder_.BeginStep(family);
  commented_.clear();
  const uint64_t asset_bytes = AssetBytes(program());
  proposer.propose(*this);
  if (!recorder_.step_has_edits()) return false;

  auto saving =
      std::find_if(report_.savings.begin(), report_.savings.end(),
                   [&](const FamilySaving& known) { return known.family == family.name; });
  if (saving == report_.savings.end()) {
    saving = report_.savings.insert(saving, {.family = std::string(family.name),
                                             .title = std::string(proposer.title),
                                             .tidying = proposer.tidying});
  }
  const size_t before = std::exchange(json_bytes_, JsonSize(program().root));
  saving->edits += recorder_.steps().back().edits.size();
  saving->json_bytes += static_cast<int64_t>(before) - static_cast<int64_t>(json_bytes_);
  saving->asset_bytes += asset_bytes - AssetBytes(program());
  return true;
}

bool Search::Barred(const Edit& edit) const {
  return !plan_.barred.empty() &&
         plan_.barred.contains(EditKey(recorder_.family().name, edit.kind, edit.target, edit.id));
}

Change Search::Labelled(Change change) const {
  change.family = proposer_->family;
  change.title = proposer_->title;
  change.tidying = proposer_->tidying;
  change.visible = recorder_.family().lens != Lens::kDebug;
  if (change.reason.empty()) change.reason = proposer_->reason;
  return change;
}

Outcome Search::Attempt(Edit& edit, Change change, const std::function<std::string()>& describe,
                        bool weighty) {
  const Outcome refusal = recorder_.Try(edit);
  if (!describe ||
      (refusal && !(options_.report_kept && (weighty || IsSurprising(refusal->obligation))))) {
    return refusal;
  }
  const Edit& tried = refusal ? edit : recorder_.steps().back().edits.back();
  change = Labelled(std::move(change));
  change.kind = tried.kind;
  change.target = tried.target;
  change.id = Printable(tried.id);
  change.description = describe();
  if (tried.target >= 0) change.sprite = Printable(program().targets[tried.target].name);
  if (!refusal) {
    report_.changes.push_back(std::move(change));
    return refusal;
  }
  NoteKept(std::move(change), *refusal);
  return refusal;
}

void Search::NoteKept(Change change, const Refusal& refusal) {
  if (!options_.report_kept) return;
  change.reason = refusal.reason;
  if (refusal.site.block >= 0) {
    const Target& owner = program().targets[refusal.site.target];
    change.reason = Concat(DescribeBlock(program(), owner, owner.blocks[refusal.site.block]),
                           " in ", Printable(owner.name), ": ", refusal.reason);
  }
  report_.kept.push_back(
      {Labelled(std::move(change)), std::string(Describe(refusal.obligation).name)});
}

const Asset& Search::AddFile(std::string name, std::string bytes) {
  if (!report_.new_files) report_.new_files = std::make_shared<std::deque<NewFile>>();
  NewFile& file = report_.new_files->emplace_back(NewFile{std::move(bytes)});
  file.asset = {std::move(name), file.bytes.size(), Sha256Hex(file.bytes), file.bytes};
  return file.asset;
}

bool Search::IsKept(int target_index, const Offer& offer) {
  const auto named = [&](std::string_view name) {
    return !name.empty() && absl::c_linear_search(options_.keep, name);
  };
  if (named(offer.name) || named(offer.owner)) return true;
  if (target_index < 0) return false;
  const Target& target = program().targets[target_index];
  if (named(target.name)) return true;
  if (offer.block < 0 || target.blocks[offer.block].root < 0) return false;
  const Block& head = target.blocks[target.blocks[offer.block].root];
  const Block* prototype = head.op->role == Role::kDefinition ? target.Argument(head) : nullptr;
  return prototype != nullptr && NamesCustomBlock(options_.keep, prototype->proccode().text());
}

bool Search::Chosen(const Edit& edit, const Offer& offer) {
  const Family& family = recorder_.family();
  if (Barred(edit) || !plan_.Allows(family.name, edit.kind)) return false;
  if (family.lens == Lens::kDebug) return true;
  if (plan_.remove_only &&
      !plan_.remove_only->contains(Item(edit.kind, edit.target, Printable(edit.id)))) {
    return false;
  }
  return options_.keep.empty() || !IsKept(edit.target, offer);
}

bool Search::Propose(Edit edit, const std::function<std::string()>& describe, Offer offer) {
  if (!Chosen(edit, offer)) return false;
  Change change = {.reason = std::move(offer.reason), .file = std::move(offer.file)};
  if (options_.fit) {
    change.bytes = JsonSize(offer.node);
    change.work = offer.work;
    // A file counts only where it is too large by itself.
    const auto file = program().assets.find(change.file);
    if (file != program().assets.end() && file->second->size > kScratchAssetLimit) {
      change.bytes += file->second->size;
    }
  }
  return !Attempt(edit, std::move(change), describe, offer.weighty);
}

bool Search::ProposeSequel(Edit edit) { return !ProposeQuietly(std::move(edit)); }

Outcome Search::ProposeQuietly(Edit edit) {
  CB_REQUIRE(!Barred(edit), kLocator, "the checker refused this edit");
  return recorder_.Try(edit);
}

void Search::Summarize(std::string kind, std::string description) {
  const std::string_view family = recorder_.family().name;
  const bool repeated = !report_.changes.empty() && report_.changes.back().family == family;
  if (!recorder_.step_has_edits() || repeated) return;
  report_.changes.push_back(
      Labelled({.kind = std::move(kind), .description = std::move(description)}));
}

// A comment on a removed block would stay in the file but vanish from the editor.
bool Search::HoldsComment(int target_index, const std::vector<int>& blocks) {
  const Target& target = program().targets[target_index];
  if (target.comment_index.empty()) return false;
  const auto [ids, fresh] = commented_.try_emplace(target_index);
  if (fresh) {
    for (const auto& [id, comment] : target.comment_index) {
      if (comment->value["blockId"].is_string())
        ids->second.insert(comment->value["blockId"].text());
    }
  }
  return std::any_of(blocks.begin(), blocks.end(), [&, &ids = ids](int index) {
    return ids->second.contains(target.blocks[index].id());
  });
}

bool Search::MayGo(std::string_view kind, Site site, const std::vector<int>& blocks) {
  const Target& target = program().targets[site.target];
  const Block& block = target.blocks[site.block];
  const Edit edit = {std::string(kind), site.target, std::string(block.id())};
  Offer offer = {.block = site.block};
  // A variable or list that is kept also keeps the blocks that fill it.
  if (kind == "statement" && block.reference >= 0) offer.name = target.ReferenceOf(block)->name;
  return Chosen(edit, offer) && !plan_.spared.contains(std::pair(edit.target, edit.id)) &&
         !HoldsComment(edit.target, blocks);
}

Change Search::Weighed(int target_index, const std::vector<int>& blocks) {
  if (!options_.fit) return {};
  const Target& target = program().targets[target_index];
  Change change = {.work = kBlockWork * VisibleBlocks(target, blocks) + 1};
  for (const int index : blocks) {
    const Block& block = target.blocks[index];
    if (block.member != nullptr) change.bytes += block.id().size() + JsonSize(*block.node);
  }
  return change;
}

bool Search::ProposeBlocks(std::string_view kind, Site site, const std::vector<int>& blocks,
                           std::string description, std::string_view reason) {
  if (!MayGo(kind, site, blocks)) return false;
  Edit edit = {std::string(kind), site.target,
               std::string(program().targets[site.target].blocks[site.block].id())};
  Change change = Weighed(site.target, blocks);
  change.reason = reason;
  return !Attempt(edit, std::move(change), [&] { return std::move(description); });
}

bool Search::ProposeStatement(Site site) {
  const Target& target = program().targets[site.target];
  const Block& block = target.blocks[site.block];
  Edit edit = {"statement", site.target, std::string(block.id())};
  const std::vector<int> blocks = rewriter().Subtree(site, false);
  if (!MayGo(edit.kind, site, blocks)) return false;
  // A block that lies alone is a script, and where things are chosen it goes only as one.
  if (block.holder < 0 && block.next < 0 &&
      (plan_.remove_only || !options_.keep.empty() || absl::c_any_of(options_.only, IsThingKind) ||
       absl::c_any_of(options_.skip, IsThingKind))) {
    return false;
  }

  Rival removal = {.id = edit.id};
  for (const int index : blocks) {
    if (target.blocks[index].member != nullptr)
      removal.bytes += JsonSize(*target.blocks[index].node);
  }
  std::string words = Concat("block ", DescribeBlock(program(), target, block));
  const int holder = block.holder;
  const Outcome refusal =
      Attempt(edit, Weighed(site.target, blocks), [&] { return std::move(words); });
  WeighRivals(site, holder, std::move(removal), refusal);
  return !refusal;
}

// Below a block that waits on a promise, one statement must stay, and any one will do.
void Search::WeighRivals(Site site, int holder, Rival removal, const Outcome& refusal) {
  std::optional<Rival> smallest;
  for (const int above : {holder, site.block}) {
    const auto found = smallest_below_.find(std::pair(site.target, above));
    if (found != smallest_below_.end() && (!smallest || found->second.bytes < smallest->bytes)) {
      smallest = found->second;
    }
  }
  const bool smaller = smallest && smallest->bytes < removal.bytes;
  if (!refusal) {
    smallest_below_[{site.target, holder}] = smaller ? *smallest : std::move(removal);
  } else if (refusal->obligation == Obligation::kTailRule && smaller) {
    alternatives_.emplace_back(site.target, smallest->id);
  }
}

}  // namespace certiblock
