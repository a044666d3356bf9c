// A project as the VM would load it, with pointers back into its JSON so that edits change both.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "absl/status/statusor.h"
#include "checker/certificate.h"
#include "checker/json/value.h"
#include "checker/model/effects.h"
#include "checker/name_table.h"

namespace certiblock {

// Values of a link that leads to no block.
inline constexpr int kNoBlock = -1;
inline constexpr int kMissingBlock = -2;  // It names an id that no block has.

inline constexpr int kStage = 0;

enum class EntryKind : uint8_t { kVariable, kList, kMessage };

inline std::string_view EntryKindName(EntryKind kind) {
  return kind == EntryKind::kVariable ? "variable" : kind == EntryKind::kList ? "list" : "message";
}

// A row of the one table that a target's variables, lists and messages share.
struct Entry {
  Member* member = nullptr;
  std::string_view id;  // As the loader spells it.
  std::string_view name;
  EntryKind kind = EntryKind::kVariable;
  int target = 0;
  bool cloud = false;
  // Its id is also another's in the same scope, or it is incomplete.
  bool ambiguous = false;

  [[nodiscard]] bool removed() const { return member->value.absent(); }
};

// A field or short form that names an entry.
struct Reference {
  enum class State : uint8_t {
    kClean,
    kStale,     // Finds the right kind of entry under another name.
    kDangling,  // Finds nothing by id, so the VM goes by its name.
    kConfused,  // Finds another kind of entry, or may take another reference's name.
    kWild,      // Could find anything.
  };

  Json* id_node = nullptr;
  std::string_view id;  // As the loader spells it.
  std::string_view name;
  EntryKind kind = EntryKind::kVariable;
  State state = State::kWild;
  int entry = -1;  // Index into Program::entries.

  [[nodiscard]] bool resolved() const { return state == State::kClean || state == State::kStale; }
};

struct Input {
  Member* member = nullptr;
  int block = kNoBlock;     // What runs.
  int obscured = kNoBlock;  // The shadow under it, which never does.
  bool branch = false;

  [[nodiscard]] std::string_view name() const { return member->key; }
  // The form in which the shadow itself is the value.
  [[nodiscard]] bool shows_shadow() const { return member->value.At(0).number() == 1; }
};

// A short form such as [4, "10"] is a block too, with no member of its own when it is nested.
struct Block {
  const Op* op = nullptr;
  Member* member = nullptr;
  Json* node = nullptr;
  Json* field = nullptr;  // The value of its one field.
  Json* link = nullptr;   // The id in `holder` that leads here.
  int holder = kNoBlock;  // Found from the links: what runs does not depend on "parent".
  int next = kNoBlock;
  uint32_t first_input = 0;
  uint32_t input_count = 0;
  int reference = -1;  // Index into Target::references.

  bool top_level : 1 = false;
  bool in_stack : 1 = false;  // Held as a statement, not as a value.
  bool shared : 1 = false;    // Can be reached in more than one way.
  // Lacks or adds inputs or fields, so it may be given any arguments.
  bool misshapen : 1 = false;
  // Misshapen, shared, cyclic or beside a broken link. It may throw, and no edit touches it.
  bool damaged : 1 = false;
  bool astray : 1 = false;  // A statement or a script's head whose "parent" is not its holder.
  bool removed : 1 = false;

  [[nodiscard]] std::string_view id() const { return member != nullptr ? member->key : ""; }
  [[nodiscard]] std::string_view opcode() const {
    return node->is_object() ? (*node)["opcode"].text() : op->name;
  }
  [[nodiscard]] Json proccode() const { return (*node)["mutation"]["proccode"]; }
  // The field's text, where it can be relied on.
  [[nodiscard]] std::optional<std::string_view> field_text() const {
    if (misshapen || field == nullptr || !field->is_string()) return std::nullopt;
    return field->text();
  }
};

struct Target {
  Json* node = nullptr;
  std::string_view name;
  std::vector<Block> blocks;  // Those with ids first, in key order.
  size_t named_blocks = 0;
  std::vector<Input> inputs;
  std::vector<Reference> references;
  NameMap<int> block_index;
  NameMap<int> entry_index;
  NameMap<Member*> comment_index;

  [[nodiscard]] std::span<const Input> InputsOf(const Block& block) const {
    return {inputs.data() + block.first_input, block.input_count};
  }
  [[nodiscard]] const Input* FindInput(const Block& block, std::string_view input_name) const;
  // The block in the first input that the effect table lists, if it is there to be relied on.
  [[nodiscard]] const Block* Argument(const Block& block) const;
  [[nodiscard]] const Block* Argument(const Block& block, const Input* input) const;
  // The constant that `argument` gives, if it is one.
  [[nodiscard]] static Json* Literal(const Block* argument);
  [[nodiscard]] const Reference* ReferenceOf(const Block& block) const {
    return block.reference < 0 ? nullptr : &references[block.reference];
  }
  // Tries `likely` first, which in a large sprite saves a trip to memory.
  [[nodiscard]] int FindBlock(std::string_view id, int likely = kNoBlock) const;
};

class Program {
 public:
  static absl::StatusOr<Program> Load(const ProgramView& view);

  // The one sprite that a block can mean by this name. kAnySprite where the loader renames some.
  static constexpr int kNoSprite = -1;
  static constexpr int kAnySprite = -2;
  [[nodiscard]] int FindSprite(std::string_view name) const;

  // How the loader spells an id.
  [[nodiscard]] std::string_view LoadedId(std::string_view id) const;

  std::unique_ptr<Arena> arena;
  Json root;
  std::vector<Target> targets;  // The stage is first.
  std::vector<Entry> entries;
  NameMap<const Asset*> assets;

 private:
  NameMap<int> sprite_index_;
  bool sprites_renamed_ = false;
};

// Whether the block never passes control to the one below it.
inline bool EndsStack(const Block& block) {
  const bool stops = block.op->role == Role::kStop &&
                     (block.field_text() == "all" || block.field_text() == "this script");
  return stops || block.op->role == Role::kForever;
}

// The ids in a mutation's "argumentids", if they are written in the plain way.
std::optional<std::vector<std::string_view>> ArgumentIds(const Block& block);

// Input names that the VM does not pass on as ordinary arguments.
bool IsSpecialInput(std::string_view name);

}  // namespace certiblock
