#include "optimizer/explain/outline.h"

#include <cmath>

namespace certiblock {

uint64_t HashOfJson(const Json& value) {
  uint64_t hash = value.is_number() ? WideHash(value.number())
                                    : WideHash(value.kind(), HashOfText(value.text()));
  for (const Json& item : value.items()) hash = WideHash(hash, HashOfJson(item));
  for (const auto& [key, member] : value.members())
    hash = WideHash(hash, HashOfText(key), HashOfJson(member));
  return hash;
}

Outline::Outline(const Target& sprite, const std::vector<int>& entry_keys)
    : target(sprite),
      looks(sprite.blocks.size()),
      picks(sprite.blocks.size()),
      stacks(sprite.blocks.size()),
      sizes(sprite.blocks.size(), 1),
      entry_keys_(entry_keys) {
  for (int b = 0; b < static_cast<int>(target.named_blocks); ++b) {
    if (target.blocks[b].holder == kNoBlock) roots.push_back(b);
  }
  std::vector<int> order = roots;
  for (size_t i = 0; i < order.size(); ++i) {
    const Block& block = target.blocks[order[i]];
    if (block.next >= 0) order.push_back(block.next);
    for (const Input& input : target.InputsOf(block)) {
      if (input.block >= 0) order.push_back(input.block);
    }
  }
  std::vector<size_t> stack_sizes(target.blocks.size());
  for (auto at = order.rbegin(); at != order.rend(); ++at) {
    const Block& block = target.blocks[*at];
    const Op& op = *block.op;
    const bool custom = op.role == Role::kCall || op.role == Role::kPrototype;
    const bool picking = op.role == Role::kPickCostume || op.role == Role::kPickBackdrop;
    // Sums, since inputs come in any order.
    uint64_t values = 0;
    uint64_t branches = 0;
    for (const Input& input : target.InputsOf(block)) {
      if (input.block < 0) continue;
      const uint64_t name = custom ? 0 : HashOfText(input.name());
      if (input.branch) {
        sizes[*at] += stack_sizes[input.block];
        branches += WideHash(name, stacks[input.block]);
      } else if (op.role != Role::kPrototype) {
        (picking ? picks[*at] : values) += WideHash(name, looks[input.block]);
      }
    }
    looks[*at] = WideHash(op.name.empty() ? HashOfText(block.opcode()) : WideHash(&op),
                          custom ? HashOfText(block.proccode().text()) : FieldOf(block), values);
    stacks[*at] = WideHash(looks[*at], branches, block.next >= 0 ? stacks[block.next] : 0);
    stack_sizes[*at] = sizes[*at] + (block.next >= 0 ? stack_sizes[block.next] : 0);
  }
}

uint64_t Outline::FieldOf(const Block& block) const {
  const Reference* reference = target.ReferenceOf(block);
  if (reference != nullptr && reference->resolved()) return WideHash(entry_keys_[reference->entry]);
  return block.field != nullptr ? HashOfText(block.field->text()) : 0;
}

uint64_t Outline::Place(int root) const {
  const Json& node = *target.blocks[root].node;
  const auto rounded = [](const Json& place) {
    return place.is_number() ? std::floor(place.number() + 0.5) : 0;
  };
  return node.is_array() ? WideHash(rounded(node.At(3)), rounded(node.At(4)))
                         : WideHash(rounded(node["x"]), rounded(node["y"]));
}

uint64_t Outline::Exact(int root) const {
  uint64_t hash = 0;
  for (std::vector<int> pending = {root}; !pending.empty();) {
    const Block& block = target.blocks[pending.back()];
    pending.pop_back();
    const auto follow = [&](int link, const Json& written) {
      if (link >= 0) pending.push_back(link);
      hash = WideHash(hash, link >= 0 ? 0 : HashOfJson(written));
    };
    hash = WideHash(hash, block.op, FieldOf(block), block.node->items().size(),
                    block.field != nullptr && block.field->is_number());
    for (const auto& [key, value] : block.node->members()) {
      const bool placed = block.top_level && (key == "x" || key == "y");
      const bool holds_ids = key == "next" || key == "inputs" || key == "comment" ||
                             (key == "fields" && block.reference >= 0) ||
                             (key == "parent" && block.holder != kNoBlock) ||
                             (key == "mutation" && ArgumentIds(block));
      if (!placed && !holds_ids) hash = WideHash(hash, HashOfText(key), HashOfJson(value));
    }
    for (const auto& [key, value] : (*block.node)["mutation"].members()) {
      if (key != "argumentids") hash = WideHash(hash, HashOfText(key), HashOfJson(value));
    }
    follow(block.next, (*block.node)["next"]);
    for (const Input& input : target.InputsOf(block)) {
      const Json& parts = input.member->value;
      hash = WideHash(hash, block.op->inputs == "*" ? 0 : HashOfText(input.name()),
                      HashOfJson(parts.At(0)));
      follow(input.block, parts.At(1));
      follow(input.obscured, parts.At(2));
    }
  }
  return hash;
}

}  // namespace certiblock
