// What each monitor may use, and whether it can be seen.
#include <string>

#include "checker/analysis/usage_scan.h"
#include "checker/concat.h"
#include "checker/text.h"

namespace certiblock {

// The stage is searched first, even if a sprite has its name.
int UsageScan::OwnerOf(const Json& monitor) const {
  const Json name = monitor["spriteName"];
  if (!name.is_string() || name.Is("")) return Program::kNoSprite;
  return name.Is(program_.targets[kStage].name) ? kStage : program_.FindSprite(name.text());
}

void UsageScan::ScanMonitors() {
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

void UsageScan::ScanDataMonitor(const Op& op, std::string_view id, int owner, const Json& name,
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

}  // namespace certiblock
