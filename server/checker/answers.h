// The checker's answers, apart from any key or server. WebAssembly gives the same ones.
#pragma once

#include <string>

#include "absl/functional/function_ref.h"
#include "absl/status/statusor.h"
#include "certiblock/v1/checker.pb.h"
#include "checker/check.h"
#include "wire/call.h"

namespace certiblock {

// Turns a verdict's statement into its receipt.
using Sealer = absl::FunctionRef<absl::StatusOr<std::string>(const std::string& statement,
                                                             const Verdict&, const Certificate&)>;

absl::StatusOr<v1::CheckResponse> AnswerCheck(const v1::CheckRequest& request,
                                              const CallContext& context, Sealer seal);

// Lacks the key, and the limits that a server sets.
v1::GetCapabilitiesResponse DescribeChecker();

}  // namespace certiblock
