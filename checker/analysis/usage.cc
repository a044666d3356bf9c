#include "checker/analysis/usage.h"

#include <algorithm>
#include <cmath>

#include "checker/analysis/usage_scan.h"
#include "checker/text.h"

namespace certiblock {
namespace {

MediaUsage ListMedia(const Json& list, bool renumbered) {
  MediaUsage media;
  media.items.reserve(list.items().size());
  media.by_name.reserve(list.items().size());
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

}  // namespace

void UsageScan::Run() {
  usage_.entries.resize(program_.entries.size());
  usage_.targets.reserve(program_.targets.size());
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
  for (const auto& [site, media] : costume_picks_) {
    const Target& target = program_.targets[site.target];
    if (!PicksSafely(target, usage_.targets[site.target], *media, target.blocks[site.block])) {
      Note(usage_.wild_costume, site);
    }
  }
  ScanMonitors();
  SpreadToEntries();
}

void UsageScan::SpreadToEntries() {
  for (size_t i = 0; i < program_.entries.size(); ++i) {
    const Entry& entry = program_.entries[i];
    EntryUsage& use = usage_.entries[i];
    if (entry.cloud) usage_.cloud_names.insert(entry.name);
    Witness doubt;
    const auto by_name = doubted_names_.find(WithoutTrailingDigits(entry.name));
    if (by_name != doubted_names_.end()) doubt = by_name->second;
    const auto monitor = monitored_ids_.find(entry.id);
    if (doubt || monitor != monitored_ids_.end()) Note(use.mentioned, doubt.value_or(Site{}));
    if (doubt || (monitor != monitored_ids_.end() && monitor->second)) {
      Note(use.read, doubt.value_or(Site{}));
    }
  }
}

const Reference* SentMessage(const Target& target, const Block& send) {
  const Block* menu = target.Argument(send);
  if (menu == nullptr || !target.InputsOf(send).front().shows_shadow()) return nullptr;
  const Reference* reference = target.ReferenceOf(*menu);
  return reference != nullptr && reference->kind == EntryKind::kMessage ? reference : nullptr;
}

MessageKeys MessagesOf(const Program& program, const Target& target, const Block& block) {
  const Reference* reference =
      block.op->role == Role::kSend ? SentMessage(target, block) : target.ReferenceOf(block);
  if (block.misshapen || reference == nullptr) return {.any = true};
  // One VM matches a receiver by its own text and the other by its entry's name.
  MessageKeys message = {.keys = {CaseKey(reference->name)}};
  if (reference->state == Reference::State::kStale) {
    std::string key = CaseKey(program.entries[reference->entry].name);
    if (key != message.keys.front()) message.keys.push_back(std::move(key));
  }
  // TurboWarp sends the empty name for an unknown id.
  if (!reference->resolved() && block.op->role == Role::kSend) message.keys.emplace_back();
  return message;
}

bool IsModest(const Json& value) {
  constexpr size_t kExactDigits = 15;
  if (!MayBeNumber(value.text())) return true;
  const std::optional<double> number = PlainNumber(value.text());
  // A sound goes by the leading digits alone.
  return number && std::abs(*number) < 1e15 &&
         (value.is_number() || value.text().size() <= kExactDigits);
}

bool PicksSafely(const Target& target, const TargetUsage& own, const MediaUsage& media,
                 const Block& pick) {
  if (pick.op->inputs.empty()) return true;
  const Block* argument = target.Argument(pick);
  if (const Json* literal = Target::Literal(argument)) {
    return IsModest(*literal) || (literal->is_string() && media.by_name.contains(literal->text()));
  }
  return argument != nullptr && argument->op->role == Role::kArgument && !own.wild_argument;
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
  return std::nullopt;
}

}  // namespace certiblock
