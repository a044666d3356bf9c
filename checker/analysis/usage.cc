#include "checker/analysis/usage.h"

#include <algorithm>
#include <span>

#include "checker/concat.h"
#include "checker/text.h"

namespace certiblock {
namespace {

void Note(Witness& fact, Site site) {
  if (!fact) fact = site;
}

MediaUsage ListMedia(const Json& list, bool renumbered) {
  MediaUsage media;
  NameSet twins;
  const auto twin_key = [&](const Json& node) {
    return renumbered ? WithoutTrailingDigits(node["name"].text()) : node["name"].text();
  };
  for (Json& node : list.items()) {
    if (node.absent()) continue;
    if (!media.by_name.emplace(node["name"].text(), media.items.size()).second) {
      twins.insert(twin_key(node));
    }
    media.items.push_back({.node = &node});
  }
  if (twins.empty()) return media;
  for (size_t i = 0; i < media.items.size(); ++i) {
    // A name that is not in the file may select a renumbered twin.
    media.items[i].ambiguous = twins.contains(twin_key(*media.items[i].node));
    if (media.items[i].ambiguous) media.last_used = i;
  }
  return media;
}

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

class UsageScan {
 public:
  UsageScan(const Program& program, Usage& usage) : program_(program), usage_(usage) {}

  void Run() {
    usage_.entries.resize(program_.entries.size());
    for (const Target& target : program_.targets) {
      TargetUsage& own = usage_.targets.emplace_back();
      own.costumes = ListMedia((*target.node)["costumes"], true);
      own.sounds = ListMedia((*target.node)["sounds"], false);
      const Json current = (*target.node)["currentCostume"];
      const auto last = static_cast<double>(own.costumes.items.size() - 1);
      own.costumes.worn =
          current.absent() ? 0 : static_cast<size_t>(std::min(current.number(), last));
      own.costumes.last_used = std::max(own.costumes.last_used, own.costumes.worn);
      if ((*target.node)["draggable"].is_true()) own.hit_mask = Site{};
    }
    for (int t = 0; t < static_cast<int>(program_.targets.size()); ++t) {
      const Target& target = program_.targets[t];
      for (int b = 0; b < static_cast<int>(target.blocks.size()); ++b) {
        if (!target.blocks[b].removed) ScanBlock(target, target.blocks[b], {t, b});
      }
    }
    ScanMonitors();
    SpreadToEntries();
  }

 private:
  void ScanBlock(const Target& target, const Block& block, Site site) {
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

  void ScanTraits(const Op& op, TargetUsage& own, Site site) {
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

  void ScanDamage(const Target& target, const Block& block, Site site) {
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

  void ScanReference(const Op& op, const Reference& reference, Site site) {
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

  void ScanSend(const Target& target, const Block& block, Site site) {
    const Reference* menu = SentMessage(target, block);
    if (menu == nullptr || !menu->resolved()) Note(usage_.send_by_name, site);
    if (!block.op->Has(trait::kYields)) return;
    const MessageKeys message = MessagesOf(program_, target, block);
    if (message.any) Note(usage_.any_awaited, site);
    for (const std::string& key : message.keys) usage_.awaited.emplace(key, site);
  }

  static void ScanPick(MediaUsage& media, const Target& target, const Block& block, Site site) {
    Json* literal = Target::Literal(target.Argument(block));
    if (literal == nullptr || !literal->is_string()) return Note(media.by_position, site);
    const std::string_view name = literal->text();
    if (const auto found = media.by_name.find(name); found != media.by_name.end()) {
      Note(media.items[found->second].selected, site);
      media.items[found->second].selectors.push_back(literal);
      media.last_used = std::max(media.last_used, found->second);
    } else if (MayBeNumber(name) || name == "next costume" || name == "previous costume" ||
               name == "next backdrop" || name == "previous backdrop" ||
               name == "random backdrop") {
      Note(media.by_position, site);
    }
  }

  static void ScanInfo(MediaUsage& media, std::optional<std::string_view> choice, Site site) {
    if (!choice || *choice == "number") Note(media.number_read, site);
    if (!choice || *choice != "number") Note(media.name_read, site);
  }

  void ScanAttribute(int object, std::optional<std::string_view> property, Site site) {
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

  [[nodiscard]] int ObjectOf(const Target& target, const Block& block) const {
    const Json* object = Target::Literal(target.Argument(block));
    if (object == nullptr || !object->is_string()) return Program::kAnySprite;
    return object->Is("_stage_") ? kStage : program_.FindSprite(object->text());
  }

  std::span<TargetUsage> Objects(int object) {
    const std::span<TargetUsage> all(usage_.targets);
    if (object == Program::kAnySprite) return all;
    return object < 0 ? all.first(0) : all.subspan(object, 1);
  }

  void CountExtension(std::string_view opcode) {
    const std::string_view extension = ExtensionOf(opcode);
    if (!extension.empty() && !IsSilentExtension(extension)) ++usage_.extensions[extension];
  }

  // The stage is searched first, even if a sprite has its name.
  [[nodiscard]] int OwnerOf(const Json& monitor) const {
    const Json name = monitor["spriteName"];
    if (!name.is_string() || name.Is("")) return Program::kNoSprite;
    return name.Is(program_.targets[kStage].name) ? kStage : program_.FindSprite(name.text());
  }

  void ScanMonitors() {
    const Json monitors = program_.root["monitors"];
    if (!monitors.is_array() && !monitors.absent() && !monitors.is_null()) Note(usage_.foreign, {});
    absl::flat_hash_map<std::string, std::string_view> places;
    for (Json& node : monitors.items()) {
      if (node.absent()) continue;
      const Op& op = FindOp(node["opcode"].text());
      const Json params = node["params"];
      // Without a sprite, a monitor runs on whichever one the editor has selected.
      const int found = OwnerOf(node);
      const int owner = found >= 0 ? found : Program::kAnySprite;
      const std::string_view id = program_.LoadedId(node["id"].text());
      const bool data = op.role == Role::kWholeValue;
      CountExtension(node["opcode"].text());
      if (!node["id"].is_string() || op.shape != Shape::kReporter || id.starts_with("undefined_") ||
          op.Has(trait::kHitMask) || (!data && (op.reads & resource::kData) != 0)) {
        Note(usage_.foreign, {});
      }

      MonitorUsage& monitor = usage_.monitors[node["id"].text()];
      monitor.ambiguous = monitor.node != nullptr || IsReservedName(id);
      monitor.node = &node;
      const std::string place =
          op.Has(trait::kPerSprite) ? Concat(op.name, "<", owner) : std::string(id);
      if (const auto [twin, fresh] = places.emplace(place, node["id"].text()); !fresh) {
        monitor.ambiguous = usage_.monitors.at(twin->second).ambiguous = true;
      }
      if (const auto shown = shown_ids_.find(id); shown != shown_ids_.end()) {
        monitor.shown = shown->second;
      }
      if (!node["visible"].is_false()) monitor.shown = Site{};
      // Two monitors with one id merge, so a hidden one's entry may be on show.
      if (data || monitor.ambiguous) monitored_ids_[id] |= monitor.shown || monitor.ambiguous;

      const Json choice = params[op.field];
      const auto text = choice.is_string() ? std::optional(choice.text()) : std::nullopt;
      if (data) ScanDataMonitor(op, id, found >= 0 ? found : kStage, choice, monitor);
      if (op.role == Role::kAttribute) ScanAttribute(Program::kAnySprite, text, {});
      if (op.role == Role::kBackdropInfo) ScanInfo(usage_.targets[kStage].costumes, text, {});
      if (op.role == Role::kCostumeInfo) {
        for (TargetUsage& other : Objects(owner)) ScanInfo(other.costumes, text, {});
      }
    }
  }

  void ScanDataMonitor(const Op& op, std::string_view id, int owner, const Json& name,
                       MonitorUsage& monitor) {
    for (const int scope : {owner, kStage}) {
      const auto& index = program_.targets[scope].entry_index;
      const auto found = index.find(id);
      if (found == index.end()) continue;
      const Entry& entry = program_.entries[found->second];
      // The newer VM points a show block with an unknown id at the entry with its name.
      if (const auto repair = doubted_names_.find(WithoutTrailingDigits(entry.name));
          repair != doubted_names_.end()) {
        Note(monitor.shown, repair->second);
      }
      if ((entry.kind == EntryKind::kList) != (op.field == "LIST")) break;
      if (entry.kind == EntryKind::kMessage) Note(usage_.entries[found->second].misread, {});
      return;
    }
    if (!shown_ids_.empty() && !doubted_names_.empty()) Note(monitor.shown, {});
    monitored_names_.insert(name.text());
  }

  void SpreadToEntries() {
    for (size_t i = 0; i < program_.entries.size(); ++i) {
      const Entry& entry = program_.entries[i];
      EntryUsage& use = usage_.entries[i];
      Witness doubt = usage_.wild_reference;
      const auto by_name = doubted_names_.find(WithoutTrailingDigits(entry.name));
      if (by_name != doubted_names_.end()) doubt = by_name->second;
      if (monitored_names_.contains(entry.name)) doubt = Site{};
      const auto monitor = monitored_ids_.find(entry.id);
      if (doubt || monitor != monitored_ids_.end()) Note(use.mentioned, doubt.value_or(Site{}));
      if (doubt || (monitor != monitored_ids_.end() && monitor->second)) {
        Note(use.read, doubt.value_or(Site{}));
      }
    }
  }

  const Program& program_;
  Usage& usage_;
  NameMap<Site> shown_ids_;
  NameMap<Site> doubted_names_;  // Without trailing digits.
  NameMap<bool> monitored_ids_;  // Whether it can be seen.
  NameSet monitored_names_;
};

}  // namespace

const Reference* SentMessage(const Target& target, const Block& send) {
  const Block* menu = target.Argument(send);
  if (menu == nullptr || !target.InputsOf(send).front().shows_shadow()) return nullptr;
  const Reference* reference = target.ReferenceOf(*menu);
  return reference != nullptr && reference->kind == EntryKind::kMessage ? reference : nullptr;
}

MessageKeys MessagesOf(const Program& program, const Target& target, const Block& block) {
  const Reference* reference =
      block.op->role == Role::kSend ? SentMessage(target, block) : target.ReferenceOf(block);
  if (block.misshapen || reference == nullptr ||
      (!reference->resolved() && reference->state != Reference::State::kDangling)) {
    return {.any = true};
  }
  // One VM matches a receiver by its own text and the other by its entry's name.
  MessageKeys message = {.keys = {CaseKey(reference->name)}};
  if (reference->state == Reference::State::kStale) {
    std::string key = CaseKey(program.entries[reference->entry].name);
    if (key != message.keys.front()) message.keys.push_back(std::move(key));
  }
  return message;
}

bool TargetUsage::Lends(const Target& target, int block) const {
  if (borrowers.empty() || target.blocks[block].input_count == 0) return false;
  const auto found = borrowers.find(target.blocks[block].opcode());
  return found != borrowers.end() && found->second != block;
}

Usage::Usage(const Program& program) { UsageScan(program, *this).Run(); }

bool Usage::IsAttribute(const Entry& entry) const {
  return entry.kind == EntryKind::kVariable &&
         (any_attribute || attributes.contains(entry.name) ||
          targets[entry.target].attributes.contains(entry.name));
}

Witness Usage::Receiver(const MessageKeys& message) const {
  for (const std::string& key : message.keys) {
    if (const auto found = receivers.find(key); found != receivers.end()) return found->second[0];
  }
  return any_receiver;
}

}  // namespace certiblock
