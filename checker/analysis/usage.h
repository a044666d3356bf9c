// Who may use what, from one pass over every block and monitor.
//
// Each fact says that something *may* happen. Removing blocks only makes that less true, so facts
// gathered at the start of a step stay safe through all of its edits.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "absl/container/inlined_vector.h"
#include "checker/model/program.h"
#include "checker/name_table.h"
#include "checker/obligations.h"

namespace certiblock {

// The messages that a send or a receiver may stand for.
struct MessageKeys {
  bool any = false;
  absl::InlinedVector<std::string, 2> keys;  // CaseKey of each name.
};

MessageKeys MessagesOf(const Program& program, const Target& target, const Block& block);

// The menu of a send that picks its message from one.
const Reference* SentMessage(const Target& target, const Block& send);

// A target's costumes, or its sounds.
struct MediaUsage {
  struct Item {
    Json* node = nullptr;
    Witness selected;
    std::vector<Json*> selectors;  // The literals that name it.
    bool ambiguous = false;        // The loader may renumber it, or it has a twin's name.
  };

  std::vector<Item> items;
  NameMap<size_t> by_name;
  size_t worn = 0;       // Costumes only: the one that the project starts in.
  size_t last_used = 0;  // No item after this one is selected or worn.
  Witness by_position;   // Or by a computed value.
  Witness number_read;
  Witness name_read;
};

struct TargetUsage {
  // Whether another block may be given one of this block's shadows.
  [[nodiscard]] bool Lends(const Target& target, int block) const;

  MediaUsage costumes;
  MediaUsage sounds;
  Witness bubble;
  Witness pen_down;
  Witness outline;
  Witness hit_mask;
  Witness resized;
  // A statement in a value's place can push stack frames from the middle of any block.
  Witness tangled;
  Witness astray;
  NameSet attributes;  // Names read by "of".
  // The newer VM fills a broken input with the shadow of another block with the same opcode.
  // Holds the broken block of each opcode, or kNoBlock where there are several.
  NameMap<int> borrowers;
  NameMap<std::vector<int>> procedures;  // Definitions, prototypes.
  Witness odd_procedure;
  std::optional<Outcome> centred;  // Worked out on first need, as it reads every costume.
};

struct EntryUsage {
  Witness mentioned;  // By id or, through a broken reference, perhaps by name.
  Witness read;
  Witness misread;           // As another kind of entry.
  int message_mentions = 0;  // Kept exact as blocks go: the loader deletes a message at zero.
};

struct MonitorUsage {
  Json* node = nullptr;
  bool ambiguous = false;  // Another monitor has its place in the VM's table.
  Witness shown;           // Visible, or a block may make it so.
};

struct Usage {
  explicit Usage(const Program& program);

  // Whether "of" can read this variable.
  [[nodiscard]] bool IsAttribute(const Entry& entry) const;
  [[nodiscard]] Witness Receiver(const MessageKeys& message) const;

  std::vector<TargetUsage> targets;
  std::vector<EntryUsage> entries;
  NameMap<MonitorUsage> monitors;  // By the id in the file.

  Witness foreign;
  Witness wild_reference;
  Witness odd_hat;  // A block can start it, which may throw or run its inputs.
  Witness undefined_value;
  Witness all_hit_masks;
  Witness any_attribute;
  NameSet attributes;  // Read from a computed sprite.

  Witness send_by_name;
  Witness any_receiver;
  absl::flat_hash_map<std::string, std::vector<Site>> receivers;
  Witness any_awaited;
  absl::flat_hash_map<std::string, Site> awaited;
  Witness backdrop_awaited;
  absl::flat_hash_map<std::string, std::vector<Site>> backdrop_hats;

  // Blocks and monitors for each extension but the silent ones. Kept exact as blocks go.
  NameMap<int> extensions;
};

}  // namespace certiblock
