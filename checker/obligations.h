// Every side condition that the checker knows, and how one is refused.
#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

#include "checker/model/site.h"
#include "checker/rejection.h"

namespace certiblock {

// clang-format off
#define CERTIBLOCK_OBLIGATIONS(X)                                                                  \
  X(kReadable, "readable", "Scratch would open both programs, and they are within the limits")     \
  X(kDigests, "digests", "the certificate names these two programs")                               \
  X(kKnownFamily, "known_family", "the step's family is registered")                               \
  X(kLens, "lens", "the family is sound at the certificate's lens")                                \
  X(kLimits, "limits", "the check ends within its limits and is not cancelled")                    \
  X(kLocator, "locator", "the edit names something that exists and that this family edits")        \
  X(kSingleDelta, "single_delta", "the edits account for every difference between the programs")   \
  X(kIntact, "intact", "the blocks involved have their usual parts and unbroken links")            \
  X(kUnshared, "unshared", "nothing that stays links to what goes")                                \
  X(kStockBlocks, "stock_blocks", "no unknown block could use what goes")                          \
  X(kSoundReference, "sound_reference", "the variables, lists and messages involved resolve")      \
  X(kExtensionStays, "extension_stays", "the same extensions load, and their hats keep order")     \
  X(kMessageStays, "message_stays", "no message that another block needs is lost")                 \
  X(kTailRule, "tail_rule", "no block that waits on a promise becomes the last of its stack")      \
  X(kEffectFree, "effect_free", "working out the removed block's inputs has no effect")            \
  X(kNotSettings, "not_settings", "the comment tells TurboWarp nothing")                           \
  X(kUnambiguous, "unambiguous", "no twin shares the name or id")                                  \
  X(kNotSelected, "not_selected", "no block names the costume or sound")                           \
  X(kSelectedByName, "selected_by_name", "every block that picks from the list gives a name")      \
  X(kNotWorn, "not_worn", "the project does not start in the costume")                             \
  X(kNumberUnread, "number_unread", "nothing reads a costume number that would change")            \
  X(kUnreferenced, "unreferenced", "no block or monitor can reach the variable, list or message")  \
  X(kNotCloud, "not_cloud", "the variable is not a cloud variable")                                \
  X(kIdentical, "identical", "merged costumes differ only in name")                                \
  X(kNameUnread, "name_unread", "nothing reads the costume's name or waits for it")                \
  X(kNotTouched, "not_touched", "no touch test, click, stamp or bubble uses the hit mask")         \
  X(kFileUnnamed, "file_unnamed", "the file is named like an asset, and nothing names it")         \
  X(kLiteralMessage, "literal_message", "the message is picked from the menu")                     \
  X(kNoReceiver, "no_receiver", "no script can receive the message")                               \
  X(kNeverRuns, "never_runs", "nothing can start the script, or it is an empty hat")               \
  X(kNotAwaited, "not_awaited", "no block waits for the empty hat")                                \
  X(kUncalled, "uncalled", "no call that can run names a removed definition")                      \
  X(kOverwritten, "overwritten", "a later block of the same stack always replaces the write")      \
  X(kNoYield, "no_yield", "no other script runs and no frame is drawn between the writes")         \
  X(kNoExit, "no_exit", "the script cannot stop or throw between the writes")                      \
  X(kNotObserved, "not_observed", "nothing between the writes reads or copies the value")          \
  X(kRedrawKept, "redraw_kept", "a redraw is requested exactly when it was before")                \
  X(kNoBubble, "no_bubble", "the sprite has no bubble that the write could move")                  \
  X(kNoPen, "no_pen", "the sprite never puts its pen down")                                        \
  X(kUnfenced, "unfenced", "the stage's edge cannot alter the second move")                        \
  X(kNoOutline, "no_outline", "nothing caches the sprite's outline")                               \
  X(kNotBackdrop, "not_backdrop", "the costume is a sprite's")                                     \
  X(kUnread, "unread", "no block or monitor can read the variable or list")                        \
  X(kAfterEnd, "after_end", "the block above never passes control on")                             \
  X(kDoesNothing, "does_nothing", "the branches are empty, or the call has no definition")         \
  X(kObscured, "obscured", "the number or text lies under another block")                          \
  X(kNeverShown, "never_shown", "the monitor is hidden and no block shows it")                     \
  X(kDefaultValue, "default_value", "the loader treats the key's absence like its value")          \
  X(kPlainId, "plain_id", "the old id has no meaning beyond naming one thing")                     \
  X(kOrderUnread, "order_unread", "no two keys change places whose order the VM goes by")          \
  X(kRefreshed, "refreshed", "the monitor has a new value before the first frame is drawn")        \
  X(kFreshId, "fresh_id", "the new id is short, plain and used nowhere in the project")            \
  X(kPlainName, "plain_name", "neither name has a meaning beyond naming one thing")                \
  X(kNameHidden, "name_hidden", "nothing shows either name, or looks something up by it")          \
  X(kNameFree, "name_free", "no block or monitor finds something else after the renaming")         \
  X(kSameInputs, "same_inputs", "the custom block's two names have the same inputs")               \
  X(kWellFormed, "well_formed", "the project has no flaw but those that Scratch's editor leaves")  \
  X(kThreadUnseen, "thread_unseen", "nothing depends on the empty hat's thread starting or ending")\
  X(kNameUnspelt, "name_unspelt", "TurboWarp keeps no constant as text because of the name")       \
  X(kTypesKept, "types_kept", "TurboWarp compiles what stays as it did before")                    \
  X(kBodyStays, "body_stays", "no custom block with inputs, or with no name, is left empty")         \
  X(kOnlyCostumes, "only_costumes", "only costumes name either file, and all of them follow")      \
  X(kNamedByMd5, "named_by_md5", "each picture's file is named by the MD5 of its bytes")           \
  X(kDecodable, "decodable", "both pictures are attached, whole, still and within the limits")     \
  X(kSameMarkup, "same_markup", "the SVGs are equal outside what is surely a PNG image's data")    \
  X(kSameChunks, "same_chunks", "all else that a browser heeds in the PNGs is the same")           \
  X(kSamePixels, "same_pixels", "the PNGs have one size and the same samples, also unseen ones")
// clang-format on

enum class Obligation : uint8_t {
#define CERTIBLOCK_ENUMERATOR(enumerator, name, statement) enumerator,
  CERTIBLOCK_OBLIGATIONS(CERTIBLOCK_ENUMERATOR)
#undef CERTIBLOCK_ENUMERATOR
};

ObligationInfo Describe(Obligation obligation);

struct Refusal {
  Obligation obligation;
  std::string_view reason;  // Static text.
  Site site;                // What stands in the way, where that is not the edit itself.
};

// Nothing means that every obligation so far holds.
using Outcome = std::optional<Refusal>;

#define CB_REQUIRE(condition, obligation, ...)                             \
  do {                                                                     \
    if (!(condition)) return Refusal{Obligation::obligation, __VA_ARGS__}; \
  } while (false)

#define CB_FORBID(witness, obligation, reason)                                                   \
  do {                                                                                           \
    if (const Witness seen_ = (witness)) return Refusal{Obligation::obligation, reason, *seen_}; \
  } while (false)

#define CB_TRY(outcome)                                \
  do {                                                 \
    if (Outcome refusal_ = (outcome)) return refusal_; \
  } while (false)

}  // namespace certiblock
