// A service is a table of handlers that know nothing of the transport. The same table is served
// over gRPC, over Connect and inside the process.
//
//   Service service;
//   service.Add(rpc::kCompare, [pool](const v1::CompareRequest& request, const CallContext&
//   context)
//                   -> absl::StatusOr<v1::CompareResponse> { ... });
#pragma once

#include <cstddef>
#include <functional>
#include <memory>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "absl/status/status.h"
#include "absl/status/statusor.h"
#include "wire/call.h"

namespace certiblock {

struct Endpoint {
  using Message = AnyMessage;

  std::string path;
  const Message* request_prototype = nullptr;
  const Message* response_prototype = nullptr;
  // The memory that a call may take for each byte of its request; admission charges it.
  size_t memory_factor = 0;
  std::function<absl::Status(const Message&, Message&, const CallContext&)> handler;
  // Set for a stream, whose items `handler` answers one by one: turns an error into an answer.
  std::function<void(const absl::Status&, Message&)> item_error;
  // The handler waits for no other service or process.
  bool only_computes = false;

  // Runs the handler unless the call has been given up. An exception becomes an error.
  absl::Status Invoke(const Message& request, Message& response, const CallContext& context) const;
};

class Service {
 public:
  // `handler(const Request&, const CallContext&)` returns absl::StatusOr<Response>. It is called
  // from many threads, and polls the context during long work.
  template <typename Request, typename Response, typename Handler>
  Endpoint& Add(Method<Request, Response> method, Handler handler, size_t memory_factor = 6) {
    return endpoints_.emplace_back(Endpoint{
        .path = std::string(method.path),
        .request_prototype = &Request::default_instance(),
        .response_prototype = &Response::default_instance(),
        .memory_factor = memory_factor,
        .handler = [handler = std::move(handler)](const Endpoint::Message& request,
                                                  Endpoint::Message& response,
                                                  const CallContext& context) -> absl::Status {
          absl::StatusOr<Response> result = handler(static_cast<const Request&>(request), context);
          if (!result.ok()) return std::move(result).status();
          static_cast<Response&>(response) = *std::move(result);
          return absl::OkStatus();
        }});
  }

  [[nodiscard]] const std::vector<Endpoint>& endpoints() const { return endpoints_; }

 private:
  std::vector<Endpoint> endpoints_;
};

// Calls the handlers on the caller's thread: no socket, no encoding and no limits.
std::shared_ptr<Channel> InProcessChannel(Service service);

}  // namespace certiblock
