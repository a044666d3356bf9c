// Keys that the loader gives the same value, or only tests for truth, when they are absent.
//
// Not among them: "parent", and "next" on a statement, which the VM compares with null; a monitor's
// "visible"; a sound's "md5ext"; a mutation's "children"; and "layerOrder".
//
// In a project with a flaw, the keys whose meaning depends on other blocks or monitors stay.
//
// An edit with no id drops every such key of its kind, or only those in `values` if it lists any;
// there, "id" stands for the null id of every field. With an id, `values` lists the keys, once for
// each holder with that id.
#include <algorithm>
#include <array>

#include "checker/analysis/turbowarp.h"
#include "checker/rewriter.h"
#include "checker/text.h"

namespace certiblock::families {
namespace {

// A key and its default as a token; "{}" is any empty container and a quote starts a string.
using Default = std::pair<std::string_view, std::string_view>;

constexpr auto kProjectDefaults =
    std::to_array<Default>({{"monitors", "{}"}, {"extensions", "{}"}});
constexpr auto kMonitorDefaults = std::to_array<Default>({{"mode", "\"default"},
                                                          {"spriteName", "null"},
                                                          {"width", "0"},
                                                          {"height", "0"},
                                                          {"sliderMin", "0"},
                                                          {"sliderMax", "100"},
                                                          {"isDiscrete", "true"}});
constexpr auto kTargetDefaults = std::to_array<Default>({{"lists", "{}"},
                                                         {"broadcasts", "{}"},
                                                         {"comments", "{}"},
                                                         {"currentCostume", "0"},
                                                         {"volume", "100"},
                                                         {"tempo", "60"},
                                                         {"videoTransparency", "50"},
                                                         {"videoState", "\"on"},
                                                         {"textToSpeechLanguage", "null"},
                                                         {"visible", "true"},
                                                         {"x", "0"},
                                                         {"y", "0"},
                                                         {"size", "100"},
                                                         {"direction", "90"},
                                                         {"draggable", "false"},
                                                         {"rotationStyle", "\"all around"}});
constexpr auto kCommentDefaults =
    std::to_array<Default>({{"blockId", "null"}, {"minimized", "false"}});
constexpr auto kBlockDefaults = std::to_array<Default>(
    {{"inputs", "{}"}, {"fields", "{}"}, {"shadow", "false"}, {"topLevel", "false"}});

bool IsDefault(const Json& value, std::string_view token) {
  if (token == "{}") return value.IsEmptyContainer();
  if (token.front() == '"') return value.Is(token.substr(1));
  if (value.is_number()) return !FirstDifference(value, Json::Number(token));
  return !value.is_string() && value.text() == token;
}

// Collects what can go from the holders that the edit names.
class Droppable {
 public:
  explicit Droppable(const Edit& edit) : edit_(edit) {}

  [[nodiscard]] bool Names(std::string_view id) const { return edit_.id.empty() || edit_.id == id; }

  void Add(std::string_view key, Json* value) {
    if (value == nullptr) return;
    const bool all = edit_.id.empty() && edit_.values.empty();
    if (all || std::count(edit_.values.begin(), edit_.values.end(), key) > 0) {
      values_.push_back(value);
    }
  }

  void AddFieldId(std::string_view field, Json* id) { Add(edit_.id.empty() ? "id" : field, id); }

  [[gnu::always_inline]] void AddDefaults(const Json& holder, std::span<const Default> defaults) {
    for (Member& member : holder.members()) {
#pragma GCC unroll 4
      for (const auto& [key, token] : defaults) {
        if (SameKey(member.key, key) && IsDefault(member.value, token)) Add(key, &member.value);
      }
    }
  }

  Outcome Drop() {
    CB_REQUIRE(edit_.id.empty() || values_.size() == edit_.values.size(), kDefaultValue,
               "Scratch would load the project differently without this key");
    CB_REQUIRE(!values_.empty(), kLocator, "there is no such key to drop");
    for (Json* value : values_) value->Erase();
    return std::nullopt;
  }

 private:
  const Edit& edit_;
  std::vector<Json*> values_;
};

void AddBlockKeys(const Program& program, const Target& target, const Block& block,
                  Droppable& keys) {
  if (block.removed || !block.node->is_object()) return;
  keys.AddDefaults(*block.node, kBlockDefaults);
  // The VM asks for the next block only of those that it runs as statements.
  const bool value = block.op->shape == Shape::kReporter || block.op->shape == Shape::kLiteral;
  if (value && block.holder >= 0 && !block.in_stack && !program.flaw && block.next == kNoBlock) {
    keys.Add("next", block.node->Find("next"));
  }
  if (program.flaw || target.ReferenceOf(block) != nullptr) return;
  for (const auto& [name, field] : (*block.node)["fields"].members()) {
    if (field.items().size() == 2 && field.At(1).is_null())
      keys.AddFieldId(name, &field.items()[1]);
  }
}

void AddTargetKeys(const Edit& edit, Rewriter& rewriter, const Target& target, Droppable& keys) {
  if (edit.kind == "target_keys") {
    if (keys.Names("target")) keys.AddDefaults(*target.node, kTargetDefaults);
  } else if (edit.kind == "comment_keys") {
    for (const auto& [id, comment] : (*target.node)["comments"].members()) {
      if (keys.Names(id)) keys.AddDefaults(comment, kCommentDefaults);
    }
  } else if (edit.kind == "costume_keys") {
    // Twins could become equal entries, which Scratch refuses.
    for (const MediaUsage::Item& item : rewriter.usage().targets[edit.target].costumes.items) {
      const Json& costume = *item.node;
      if (keys.Names(costume["name"].text()) && !item.ambiguous &&
          costume["md5ext"].Is(CostumeFile(costume))) {
        keys.Add("md5ext", costume.Find("md5ext"));
      }
    }
  } else if (edit.id.empty()) {
    for (size_t i = 0; i < target.named_blocks; ++i)
      AddBlockKeys(rewriter.program(), target, target.blocks[i], keys);
  } else if (const int index = target.FindBlock(edit.id); index >= 0) {
    AddBlockKeys(rewriter.program(), target, target.blocks[index], keys);
  }
}

Outcome DropDefaultKeys(Rewriter& rewriter, const Edit& edit) {
  const Program& program = rewriter.program();
  Droppable keys(edit);
  if (edit.kind == "project_keys") {
    if (keys.Names("project")) keys.AddDefaults(program.root, kProjectDefaults);
    // The browser that saved the project, which the loader never reads.
    if (keys.Names("meta")) keys.Add("agent", program.root["meta"].Find("agent"));
    // Nor does it read this list: a stock extension is loaded for its blocks.
    if (edit.id == "extensions" && !rewriter.usage().foreign) {
      for (Json& name : program.root["extensions"].items()) {
        if (name.is_string() && !PackagerNeeds(program, name.text())) keys.Add(name.text(), &name);
      }
    }
  } else if (edit.kind == "monitor_keys") {
    for (const Json& monitor : program.root["monitors"].items()) {
      if (!program.flaw && keys.Names(monitor["id"].text()))
        keys.AddDefaults(monitor, kMonitorDefaults);
    }
  } else {
    AddTargetKeys(edit, rewriter, program.targets[edit.target], keys);
  }
  return keys.Drop();
}

}  // namespace

Family DefaultKeys() {
  using enum Obligation;
  return {.name = "default_keys",
          .lens = Lens::kDebug,
          .summary = "Drops keys whose absence the loader treats the same.",
          .kinds = {{"project_keys", Scope::kProject, DropDefaultKeys},
                    {"monitor_keys", Scope::kProject, DropDefaultKeys},
                    {"target_keys", Scope::kTarget, DropDefaultKeys},
                    {"costume_keys", Scope::kTarget, DropDefaultKeys},
                    {"comment_keys", Scope::kTarget, DropDefaultKeys},
                    {"block_keys", Scope::kTarget, DropDefaultKeys}},
          .obligations = {kDefaultValue},
          .respells = true};
}

}  // namespace certiblock::families
