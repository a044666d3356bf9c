#include <array>
#include <cmath>
#include <optional>

#include "client/inventory/upload_parts.h"

namespace certiblock::upload {
namespace {

// The codes of short forms such as [4, "10"].
constexpr int kFirstShortForm = 4;
constexpr int kMessageForm = 11;
constexpr int kVariableForm = 12;
constexpr int kListForm = 13;

constexpr std::string_view kPrototype = "procedures_prototype";
constexpr int64_t kEmptyTextForm = std::string_view(R"([10,""])").size();
constexpr int64_t kCommentSuffix = std::string_view("_comment").size();

// A block that is saved in short form, in whichever form it was loaded.
struct ShortForm {
  int code = 0;
  Json value;
  Json id;
  bool placed = false;
  Json x;
  Json y;
};

std::optional<ShortForm> AsShortForm(const Json& node) {
  if (node.is_array()) {
    const double code = node.At(0).number();
    if (!(code >= kFirstShortForm && code <= kListForm)) return std::nullopt;
    return ShortForm{static_cast<int>(code),  node.At(1), node.At(2),
                     node.items().size() > 3, node.At(3), node.At(4)};
  }
  static const auto kOpcodes = [] {
    std::array<std::string_view, kListForm + 1> opcodes;
    for (int code = kFirstShortForm; code <= kListForm; ++code) {
      opcodes[code] = PrimitiveOp(code).name;
    }
    return opcodes;
  }();
  const std::string_view opcode = node["opcode"].text();
  for (int code = kFirstShortForm; code <= kListForm; ++code) {
    if (!SameKey(opcode, kOpcodes[code])) continue;
    const Json field = node["fields"][PrimitiveOp(code).field];
    return ShortForm{code,      field.At(0), field.At(1), IsTruthy(node["topLevel"]),
                     node["x"], node["y"]};
  }
  return std::nullopt;
}

int64_t RoundedSize(const Json& place) {
  return place.is_string() ? StringifiedSize(place)
                           : StringifiedSize(std::floor(place.number() + 0.5));
}

std::optional<EntryKind> KindInField(std::string_view name) {
  if (name == "VARIABLE") return EntryKind::kVariable;
  if (name == "LIST") return EntryKind::kList;
  if (name == "BROADCAST_OPTION") return EntryKind::kMessage;
  return std::nullopt;
}

class BlockTable {
 public:
  BlockTable(int target, const Json& blocks, Entries& entries)
      : target_(target), blocks_(blocks), entries_(entries) {
    by_id_.reserve(blocks.members().size());
    named_.reserve(blocks.members().size());
    for (const auto& [id, node] : blocks.members()) {
      if (!node.is_object()) continue;
      named_.push_back({id, node["opcode"].text(), &node, AsShortForm(node).has_value()});
      by_id_[id] = &named_.back();
    }
    // The newer VM drops the argument reporters inside a prototype.
    for (const Named& block : named_) {
      if (block.opcode != kPrototype) continue;
      for (const auto& [name, input] : (*block.node)["inputs"].members()) {
        for (const size_t place : {1, 2}) {
          if (Named* child = Find(input.At(place))) child->in_vm15 = false;
        }
      }
    }
  }

  Bytes Size(NameSet& extensions) {
    Bytes bytes;
    auto next = named_.begin();
    for (const auto& [id, node] : blocks_.members()) {
      if (node.is_array()) bytes += Loose(node, kMadeUpIdLength + 2);
      if (!node.is_object()) continue;
      const Named& named = *next++;
      if (named.short_form) continue;
      const Bytes block = Whole(id, named.opcode, node) + (StringifiedSize(id) + 2);
      bytes += {block.vm5, named.in_vm15 ? block.vm15 : 0};
      const std::string_view extension = ExtensionOf(named.opcode);
      if (!extension.empty()) extensions.insert(extension);
    }
    for (const Named& named : named_) {
      if (named.short_form && !named.inlined)
        bytes += Loose(*named.node, StringifiedSize(named.id));
    }
    bytes.vm15 += RepairedShadows();
    return Enclosed(bytes);
  }

 private:
  struct Named {
    std::string_view id;
    std::string_view opcode;
    const Json* node = nullptr;
    bool short_form = false;
    bool inlined = false;
    bool in_vm15 = true;
  };

  // How many inputs of one name and opcode have no shadow, or name one that is not there.
  struct Lack {
    int64_t missing = 0;
    int64_t broken = 0;
    int64_t model_bytes = 0;
  };

  Named* Find(const Json& id) {
    const auto found = id.is_string() ? by_id_.find(id.text()) : by_id_.end();
    return found == by_id_.end() ? nullptr : found->second;
  }

  Bytes Short(const ShortForm& form) {
    const int64_t frame = form.code < 10 ? 4 : 5;
    if (form.code < kMessageForm) return frame + StringifiedSize(form.value);
    const EntryKind kind = *KindInField(PrimitiveOp(form.code).field);
    const bool placed = form.placed && form.code != kMessageForm;
    return entries_.Mention(target_, kind, form.value, form.id) + frame +
           (placed ? RoundedSize(form.x) + RoundedSize(form.y) + 2 : 0);
  }

  // Of the short forms that no block holds, only variables and lists are saved.
  Bytes Loose(const Json& node, int64_t id_bytes) {
    const std::optional<ShortForm> form = AsShortForm(node);
    if (!form) return 0;
    const Bytes bytes = Short(*form) + (id_bytes + 2);
    return form->code >= kVariableForm ? bytes : 0;
  }

  // What an input holds: a short form, an id or null.
  Bytes Held(const Json& held, Named* named) {
    if (named != nullptr && named->short_form && !named->inlined) {
      named->inlined = true;
      return Short(*AsShortForm(*named->node));
    }
    if (!held.is_array()) return StringifiedSize(held);
    const std::optional<ShortForm> form = AsShortForm(held);
    return form ? Short(*form) : StringifiedSize(Json::Null());
  }

  Bytes InputSize(std::string_view opcode, std::string_view name, const Json& input) {
    const double form = input.At(0).number();
    const Json top = input.At(1);
    const Json shadow = form == 1 ? top : form == 2 ? Json::Null() : input.At(2);
    Named* const top_block = Find(top);
    Named* const shadow_block = form == 1 ? top_block : Find(shadow);
    Bytes bytes = Held(top, top_block) + 4;
    if (form != 1 && !shadow.is_null()) bytes += Held(shadow, shadow_block) + 1;

    if (!IsTruthy(shadow)) {
      const bool covered =
          top.is_array() || (top_block != nullptr && !IsTruthy((*top_block->node)["shadow"]));
      if (covered) ++lacks_[opcode][name].missing;
    } else if (!shadow.is_array() && (shadow_block == nullptr || !shadow_block->in_vm15)) {
      if (opcode == kPrototype) return bytes;
      ++lacks_[opcode][name].broken;
      bytes.vm15 -= StringifiedSize(shadow);
    }
    return bytes;
  }

  Bytes FieldSize(std::string_view name, const Json& field) {
    const bool has_id = !field.At(1).absent();
    if (const std::optional<EntryKind> kind = KindInField(name)) {
      Bytes bytes = entries_.Mention(target_, *kind, field.At(0), field.At(1)) + 2;
      if (!has_id) bytes.vm5 -= StringifiedSize(Json::Null()) + 1;
      return bytes;
    }
    return StringifiedSize(field.At(0)) + 2 + (has_id ? StringifiedSize(field.At(1)) + 1 : 0);
  }

  Bytes Whole(std::string_view id, std::string_view opcode, const Json& node) {
    Bytes inputs;
    for (const auto& [name, input] : node["inputs"].members()) {
      if (!input.is_array()) continue;
      inputs += InputSize(opcode, name, input) + (StringifiedSize(name) + 2);
    }
    Bytes fields;
    for (const auto& [name, field] : node["fields"].members()) {
      if (field.is_array()) fields += FieldSize(name, field) + (StringifiedSize(name) + 2);
    }
    Bytes shadow = Copied(node, "shadow");
    if (opcode == kPrototype) {
      inputs.vm15 = 0;
      shadow.vm15 = Keyed("shadow", 5).vm15;
    }
    Bytes place = Keyed("topLevel", 5);
    if (IsTruthy(node["topLevel"])) {
      const Bytes top = Keyed("topLevel", 4) + Keyed("x", RoundedSize(node["x"])) +
                        Keyed("y", RoundedSize(node["y"]));
      place = {top.vm5, IsTruthy(node["shadow"]) ? place.vm15 : top.vm15};
    }
    Bytes bytes = Copied(node, "opcode") + Copied(node, "next") + Copied(node, "parent") +
                  Keyed("inputs", Enclosed(inputs)) + Keyed("fields", Enclosed(fields)) + shadow +
                  place + Copied(node, "mutation");
    if (const Json comment = node["comment"]; IsTruthy(comment)) {
      bytes += Keyed("comment", {StringifiedSize(comment), StringifiedSize(id) + kCommentSuffix});
    }
    return Enclosed(bytes);
  }

  // The newer VM copies a lost shadow from the first like block that has one in short form.
  int64_t RepairedShadows() {
    for (const Named& block : named_) {
      const auto lacking = lacks_.find(block.opcode);
      if (lacking == lacks_.end() || block.opcode == kPrototype) continue;
      for (const auto& [name, input] : (*block.node)["inputs"].members()) {
        const double form = input.At(0).number();
        const auto lack = form == 2 ? lacking->second.end() : lacking->second.find(name);
        if (lack == lacking->second.end() || lack->second.model_bytes > 0) continue;
        const Json shadow = input.At(form == 1 ? 1 : 2);
        const Named* named = Find(shadow);
        if (const auto model = AsShortForm(named != nullptr ? *named->node : shadow)) {
          lack->second.model_bytes = Short(*model).vm15;
        }
      }
    }
    int64_t bytes = 0;
    for (const auto& [opcode, inputs] : lacks_) {
      for (const auto& [name, lack] : inputs) {
        bytes += lack.model_bytes == 0
                     ? lack.broken * kEmptyTextForm
                     : lack.broken * lack.model_bytes + lack.missing * (lack.model_bytes + 1);
      }
    }
    return bytes;
  }

  int target_;
  Json blocks_;
  Entries& entries_;
  std::vector<Named> named_;  // Those that are objects, in order.
  NameMap<Named*> by_id_;
  NameMap<NameMap<Lack>> lacks_;
};

}  // namespace

Bytes BlocksSize(int target, const Json& blocks, Entries& entries, NameSet& extensions) {
  return BlockTable(target, blocks, entries).Size(extensions);
}

}  // namespace certiblock::upload
