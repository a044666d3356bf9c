// A project as the VM would load it, with pointers back into its JSON so that edits change both.
//
// The model is exact only for what the editor can save. Of anything else it notes a Flaw, and does
// not say what the loaders make of it.
#pragma once

#include <array>
#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "absl/status/statusor.h"
#include "checker/certificate.h"
#include "checker/json/value.h"
#include "checker/model/effects.h"
#include "checker/model/site.h"
#include "checker/name_table.h"

namespace certiblock {

// Values of a link that leads to no block.
inline constexpr int kNoBlock = -1;
inline constexpr int kMissingBlock = -2;  // It names an id that no block has.

inline constexpr int kStage = 0;

struct Flaw {
  std::string_view reason;  // Static text.
  Site site;
  bool stops_loading = false;
};

enum class EntryKind : uint8_t { kVariable, kList, kMessage };

inline std::string_view EntryKindName(EntryKind kind) {
  return kind == EntryKind::kVariable ? "variable" : kind == EntryKind::kList ? "list" : "message";
}

// The keys of a target that hold each kind, in the order in which they load.
inline constexpr auto kEntryTables =
    std::to_array<std::pair<std::string_view, EntryKind>>({{"variables", EntryKind::kVariable},
                                                           {"lists", EntryKind::kList},
                                                           {"broadcasts", EntryKind::kMessage}});

// A row of the one table that a target's variables, lists and messages share.
struct Entry {
  Member* member = nullptr;
  std::string_view id;
  std::string_view name;
  EntryKind kind = EntryKind::kVariable;
  int target = 0;
  bool cloud = false;

  [[nodiscard]] bool removed() const { return member->value.absent(); }
};

// A field or short form that names an entry.
struct Reference {
  enum class State : uint8_t {
    kClean,
    kStale,     // Finds the right kind of entry under another name.
    kDangling,  // Finds nothing by id, so the VM goes by its name.
  };

  Json* id_node = nullptr;
  std::string_view id;
  std::string_view name;
  EntryKind kind = EntryKind::kVariable;
  State state = State::kDangling;
  int entry = -1;  // Index into Program::entries.

  [[nodiscard]] bool resolved() const { return state != State::kDangling; }
};

struct Monitor {
  Json* node = nullptr;
  const Op* op = nullptr;
  int owner = -1;  // The target that it names, if there is one.
  int entry = -1;  // For a variable or list that exists.

  [[nodiscard]] std::string_view id() const { return (*node)["id"].text(); }
  [[nodiscard]] bool visible() const { return !(*node)["visible"].is_false(); }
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

// Blocks form a forest. A short form such as [4, "10"] is a block too, with no member of its own
// when it is nested.
struct Block {
  const Op* op = nullptr;
  Member* member = nullptr;
  Json* node = nullptr;
  Json* field = nullptr;  // The value of its one field.
  Json* link = nullptr;   // The id in `holder` that leads here.
  int holder = kNoBlock;  // Found from the links: what runs does not depend on "parent".
  int root = kNoBlock;    // The first block of its script.
  int next = kNoBlock;
  uint32_t first_input = 0;
  uint32_t input_count = 0;
  int reference = -1;  // Index into Target::references.

  bool top_level : 1 = false;
  bool in_stack : 1 = false;  // Held as a statement, not as a value.
  bool loose : 1 = false;     // Under no hat or definition, or under another block in its input.
  // Lacks or adds inputs or fields. That is a flaw unless the block is loose.
  bool misshapen : 1 = false;
  // Misshapen, or its "next" leads nowhere. No edit touches it where it stands.
  bool damaged : 1 = false;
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
  size_t depth = 0;  // The most links from the top of a script down to a block, as loaded.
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
  // The same without a copy of the JSON, which must outlive the program.
  static absl::StatusOr<Program> LoadInPlace(const ProgramView& view);
  // Builds the model again from `root`, which must hold no erased value. A flaw stays noted.
  void Reload();

  static constexpr int kNoSprite = -1;
  static constexpr int kAnySprite = -2;  // For a name that is worked out as the project runs.
  [[nodiscard]] int FindSprite(std::string_view name) const;

  // The entry that a block of this target finds by id, or -1.
  [[nodiscard]] int FindEntry(int target, std::string_view id) const;

  // Says why the VM would throw while loading this program.
  [[nodiscard]] absl::Status Loads() const;

  // Keeps the first flaw, or the first that stops the project from loading.
  void Note(const Flaw& found);

  std::unique_ptr<Arena> arena;
  Json root;
  std::vector<Target> targets;  // The stage is first.
  std::vector<Entry> entries;
  std::vector<Monitor> monitors;
  NameMap<const Asset*> assets;
  std::optional<Flaw> flaw;

 private:
  static absl::StatusOr<Program> LoadWith(const ProgramView& view,
                                          absl::StatusOr<Json> (*read)(std::string_view, Arena&));

  NameMap<int> sprite_index_;
};

// `assets`, each with the content that `other` has for the same file. Content is sent only once.
std::vector<Asset> WithContentOf(const Program& other, std::span<const Asset> assets);

// The archive entry that the loader reads a costume from.
std::string CostumeFile(const Json& costume);

// Whether the block never passes control to the one below it.
inline bool EndsStack(const Block& block) {
  const bool stops = block.op->role == Role::kStop &&
                     (block.field_text() == "all" || block.field_text() == "this script");
  return stops || block.op->role == Role::kForever;
}

// The ids in a mutation's "argumentids", if they are written in the plain way.
std::optional<std::vector<std::string_view>> ArgumentIds(const Block& block);

// The prototype's "argumentdefaults". It must not be misshapen.
std::vector<Json> ArgumentDefaults(const Block& prototype, Arena& arena);

// Whether the prototype's three lists of arguments are JSON arrays of plain values, with a name
// for each id.
bool ListsItsArguments(const Block& prototype);

// A call with no definition that an editor's add-on, or TurboWarp itself, answers.
bool IsAddOnCall(const Block& call);

// Input names that the VM does not pass on as ordinary arguments.
bool IsSpecialInput(std::string_view name);

}  // namespace certiblock
