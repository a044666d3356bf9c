#include <algorithm>

#include "optimizer/proposer.h"

// Each is defined in the file of its name.
#define CERTIBLOCK_PROPOSERS(X) \
  X(CommentCleanup)             \
  X(UnreachableTail)            \
  X(DeadCode)                   \
  X(HiddenMonitor)              \
  X(DeadBroadcast)              \
  X(UnreadWrite)                \
  X(VariableDeadStore)          \
  X(VisualDeadStore)            \
  X(EmptyBlock)                 \
  X(UnusedAsset)                \
  X(StrayFile)                  \
  X(PictureEncoding)            \
  X(StaleMonitorValue)          \
  X(ObscuredShadow)             \
  X(ScriptPosition)             \
  X(RefreshedMonitorValue)      \
  X(DataNames)                  \
  X(CustomBlockNames)           \
  X(MediaNames)                 \
  X(SpriteNames)                \
  X(ProjectMetadata)            \
  X(OverwrittenOnLoad)          \
  X(BlockForm)                  \
  X(DefaultKeys)                \
  X(ShortIds)                   \
  X(KeyOrder)

namespace certiblock {
namespace proposers {
#define CERTIBLOCK_DECLARE(name) Proposer name();
CERTIBLOCK_PROPOSERS(CERTIBLOCK_DECLARE)
#undef CERTIBLOCK_DECLARE
}  // namespace proposers

const std::vector<Proposer>& Proposers() {
#define CERTIBLOCK_MAKE(name) proposers::name(),
  static const auto* const kProposers =
      new std::vector<Proposer>{CERTIBLOCK_PROPOSERS(CERTIBLOCK_MAKE)};
#undef CERTIBLOCK_MAKE
  return *kProposers;
}

const Proposer& ProposerOf(std::string_view family) {
  return *std::ranges::find(Proposers(), family, &Proposer::family);
}

}  // namespace certiblock
