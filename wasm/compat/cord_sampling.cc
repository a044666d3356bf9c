// A Status holds Cords, whose profiling would bring in Abseil's locks, clocks and stack traces.
// Abseil samples no Cord on this platform, so these are never called.
#include <cstdlib>

#include "absl/strings/internal/cordz_info.h"

namespace absl {
ABSL_NAMESPACE_BEGIN
namespace cord_internal {

void CordzInfo::MaybeTrackCordImpl(InlineData&, const InlineData&, MethodIdentifier) {
  std::abort();
}

void CordzInfo::Untrack() { std::abort(); }

}  // namespace cord_internal
ABSL_NAMESPACE_END
}  // namespace absl
