#pragma once

#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "checker/certificate.h"
#include "checker/check.h"
#include "optimizer/difference.h"

namespace certiblock {

struct Explanation {
  Certificate certificate;
  std::vector<std::string> wanted_assets;  // Check needs these files' content, from either program.
  DifferenceList list;                     // Only Diff fills it.
};

// States the difference between two programs as a certificate with steps on either side, safe or
// not; judging is left to Check. What cannot be stated is left out, so Check then names it as an
// undeclared difference. With `family` set, only that family's edits are used, and those that tidy
// up after them. Errors: INVALID_ARGUMENT (`before` is unreadable, or the family is unknown),
// CANCELLED.
absl::StatusOr<Explanation> Explain(const ProgramView& before, const ProgramView& after, Lens lens,
                                    const std::string& family = "",
                                    const Cancelled& cancelled = {});

// The same with a list of every difference. The certificate has only the steps that hold, and all
// of them, so that Check vouches for those even where it finds that something else differs.
absl::StatusOr<Explanation> Diff(const ProgramView& before, const ProgramView& after, Lens lens,
                                 const std::string& family = "", const Cancelled& cancelled = {});

}  // namespace certiblock
