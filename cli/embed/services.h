// Where a command's calls go: to remote services, or to the same services inside the process.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "client/channel.h"
#include "wire/call.h"
#include "wire/flag.h"

namespace certiblock {

struct ServiceOptions {
  std::string server;       // The checker's addresses; empty runs it in this process.
  std::string optimizer;    // Empty runs it in this process, against that checker.
  std::string signing_key;  // For a checker in this process; empty takes the default key.
  ChannelOptions channel;   // For every remote service.
};

// --server, --optimizer, --signing-key and ChannelFlags.
std::vector<Flag> ServiceFlags(ServiceOptions& options);

// Call as `services.optimizer->Call(rpc::kOptimize, request)`, from any number of threads.
// rpc::kGetCapabilities gives the checker's public key and version either way.
struct Services {
  std::shared_ptr<Channel> checker;
  std::shared_ptr<Channel> optimizer;
};

// Without addresses this starts no thread and opens no socket.
// Errors: INVALID_ARGUMENT (an unusable address or file, --signing-key with --server, or
// --optimizer without --server).
absl::StatusOr<Services> OpenServices(const ServiceOptions& options);

}  // namespace certiblock
