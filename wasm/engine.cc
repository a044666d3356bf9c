// engine.wasm: the checker's and the optimizer's RPCs, from encoded request to encoded response.
// client/web/src/wasm/jobs.ts is the other side.
#include <google/protobuf/message_lite.h>

#include <cstdint>
#include <cstdlib>
#include <memory>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "checker/concat.h"
#include "optimizer/service/optimizer_service.h"
#include "wasm/host.h"
#include "wasm/local_checker.h"
#include "wire/envelope.h"
#include "wire/receipt.h"

namespace certiblock {
namespace host {

enum class Stage : uint8_t { kPictures, kChecking };

CERTIBLOCK_IMPORT("progress") void Progress(Stage stage, double done, double total);
// `code` is a gRPC status. Unless it is 0, the bytes are the error's text.
CERTIBLOCK_IMPORT("answer") void Answer(int code, const char* bytes, size_t size);

}  // namespace host
namespace {

using Given = std::unique_ptr<char, decltype(&std::free)>;

// The SDK signs, with a key that this module never sees.
absl::StatusOr<std::string> Unsigned(const std::string& statement) {
  return EncodeEnvelope({.payload_type = std::string(kReceiptPayloadType), .payload = statement});
}

// The optimizer's way to the checker.
class AnnouncedChannel final : public Channel {
 public:
  explicit AnnouncedChannel(Endpoint check) : check_(std::move(check)) {}

 private:
  absl::Status Send(std::string_view path, const AnyMessage& request, AnyMessage& response,
                    const CallContext& context) const override {
    if (path != check_.path) return absl::UnimplementedError(ToAbsl(path));
    host::Progress(host::Stage::kChecking, 0, 0);
    return check_.Invoke(request, response, context);
  }

  Endpoint check_;
};

std::vector<Endpoint> AllEndpoints() {
  std::vector<Endpoint> all = MakeLocalChecker(Unsigned, "", "").endpoints();
  const Service optimizer = MakeOptimizerService(std::make_shared<AnnouncedChannel>(all.front()));
  all.insert(all.end(), optimizer.endpoints().begin(), optimizer.endpoints().end());
  return all;
}

absl::StatusOr<std::string> Serve(std::string_view path, Given encoded, int size) {
  static const std::vector<Endpoint> kEndpoints = AllEndpoints();
  const auto endpoint = std::ranges::find(kEndpoints, path, &Endpoint::path);
  if (endpoint == kEndpoints.end()) {
    return absl::UnimplementedError(Concat("a local engine does not serve ", path));
  }
  std::unique_ptr<AnyMessage> request(endpoint->request_prototype->New());
  if (!request->ParseFromArray(encoded.get(), size)) {
    return absl::InvalidArgumentError("the request cannot be decoded");
  }
  encoded.reset();
  const std::unique_ptr<AnyMessage> response(endpoint->response_prototype->New());
  const CallContext context{.progress = [](uint64_t done, uint64_t total) {
    host::Progress(host::Stage::kPictures, static_cast<double>(done), static_cast<double>(total));
  }};
  if (absl::Status done = endpoint->Invoke(*request, *response, context); !done.ok()) return done;
  request.reset();
  return response->SerializeAsString();
}

}  // namespace

// Frees both arguments. The host takes an exception for a crash, and drops the instance.
CERTIBLOCK_EXPORT("call")
void ServeCall(char* path, size_t path_size, char* request, int request_size) {
  const Given owned_path(path, std::free);
  const absl::StatusOr<std::string> response =
      Serve({path, path_size}, Given(request, std::free), request_size);
  const std::string_view bytes = response.ok() ? *response : FromAbsl(response.status().message());
  host::Answer(response.status().raw_code(), bytes.data(), bytes.size());
}

}  // namespace certiblock
