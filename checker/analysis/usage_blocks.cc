// What each block may use.
#include "checker/analysis/usage_scan.h"
#include "checker/text.h"

namespace certiblock {
namespace {

// An argument that a call leaves out gets its default, or `undefined` if there are too few.
bool HasAllDefaults(const Block& prototype) {
  const auto ids = ArgumentIds(prototype);
  const std::string_view list = (*prototype.node)["mutation"]["argumentdefaults"].text();
  if (!ids || !list.starts_with('[') || list.find_first_of("[{\\", 1) < list.size()) return false;
  size_t count = list.find_first_not_of("[] \t\r\n") < list.size() ? 1 : 0;
  bool quoted = false;
  for (const char c : list) {
    if (c == '"') quoted = !quoted;
    if (c == ',' && !quoted) ++count;
  }
  return count >= ids->size();
}

}  // namespace

void UsageScan::ScanBlock(const Target& target, const Block& block, Site site) {
  const Op& op = *block.op;
  TargetUsage& own = usage_.targets[site.target];
  if (const Reference* reference = target.ReferenceOf(block)) ScanReference(op, *reference, site);
  if (block.damaged) ScanDamage(target, block, site);
  if (block.astray) Note(own.astray, site);
  if (op.traits != 0) ScanTraits(op, own, site);
  if (op.Has(trait::kExtension)) CountExtension(block.opcode());

  switch (op.role) {
    case Role::kSend:
      return ScanSend(target, block, site);
    case Role::kReceiverHat: {
      const MessageKeys message = MessagesOf(program_, target, block);
      if (message.any) Note(usage_.any_receiver, site);
      for (const std::string& key : message.keys) usage_.receivers[key].push_back(site);
      return;
    }
    case Role::kBackdropHat:
      usage_.backdrop_hats[CaseKey(block.field_text().value_or(""))].push_back(site);
      return;
    case Role::kPickBackdrop:
      if (op.Has(trait::kYields)) Note(usage_.backdrop_awaited, site);
      return ScanPick(usage_.targets[kStage].costumes, target, block, site);
    case Role::kPickCostume:
      return ScanPick(own.costumes, target, block, site);
    case Role::kPickSound:
      return ScanPick(own.sounds, target, block, site);
    case Role::kCostumeInfo:
      return ScanInfo(own.costumes, block.field_text(), site);
    case Role::kBackdropInfo:
      return ScanInfo(usage_.targets[kStage].costumes, block.field_text(), site);
    case Role::kAttribute:
      return ScanAttribute(ObjectOf(target, block), block.field_text(), site);
    case Role::kTouchObject:
      for (TargetUsage& other : Objects(ObjectOf(target, block))) Note(other.hit_mask, site);
      return;
    case Role::kDefinition:
    case Role::kPrototype: {
      const Input* header = target.FindInput(block, "custom_block");
      const bool linked = op.role == Role::kDefinition && header != nullptr && header->block >= 0;
      const Block& prototype = linked ? target.blocks[header->block] : block;
      own.procedures[prototype.proccode().text()].push_back(site.block);
      if (block.damaged) Note(own.odd_procedure, site);
      if (op.role == Role::kPrototype && !usage_.undefined_value && !HasAllDefaults(block)) {
        usage_.undefined_value = site;
      }
      return;
    }
    default:
      return;
  }
}

void UsageScan::ScanTraits(const Op& op, TargetUsage& own, Site site) {
  if (op.Has(trait::kForeign)) Note(usage_.foreign, site);
  if (op.Has(trait::kUndefined)) Note(usage_.undefined_value, site);
  if (op.Has(trait::kAllHitMasks)) Note(usage_.all_hit_masks, site);
  if (op.Has(trait::kBubble)) Note(own.bubble, site);
  if (op.Has(trait::kPenDown)) Note(own.pen_down, site);
  if (op.Has(trait::kHitMask)) Note(own.hit_mask, site);
  if ((op.writes & resource::kSize) != 0) Note(own.resized, site);
  if (op.Has(trait::kOutline)) {
    const Target& target = program_.targets[site.target];
    const Json* object = Target::Literal(target.Argument(target.blocks[site.block]));
    if (op.role != Role::kTouchObject || object == nullptr || object->Is("_edge_")) {
      Note(own.outline, site);
    }
  }
}

void UsageScan::ScanDamage(const Target& target, const Block& block, Site site) {
  TargetUsage& own = usage_.targets[site.target];
  Note(usage_.undefined_value, site);
  const Op& op = *block.op;
  if (op.shape == Shape::kHat && block.misshapen && op.role != Role::kPlayerHat &&
      op.role != Role::kEdgeHat) {
    Note(usage_.odd_hat, site);
  }
  // An input can stand in for the field, and carry any id.
  if ((op.field == "VARIABLE" || op.field == "LIST") &&
      target.FindInput(block, op.field) != nullptr) {
    Note(usage_.wild_reference, site);
  }
  for (const Input& input : target.InputsOf(block)) {
    const bool lost =
        input.block == kMissingBlock || (input.block >= 0 && target.blocks[input.block].shared);
    if (lost || (input.block == kNoBlock && input.obscured != kNoBlock)) {
      int& borrower = own.borrowers.emplace(block.opcode(), site.block).first->second;
      if (borrower != site.block) borrower = kNoBlock;
    }
    if (input.block >= 0 && !input.branch &&
        target.blocks[input.block].op->shape == Shape::kStatement) {
      Note(own.tangled, site);
    }
  }
}

void UsageScan::ScanReference(const Op& op, const Reference& reference, Site site) {
  if (op.role == Role::kShowMonitor) shown_ids_.emplace(reference.id, site);
  if (reference.state == Reference::State::kWild) Note(usage_.wild_reference, site);
  if (!reference.resolved()) doubted_names_.emplace(WithoutTrailingDigits(reference.name), site);
  if (reference.entry < 0) return;
  EntryUsage& entry = usage_.entries[reference.entry];
  Note(entry.mentioned, site);
  const bool only_writes = op.shape == Shape::kStatement && (op.writes & resource::kData) != 0;
  if (!only_writes && op.role != Role::kHideMonitor) Note(entry.read, site);
  if (reference.kind != program_.entries[reference.entry].kind) Note(entry.misread, site);
  if (reference.kind == EntryKind::kMessage) ++entry.message_mentions;
}

void UsageScan::ScanSend(const Target& target, const Block& block, Site site) {
  const Reference* menu = SentMessage(target, block);
  if (menu == nullptr || !menu->resolved()) Note(usage_.send_by_name, site);
  if (!block.op->Has(trait::kYields)) return;
  const MessageKeys message = MessagesOf(program_, target, block);
  if (message.any) Note(usage_.any_awaited, site);
  for (const std::string& key : message.keys) usage_.awaited.emplace(key, site);
}

void UsageScan::ScanPick(MediaUsage& media, const Target& target, const Block& block, Site site) {
  Json* literal = Target::Literal(target.Argument(block));
  if (literal == nullptr || !literal->is_string()) return Note(media.by_position, site);
  const std::string_view name = literal->text();
  if (const auto found = media.by_name.find(name); found != media.by_name.end()) {
    Note(media.items[found->second].selected, site);
    media.items[found->second].selectors.push_back(literal);
    media.last_used = std::max(media.last_used, found->second);
  } else if (MayBeNumber(name) || name == "next costume" || name == "previous costume" ||
             name == "next backdrop" || name == "previous backdrop" || name == "random backdrop") {
    Note(media.by_position, site);
  }
}

void UsageScan::ScanInfo(MediaUsage& media, std::optional<std::string_view> choice, Site site) {
  if (!choice || *choice == "number") Note(media.number_read, site);
  if (!choice || *choice != "number") Note(media.name_read, site);
}

void UsageScan::ScanAttribute(int object, std::optional<std::string_view> property, Site site) {
  if (!property) Note(usage_.any_attribute, site);
  if (property && object == Program::kAnySprite) usage_.attributes.insert(*property);
  if (property && object >= 0) usage_.targets[object].attributes.insert(*property);
  const bool number = !property || property->ends_with(" #");
  const bool name = !property || *property == "costume name" || *property == "backdrop name";
  if (!number && !name) return;
  for (TargetUsage& other : Objects(object)) {
    if (number) Note(other.costumes.number_read, site);
    if (name) Note(other.costumes.name_read, site);
  }
}

int UsageScan::ObjectOf(const Target& target, const Block& block) const {
  const Json* object = Target::Literal(target.Argument(block));
  if (object == nullptr || !object->is_string()) return Program::kAnySprite;
  return object->Is("_stage_") ? kStage : program_.FindSprite(object->text());
}

std::span<TargetUsage> UsageScan::Objects(int object) {
  const std::span<TargetUsage> all(usage_.targets);
  if (object == Program::kAnySprite) return all;
  return object < 0 ? all.first(0) : all.subspan(object, 1);
}

void UsageScan::CountExtension(std::string_view opcode) {
  const std::string_view extension = ExtensionOf(opcode);
  if (!extension.empty() && !IsSilentExtension(extension)) ++usage_.extensions[extension];
}

}  // namespace certiblock
