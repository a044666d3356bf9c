// What a call is, whether it goes over gRPC, over HTTP or stays inside the process.
#pragma once

#include <chrono>
#include <cstdint>
#include <functional>
#include <string_view>

#include "absl/status/status.h"
#include "absl/status/statusor.h"

namespace google::protobuf {
#ifdef __EMSCRIPTEN__
class MessageLite;
#else
class Message;
#endif
}  // namespace google::protobuf

namespace certiblock {

// WebAssembly has only Protobuf's lite runtime.
#ifdef __EMSCRIPTEN__
using AnyMessage = google::protobuf::MessageLite;
#else
using AnyMessage = google::protobuf::Message;
#endif

// Hand it on to any call made on the caller's behalf, so that the whole chain stops together.
struct CallContext {
  using Clock = std::chrono::steady_clock;

  Clock::time_point deadline = Clock::time_point::max();
  std::function<bool()> cancelled;  // May be empty.
  // Told how much of some long work is done, and of how much. It does not cross a network.
  std::function<void(uint64_t, uint64_t)> progress;

  // OK while the work is still wanted, else DEADLINE_EXCEEDED or CANCELLED. Cheap enough to poll.
  [[nodiscard]] absl::Status Wanted() const;

  // The same as a predicate, for Check and Optimize. It must not outlive this context.
  [[nodiscard]] std::function<bool()> Stopper() const {
    return [this] { return !Wanted().ok(); };
  }
};

// Ties an RPC's path to its message types. wire/methods.h lists them.
template <typename Request, typename Response>
struct Method {
  std::string_view path;  // "/certiblock.v1.Checker/Check".
};

// A way to a service. client/channel.h reaches one over gRPC, server/service.h one in this
// process. Safe to use from many threads.
class Channel {
 public:
  virtual ~Channel() = default;

  template <typename Request, typename Response>
  absl::StatusOr<Response> Call(Method<Request, Response> method, const Request& request,
                                const CallContext& context = {}) const {
    Response response;
    absl::Status status = Send(method.path, request, response, context);
    if (!status.ok()) return status;
    return response;
  }

 private:
  virtual absl::Status Send(std::string_view path, const AnyMessage& request, AnyMessage& response,
                            const CallContext& context) const = 0;
};

}  // namespace certiblock
