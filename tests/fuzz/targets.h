// What the fuzzers feed, apart from libFuzzer, so that an ordinary test can replay them.
#pragma once

#include <cstdint>
#include <cstdlib>
#include <iostream>
#include <string>
#include <string_view>
#include <vector>

#include "tests/support/samples.h"

namespace certiblock::fuzz {

struct FuzzTarget {
  std::string_view name;
  std::vector<std::string> (*seeds)();
  // Aborts on a broken promise. Returns whether the input got past the reader.
  bool (*run)(std::string_view input);
  bool json = true;  // Whether MutateJson suits its inputs.
};

FuzzTarget ProjectTarget();
FuzzTarget CertificateTarget();
FuzzTarget ArchiveTarget();
FuzzTarget ReceiptTarget();
FuzzTarget PictureTarget();

inline std::vector<FuzzTarget> FuzzTargets() {
  return {ProjectTarget(), CertificateTarget(), ArchiveTarget(), ReceiptTarget(), PictureTarget()};
}

// Replaces, deletes or repeats one value, member or key. Changing bytes mostly breaks the syntax.
std::string MutateJson(std::string_view text, uint32_t seed);

inline const std::filesystem::path kTestsFolder =
    std::filesystem::path(CERTIBLOCK_SOURCE_DIR) / "tests";

inline void Require(bool promise, std::string_view what) {
  if (promise) return;
  std::cerr << "broken promise: " << what << "\n";
  std::abort();
}

// The optimizer applies the checker's own rules, so a refusal means that the two have parted.
inline absl::StatusOr<std::optional<Rejection>> StrictGate(const ProgramView& before,
                                                           const ProgramView& after,
                                                           const Certificate& certificate) {
  const Verdict verdict = Check(before, after, certificate);
  Require(verdict.accepted(), "the checker accepts the optimizer's work: " + samples::Why(verdict));
  return std::nullopt;
}

}  // namespace certiblock::fuzz
