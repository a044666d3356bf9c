// The part of conformance.h that needs no oracle: its flags, and where its evidence goes.
#include <limits>

#include "cli/conform/conformance.h"

namespace certiblock::cli {

void ConformSettings::Declare(Flags& flags) {
  Flags group = flags.Group("Scratch VM");
  group.Number("--ticks", 1, 100000, ticks, "Frames to play in each run");
  group.Number("--seed", 0, std::numeric_limits<uint32_t>::max(), seed, "Of the first run");
  group.Number("--runs", 1, 100, runs,
               "The first is the green flag alone; the others add input and a restart");
  group.Choice("--vm", {"15.1.1", "5.0.300", "turbowarp"}, vm,
               "A version of the Scratch VM, or TurboWarp's with its compiler");
  group.Text("--oracle", "ADDRESSES", oracle, "A remote oracle, instead of one in this process");
  group.Shared(OracleFlags(local));
}

std::filesystem::path EvidencePath(const std::filesystem::path& output) {
  return ReceiptPath(output).replace_extension().replace_extension(".conformance.json");
}

absl::Status StageEvidence(const v1::CompareResponse& result, const std::filesystem::path& output,
                           AtomicWrites& writes) {
  return writes.AddFile(EvidencePath(output), result.evidence());
}

}  // namespace certiblock::cli
