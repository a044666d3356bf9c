#include "checker/model/program.h"

#include <algorithm>

#include "checker/concat.h"
#include "checker/json/reader.h"
#include "checker/limits.h"
#include "checker/model/loader.h"
#include "checker/model/schema.h"
#include "checker/text.h"

namespace certiblock {
namespace {

// Scratch's validator calls these methods when it looks for equal costumes or sounds.
bool HidesMethod(const Json& value) {
  return value.Find("valueOf") != nullptr || value.Find("toString") != nullptr ||
         std::ranges::any_of(value.items(), HidesMethod) ||
         std::ranges::any_of(value.members(), HidesMethod, &Member::value);
}

void NoteMediaFlaws(Program& program, int target) {
  const Json& node = *program.targets[target].node;
  for (const Json& list : {node["costumes"], node["sounds"]}) {
    if (list.items().size() > 1 && HidesMethod(list)) {
      program.Note({R"(a costume or sound has the key "valueOf" or "toString")", {target}, true});
    }
  }
  for (const Json& costume : node["costumes"].items()) {
    if (!costume["asset"].absent() ||
        !(costume["md5ext"].absent() || costume["md5ext"].Is(CostumeFile(costume)))) {
      program.Note({"a costume names its picture in two different ways", {target}});
    }
  }
  for (const Json& sound : node["sounds"].items()) {
    if (sound["md5ext"].absent()) program.Note({"a sound has no \"md5ext\"", {target}, true});
  }
}

}  // namespace

std::string CostumeFile(const Json& costume) {
  return Concat(costume["assetId"].text(), ".", costume["dataFormat"].text());
}

const Input* Target::FindInput(const Block& block, std::string_view input_name) const {
  for (const Input& input : InputsOf(block)) {
    if (input.name() == input_name) return &input;
  }
  return nullptr;
}

const Block* Target::Argument(const Block& block) const {
  return Argument(block, FindInput(block, block.op->inputs.substr(0, block.op->inputs.find(' '))));
}

const Block* Target::Argument(const Block& block, const Input* input) const {
  if (block.misshapen || input == nullptr || input->block < 0) return nullptr;
  const Block& argument = blocks[input->block];
  return argument.damaged ? nullptr : &argument;
}

Json* Target::Literal(const Block* argument) {
  // The loader may rewrite the text of a message's menu.
  if (argument == nullptr || argument->op->shape != Shape::kLiteral || argument->reference >= 0) {
    return nullptr;
  }
  return argument->field;
}

int Target::FindBlock(std::string_view id, int likely) const {
  if (likely >= 0 && static_cast<size_t>(likely) < named_blocks && blocks[likely].id() == id &&
      blocks[likely].node->is_object()) {
    return likely;
  }
  const auto found = block_index.find(id);
  return found == block_index.end() || blocks[found->second].removed ? kMissingBlock
                                                                     : found->second;
}

std::vector<Asset> WithContentOf(const Program& other, std::span<const Asset> assets) {
  std::vector<Asset> files(assets.begin(), assets.end());
  for (Asset& file : files) {
    const auto twin = other.assets.find(file.name);
    if (!file.content && twin != other.assets.end() && twin->second->sha256 == file.sha256) {
      file.content = twin->second->content;
    }
  }
  return files;
}

absl::StatusOr<Program> Program::Load(const ProgramView& view) { return LoadWith(view, ReadJson); }

absl::StatusOr<Program> Program::LoadInPlace(const ProgramView& view) {
  return LoadWith(view, ReadJsonInPlace);
}

absl::StatusOr<Program> Program::LoadWith(const ProgramView& view,
                                          absl::StatusOr<Json> (*read)(std::string_view, Arena&)) {
  Program program;
  if (view.assets.size() > kMaxAssets) {
    return absl::InvalidArgumentError(Concat("the project has over ", kMaxAssets, " files"));
  }
  for (const Asset& asset : view.assets) {
    if (asset.sha256.size() != 64 || asset.sha256.find_first_not_of("0123456789abcdef") < 64 ||
        !program.assets.emplace(asset.name, &asset).second) {
      return absl::InvalidArgumentError(
          Concat("the manifest repeats or has a bad digest for ", Printable(asset.name)));
    }
  }

  program.arena = std::make_unique<Arena>(ArenaBytesFor(view.json));
  absl::StatusOr<Json> root = read(view.json, *program.arena);
  if (!root.ok()) return root.status();
  if (absl::Status status = CheckSchema(*root); !status.ok()) return status;
  program.root = *root;
  program.Reload();
  return program;
}

void Program::Reload() {
  targets.clear();
  entries.clear();
  monitors.clear();
  sprite_index_.clear();
  targets.reserve(root["targets"].items().size());
  for (Json& node : root["targets"].items()) {
    const auto index = static_cast<int>(targets.size());
    Target& target = targets.emplace_back();
    target.node = &node;
    target.name = node["name"].text();
    if (index != kStage && !sprite_index_.emplace(target.name, index).second) {
      Note({"two sprites have this name", {index}});
    }
    for (Member& comment : node["comments"].members()) target.comment_index[comment.key] = &comment;
    NoteMediaFlaws(*this, index);
    LoadBlocks(*this, index);
    TraceScripts(*this, index);
  }
  ResolveReferences(*this);
  LoadMonitors(*this);
}

int Program::FindSprite(std::string_view name) const {
  const auto found = sprite_index_.find(name);
  return found == sprite_index_.end() ? kNoSprite : found->second;
}

absl::Status Program::Loads() const {
  if (!flaw || !flaw->stops_loading) return absl::OkStatus();
  const std::string place =
      flaw->site.target < 0 ? "" : Concat("in ", Printable(targets[flaw->site.target].name), ", ");
  return absl::InvalidArgumentError(
      Concat("Scratch would not open this project: ", place, flaw->reason));
}

void Program::Note(const Flaw& found) {
  if (!flaw || (found.stops_loading && !flaw->stops_loading)) flaw = found;
}

}  // namespace certiblock
