// The untrusted search. Its result counts only once a checker has accepted it.
#pragma once

#include <cstddef>
#include <cstdint>
#include <deque>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <tuple>
#include <vector>

#include "absl/status/statusor.h"
#include "checker/certificate.h"
#include "checker/check.h"
#include "client/inventory/upload.h"

namespace certiblock {

class PictureCache;

// The kind, target and id of a Change.
using Item = std::tuple<std::string, int, std::string>;

// OptimizeRequest in optimizer.proto says what each means.
struct OptimizeOptions {
  Lens lens = Lens::kPlayer;
  std::vector<std::string> only;
  std::vector<std::string> skip;
  bool report_kept = false;
  bool compact = false;
  bool fit = false;
  std::vector<std::string> keep;
  bool keep_where_present = false;
  std::optional<std::vector<Item>> remove_only;
  Cancelled cancelled;
  bool media = false;
  // Told on the calling thread how many of the pictures' bytes are done, and of how many.
  std::function<void(uint64_t, uint64_t)> progress;
  PictureCache* pictures = nullptr;  // For a caller that optimizes many projects.
  std::string program_digest;
};

// One thing that went or changed, for people. Strings are valid UTF-8 and hold users' text.
struct Change {
  std::string family;
  std::string kind;     // The edit's kind: "costume", "script", "statement" and so on.
  int32_t target = -1;  // Index into "targets", or -1 for the whole project.
  std::string sprite;
  // Finds the thing in the *input*: a block, comment or variable id, or a costume or sound name.
  std::string id;
  std::string description;  // "costume \"cat-b\"", or "214 block ids".
  std::string reason;       // "no block can switch to it".
  std::string file;         // The asset of a costume or sound.
  std::string title;        // The family's: "Scripts that never run".
  bool tidying = false;     // The family only writes the same project more briefly.
  bool visible = false;     // An author can see the change in the editor.
  // Roughly the room that it frees, and the work that it undoes. Filled only for `fit`.
  uint64_t bytes = 0;
  uint64_t work = 0;
};

// Something that looked removable and had to stay.
struct Kept {
  Change change;  // `reason` says why it stays.
  std::string obligation;
};

// A part of the output and its size.
struct SizeShare {
  std::string description;  // "list \"level data\" of Stage".
  uint64_t bytes = 0;
  std::string cure;
};

struct FamilySaving {
  std::string family;
  uint64_t edits = 0;
  int64_t json_bytes = 0;
  uint64_t asset_bytes = 0;
  std::string title;
  bool tidying = false;
};

// A file that the input does not have. `asset.content` points at `bytes`.
struct NewFile {
  std::string bytes;
  Asset asset;
};

struct Optimization {
  std::string json;  // The input's own bytes where nothing could be improved.
  // Those of the input that stay, in its order and without content; then the new ones, with it.
  std::vector<Asset> assets;
  std::shared_ptr<std::deque<NewFile>> new_files;  // Keeps that content.
  Certificate certificate;
  std::vector<Change> changes;
  std::vector<Kept> kept;
  std::vector<FamilySaving> savings;
  std::vector<SizeShare> largest;  // Filled only where size is a problem.
  Upload before;
  Upload after;
  std::optional<Upload> least;  // Where `fit` gave up: if all that could go had gone.
  std::vector<std::string> unmatched_keep;
  // With these assets' content attached, a second call may find more.
  std::vector<std::string> wanted_assets;
};

// Asks a checker. Returns its rejection, or nothing for an acceptance. Both carry only the
// content that the certificate needs.
using Gate = std::function<absl::StatusOr<std::optional<Rejection>>(
    const ProgramView& before, const ProgramView& after, const Certificate& certificate)>;

// The gate's last call is always about the returned result, so a caller can keep that receipt.
// Steps that the gate refuses are dropped; if it refuses everything, the result is the input.
// Errors: INVALID_ARGUMENT (unreadable project, unknown family, kind or name to keep, something
// in `only` that the lens forbids, or a wrong `program_digest`), CANCELLED, and the gate's own.
absl::StatusOr<Optimization> Optimize(const ProgramView& input, const OptimizeOptions& options,
                                      const Gate& gate);

// A gate that calls Check in this process.
Gate LocalGate();

}  // namespace certiblock
