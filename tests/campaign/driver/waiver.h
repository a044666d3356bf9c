// A checker compiled with CERTIBLOCK_WEAKENED and this header first skips one obligation, chosen at
// run time. It shows that the campaign would notice a missing rule. The real checker has no such
// switch.
#pragma once

#include <string>

#include "checker/obligations.h"

namespace certiblock::campaign {

inline std::string waived_obligation;

inline bool Waived(Obligation obligation) { return Describe(obligation).name == waived_obligation; }

}  // namespace certiblock::campaign

#ifdef CERTIBLOCK_WEAKENED
#undef CB_REQUIRE
#define CB_REQUIRE(condition, obligation, ...)                     \
  do {                                                             \
    if (!(condition) && !campaign::Waived(Obligation::obligation)) \
      return Refusal{Obligation::obligation, __VA_ARGS__};         \
  } while (false)

#undef CB_FORBID
#define CB_FORBID(witness, obligation, reason)                                               \
  do {                                                                                       \
    if (const Witness seen_ = (witness); seen_ && !campaign::Waived(Obligation::obligation)) \
      return Refusal{Obligation::obligation, reason, *seen_};                                \
  } while (false)
#endif
