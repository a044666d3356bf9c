// Links a target's blocks and marks those that are not as the editor would have saved them.
#include <algorithm>

#include "checker/model/loader.h"
#include "checker/text.h"

namespace certiblock {
namespace {

std::optional<EntryKind> ReferenceKind(std::string_view field_name) {
  if (field_name == "VARIABLE") return EntryKind::kVariable;
  if (field_name == "LIST") return EntryKind::kList;
  if (field_name == "BROADCAST_OPTION") return EntryKind::kMessage;
  return std::nullopt;
}

class BlockLoader {
 public:
  explicit BlockLoader(Target& target) : target_(target), blocks_(target.blocks) {}

  void Load() {
    const std::span<Member> members = (*target_.node)["blocks"].members();
    target_.named_blocks = members.size();
    target_.block_index.reserve(members.size());
    target_.inputs.reserve(members.size() * 3 / 2);
    blocks_.reserve(members.size() * 5 / 2);
    for (Member& member : members) {
      // A short form gets a fresh id on load, so nothing can link to the one in the file.
      if (member.value.is_object())
        target_.block_index[member.key] = static_cast<int>(blocks_.size());
      blocks_.push_back({.member = &member, .node = &member.value});
    }
    for (int i = 0; i < static_cast<int>(members.size()); ++i) {
      if (members[i].value.is_array()) {
        LoadPrimitive(i);
        blocks_[i].top_level = true;
      } else {
        LoadObject(i);
      }
    }
    for (int i = 0; i < static_cast<int>(members.size()); ++i) {
      if (members[i].value.is_array()) target_.block_index[members[i].key] = i;
    }
    MarkDamage();
  }

 private:
  // `parts` holds a value and perhaps an id.
  void LoadField(Block& block, std::string_view name, std::span<Json> parts) {
    const bool expected = block.op->field == "*" || block.op->field == name;
    const Json value = parts.empty() ? Json() : parts[0];
    const bool usable =
        value.is_string() || (value.is_number() && block.op->shape == Shape::kLiteral);
    const bool second = block.field != nullptr && block.op->shape == Shape::kLiteral;
    if (!expected || second || (!usable && block.op->inputs != "*")) block.misshapen = true;
    if (!parts.empty()) block.field = parts.data();

    const std::optional<EntryKind> kind = ReferenceKind(name);
    if (!kind) return;
    if (block.reference >= 0) {
      // The loader repairs only one reference in a block.
      target_.references[block.reference].id_node = nullptr;
      target_.references[block.reference].state = Reference::State::kWild;
      return;
    }
    const Json id = parts.size() > 1 ? parts[1] : Json();
    const bool readable = value.is_string() && (id.is_string() || id.is_null() || id.absent());
    block.reference = static_cast<int>(target_.references.size());
    target_.references.push_back(
        {.id_node = id.is_string() ? &parts[1] : nullptr,
         .name = value.text(),
         .kind = *kind,
         .state = readable ? Reference::State::kDangling : Reference::State::kWild});
  }

  void LoadPrimitive(int index) {
    Block& block = blocks_[index];
    block.op = &PrimitiveOp(static_cast<int>(block.node->At(0).number()));
    LoadField(block, block.op->field, block.node->items().subspan(1));
  }

  int Link(int holder, Json& link, bool in_stack) {
    int index = kNoBlock;
    if (link.is_array()) {
      index = static_cast<int>(blocks_.size());
      blocks_.push_back({.node = &link});
      LoadPrimitive(index);
    } else if (link.is_string()) {
      // The editor mostly saves a block right after the one that holds it.
      index = target_.FindBlock(link.text(), holder + 1);
    }
    if (index < 0) return index;
    Block& block = blocks_[index];
    block.shared = block.holder != kNoBlock;
    block.holder = holder;
    block.link = &link;
    block.in_stack = in_stack;
    return index;
  }

  void LoadObject(int index) {
    const Json node = *blocks_[index].node;
    blocks_[index].op = &FindOp(node["opcode"].text());
    blocks_[index].top_level = node["topLevel"].is_true();
    for (const auto& [name, field] : node["fields"].members()) {
      if (field.is_array()) LoadField(blocks_[index], name, field.items());
    }
    if (Json* next = node.Find("next")) {
      const int linked = Link(index, *next, true);
      blocks_[index].next = linked;
    }
    const size_t first_input = target_.inputs.size();
    for (Member& member : node["inputs"].members()) {
      const std::span<Json> parts = member.value.items();
      Input input = {.member = &member, .branch = member.key.starts_with("SUBSTACK")};
      if (parts.size() > 1) input.block = Link(index, parts[1], input.branch);
      if (parts.size() > 2 && parts[0].number() == 3) input.obscured = Link(index, parts[2], false);
      target_.inputs.push_back(input);
    }
    Block& block = blocks_[index];
    block.first_input = static_cast<uint32_t>(first_input);
    block.input_count = static_cast<uint32_t>(target_.inputs.size() - first_input);
    if (!HasUsualParts(block)) block.misshapen = true;
  }

  [[nodiscard]] bool HasUsualParts(const Block& block) const {
    const Op& op = *block.op;
    const bool needs_field = op.shape == Shape::kLiteral || (!op.field.empty() && op.field != "*");
    if (needs_field && block.field == nullptr) return false;
    const std::span<const Input> inputs = target_.InputsOf(block);
    if (op.role == Role::kCall || op.role == Role::kPrototype) {
      if (!block.proccode().is_string() || IsReservedName(block.proccode().text())) return false;
    }
    if (op.inputs == "*") {
      return op.shape == Shape::kUnknown ||
             std::none_of(inputs.begin(), inputs.end(),
                          [](const Input& input) { return IsSpecialInput(input.name()); });
    }
    size_t matched = 0;
    for (std::string_view rest = op.inputs; !rest.empty();) {
      const std::string_view name = rest.substr(0, rest.find(' '));
      rest.remove_prefix(std::min(rest.size(), name.size() + 1));
      const bool optional = name.front() == '?';
      const Input* input = target_.FindInput(block, name.substr(optional ? 1 : 0));
      if (input != nullptr) ++matched;
      if (!optional && (input == nullptr || input->block == kNoBlock)) return false;
    }
    return matched == inputs.size();
  }

  // Whether `input` of `block` holds the sort of block that belongs there.
  [[nodiscard]] bool Fits(const Block& block, const Input& input) const {
    const Op& held = *blocks_[input.block].op;
    if (block.op->role == Role::kDefinition) return held.role == Role::kPrototype;
    if (block.op->role == Role::kSend && input.shows_shadow()) {
      return held.shape == Shape::kLiteral && blocks_[input.block].reference >= 0;
    }
    if (held.shape == Shape::kUnknown) return true;
    if (input.branch) return held.shape == Shape::kStatement;
    return held.shape == Shape::kReporter || held.shape == Shape::kLiteral;
  }

  [[nodiscard]] bool IsBroken(int link) const {
    return link == kMissingBlock || (link >= 0 && blocks_[link].shared);
  }

  [[nodiscard]] bool IsAstray(const Block& block) const {
    if (block.in_stack) return !(*block.node)["parent"].Is(blocks_[block.holder].id());
    const bool head = block.holder == kNoBlock && block.next != kNoBlock;
    return head && !(*block.node)["parent"].is_null();
  }

  void MarkDamage() {
    std::vector<int> pending;
    for (int i = 0; i < static_cast<int>(blocks_.size()); ++i) {
      Block& block = blocks_[i];
      const bool can_start = block.op->shape == Shape::kHat || block.op->shape == Shape::kUnknown;
      if (block.holder == kNoBlock) {
        pending.push_back(i);
      } else if ((block.top_level && can_start) || block.op->role == Role::kDefinition) {
        block.shared = true;
      }
      if (block.member != nullptr && IsReservedName(block.id())) block.shared = true;
      block.astray = IsAstray(block);
      block.damaged = true;  // Until it is reached from a root: the rest hang from cycles.
    }
    std::vector<bool> reached(blocks_.size());
    const auto follow = [&](int link) {
      if (link < 0 || reached[link]) return;
      reached[link] = true;
      pending.push_back(link);
    };
    while (!pending.empty()) {
      Block& block = blocks_[pending.back()];
      pending.pop_back();
      // To a block that waits on a promise, no "next" is not the same as a null one.
      const bool open_end = block.op->shape == Shape::kStatement && block.next == kNoBlock &&
                            block.node->Find("next") == nullptr;
      block.damaged = block.misshapen || block.shared || open_end || IsBroken(block.next);
      follow(block.next);
      for (const Input& input : target_.InputsOf(block)) {
        const bool uncovered = input.block == kNoBlock && IsBroken(input.obscured);
        if (uncovered || IsBroken(input.block) || (input.block >= 0 && !Fits(block, input)))
          block.damaged = true;
        follow(input.block);
        follow(input.obscured);
      }
    }
  }

  Target& target_;
  std::vector<Block>& blocks_;
};

}  // namespace

void LoadBlocks(Target& target) { BlockLoader(target).Load(); }

}  // namespace certiblock
