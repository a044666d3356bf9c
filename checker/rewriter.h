// A program under edit, the facts about it, and the removals that families share.
#pragma once

#include <any>
#include <array>
#include <map>
#include <optional>
#include <span>
#include <string_view>
#include <typeindex>
#include <vector>

#include "checker/analysis/behaviour.h"
#include "checker/analysis/liveness.h"
#include "checker/analysis/usage.h"
#include "checker/certificate.h"
#include "checker/family.h"
#include "checker/model/program.h"
#include "checker/name_table.h"
#include "checker/obligations.h"

namespace certiblock {

// What RequireRemovable discharges, and what RemoveStatement adds to that.
inline constexpr std::array kRemovalObligations = {
    Obligation::kWellFormed, Obligation::kSoundReference, Obligation::kExtensionStays,
    Obligation::kMessageStays};
inline constexpr std::array kStatementObligations = {Obligation::kIntact, Obligation::kEffectFree,
                                                     Obligation::kTailRule, Obligation::kBodyStays,
                                                     Obligation::kTypesKept};

class Rewriter {
 public:
  explicit Rewriter(Program& program) : program_(program) {}

  // Facts are gathered afresh after this if the program has changed.
  void BeginStep();
  // Each edit is judged on the program that those before it left. A refused one changes nothing.
  Outcome Apply(const Family& family, const Edit& edit);

  // For an edit that changes the JSON alone, and leaves the model to follow. No pointer into the
  // program or its facts, and no Site, outlives this.
  void Reload();
  // Whether no edit has left erased values behind since the model was built.
  [[nodiscard]] bool compact() const { return compact_; }

  Program& program() { return program_; }
  Usage& usage();
  const Liveness& liveness();
  // The ids of up to kLongestNewId characters that the project holds or mentions.
  NameSet& short_ids();
  // The first 32 characters of every file name that the project may ask for.
  const NameSet& file_stems();

  // Any other facts, made from the program when a step first needs them.
  template <typename Facts>
  Facts& facts() {
    std::any& slot = facts_[typeid(Facts)];
    return slot.has_value() ? std::any_cast<Facts&>(slot) : slot.emplace<Facts>(program_);
  }

  // The block that an edit names.
  Outcome Locate(const Edit& edit, Site& site);
  // The monitor that an edit names, if nothing can show it.
  Outcome LocateHiddenMonitor(const Edit& edit, Json*& node);
  Outcome RequireStockBlocks();

  // The files whose content the last edit asked for, attached or not.
  [[nodiscard]] std::span<const Asset* const> files_read() const { return files_read_; }
  void NoteFileRead(const Asset& file) { files_read_.push_back(&file); }

  // A file of the other program, which an edit may bring in. It must outlive the program.
  void Offer(const Asset& file) { offered_.emplace(file.name, &file); }
  [[nodiscard]] const Asset* FindOffered(std::string_view name) const {
    const auto found = offered_.find(name);
    return found == offered_.end() ? nullptr : found->second;
  }

  // `head` with its inputs, their stacks and, if asked, the rest of its own stack.
  [[nodiscard]] std::vector<int> Subtree(Site head, bool with_rest) const;
  // What holds for any blocks that go, whether or not they run.
  Outcome RequireRemovable(int target, const std::vector<int>& blocks);
  void EraseBlocks(int target, const std::vector<int>& blocks);

  // Takes out a statement whose own effect the caller has shown not to matter, and closes the gap.
  // `edit.values` may give the form, "1" or "2", in which an emptied branch keeps its input.
  Outcome RemoveStatement(Site site, const Edit& edit);

 private:
  void ForgetFacts();
  Outcome RequireCompiledAlike(Site site, const std::vector<int>& blocks);
  Outcome RequireExtensionsStay(const Target& target, int target_index,
                                const std::vector<int>& blocks);
  Outcome RequireMessagesStay(const Target& target, int target_index,
                              const std::vector<int>& blocks);

  Program& program_;
  bool changed_ = false;
  bool compact_ = true;
  size_t reloads_ = 0;
  const EditKind* outrun_by_ = nullptr;
  int last_located_ = kNoBlock;  // Edits mostly come in key order.
  std::optional<Usage> usage_;
  std::optional<Liveness> liveness_;
  std::optional<NameSet> short_ids_;
  std::optional<NameSet> file_stems_;
  std::map<std::type_index, std::any> facts_;
  PromiseSearch promises_;
  std::vector<const Asset*> files_read_;
  NameMap<const Asset*> offered_;
};

// The edit that takes a file out of the archive, if nothing names it.
Outcome RemoveFile(Rewriter& rewriter, const Edit& edit);

// Sets a monitor's saved value to 0, or a list's to no items, as TurboWarp does when it saves.
Outcome ResetMonitorValue(const Json& monitor);

// A refusal in words, with the sprite and the block that it is about.
Rejection ToRejection(const Program& program, const Edit& edit, const Refusal& refusal);

}  // namespace certiblock
