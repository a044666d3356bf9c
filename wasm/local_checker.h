#pragma once

#include <functional>
#include <string>

#include "absl/status/statusor.h"
#include "server/runtime/service.h"

namespace certiblock {

// Check and GetCapabilities of certiblock.v1.Checker, without a server's metrics and log. `seal`
// turns a statement into its receipt.
Service MakeLocalChecker(std::function<absl::StatusOr<std::string>(const std::string&)> seal,
                         const std::string& public_key_pem, const std::string& key_id);

}  // namespace certiblock
