#include "checker/families/registry.h"

// Each is defined in the file of its name.
#define CERTIBLOCK_FAMILIES(X) \
  X(CommentCleanup)            \
  X(UnusedAsset)               \
  X(DeadBroadcast)             \
  X(DeadCode)                  \
  X(VariableDeadStore)         \
  X(VisualDeadStore)           \
  X(UnreadWrite)               \
  X(UnreachableTail)           \
  X(EmptyBlock)                \
  X(HiddenMonitor)             \
  X(ObscuredShadow)            \
  X(ScriptPosition)            \
  X(StaleMonitorValue)         \
  X(StrayFile)                 \
  X(DefaultKeys)               \
  X(ShortIds)                  \
  X(DataNames)                 \
  X(CustomBlockNames)          \
  X(MediaNames)                \
  X(SpriteNames)               \
  X(ProjectMetadata)           \
  X(OverwrittenOnLoad)         \
  X(BlockForm)                 \
  X(KeyOrder)                  \
  X(RefreshedMonitorValue)     \
  X(PictureEncoding)

namespace certiblock {
namespace families {
#define CERTIBLOCK_DECLARE(name) Family name();
CERTIBLOCK_FAMILIES(CERTIBLOCK_DECLARE)
#undef CERTIBLOCK_DECLARE
}  // namespace families

const std::vector<Family>& Registry() {
#define CERTIBLOCK_MAKE(name) families::name(),
  static const auto* const kRegistry =
      new std::vector<Family>{CERTIBLOCK_FAMILIES(CERTIBLOCK_MAKE)};
#undef CERTIBLOCK_MAKE
  return *kRegistry;
}

const Family* FindFamily(std::string_view name) {
  const auto found = std::ranges::find(Registry(), name, &Family::name);
  return found == Registry().end() ? nullptr : &*found;
}

}  // namespace certiblock
