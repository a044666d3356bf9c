// What the commands say of a comparison.
#pragma once

#include "certiblock/v1/oracle.pb.h"
#include "cli/output.h"

namespace certiblock::cli {

// "agrees", "mismatch" or "not_adjudicable".
const char* OutcomeName(const v1::CompareResponse& result);

Json ConformanceJson(const v1::CompareResponse& result);

void PrintConformance(const v1::CompareResponse& result, const Output& output);

}  // namespace certiblock::cli
