#include "client/channel.h"

#include <google/protobuf/message.h>
#include <grpcpp/generic/generic_stub.h>
#include <grpcpp/impl/codegen/proto_utils.h>
#include <grpcpp/security/credentials.h>

#include <algorithm>
#include <chrono>
#include <thread>

#include "absl/random/random.h"
#include "absl/strings/str_split.h"
#include "absl/strings/strip.h"
#include "checker/concat.h"
#include "client/replicas.h"
#include "wire/address.h"
#include "wire/grpc_support.h"
#include "wire/refusal.h"
#include "wire/secret_file.h"

namespace certiblock {
namespace {

using google::protobuf::Message;

constexpr std::chrono::milliseconds kCancelPoll{50};
constexpr std::chrono::milliseconds kFirstBackoff{100};
constexpr std::chrono::milliseconds kMaxBackoff{5000};

// Every call is safe to repeat, but a request that is too large will stay so. CANCELLED here is
// the server's doing: it was shutting down.
bool WorthRepeating(const absl::Status& status) {
  return IsOutage(status) || absl::IsCancelled(status);
}

// Between half the pause and all of it, so that clients refused together do not return together.
void PauseWithJitter(std::chrono::milliseconds pause, const CallContext& context) {
  absl::InsecureBitGen random;
  const auto end = CallContext::Clock::now() + std::chrono::milliseconds(absl::Uniform(
                                                   random, pause.count() / 2, pause.count()));
  while (CallContext::Clock::now() < end && context.Wanted().ok()) {
    std::this_thread::sleep_until(std::min(end, CallContext::Clock::now() + kCancelPoll));
  }
}

class GrpcChannel final : public Channel {
 public:
  GrpcChannel(std::vector<Address> addresses,
              const std::shared_ptr<grpc::ChannelCredentials>& credentials,
              std::string authorization, const ChannelOptions& options)
      : replicas_(std::move(addresses), credentials, options),
        authorization_(std::move(authorization)),
        timeout_(options.timeout_seconds),
        attempts_(options.attempts) {}

 private:
  absl::Status Send(std::string_view path, const Message& request, Message& response,
                    const CallContext& caller) const override {
    const size_t size = request.ByteSizeLong();
    if (size > INT_MAX) return TooLargeError("the request is larger than 2 GiB");
    const grpc::ByteBuffer encoded = ToByteBuffer(request, size);
    CallContext context = caller;
    context.deadline = std::min(caller.deadline, CallContext::Clock::now() + timeout_);
    std::chrono::milliseconds backoff = kFirstBackoff;
    for (int attempt = 1;; ++attempt) {
      absl::Status status = absl::CancelledError("the call was cancelled");
      for (const Replicas::Target* replica : replicas_.InTurn(context)) {
        status = Attempt(*replica, path, encoded, response, context);
        if (status.ok()) return status;
        if (!WorthRepeating(status)) break;
      }
      if (absl::Status wanted = context.Wanted(); !wanted.ok()) return wanted;
      if (!WorthRepeating(status)) return status;
      if (attempt >= attempts_) return status;
      PauseWithJitter(backoff, context);
      backoff = std::min(backoff * 2, kMaxBackoff);
    }
  }

  absl::Status Attempt(const Replicas::Target& replica, std::string_view path,
                       const grpc::ByteBuffer& request, Message& response,
                       const CallContext& context) const {
    if (absl::Status wanted = context.Wanted(); !wanted.ok()) return wanted;
    grpc::ClientContext client;
    client.set_deadline(std::chrono::system_clock::now() +
                        (context.deadline - CallContext::Clock::now()));
    client.AddMetadata(kRequestBytesKey, Concat(request.Length()));
    if (!authorization_.empty()) client.AddMetadata("authorization", authorization_);

    // A queue, and not a blocking call, so that the caller's cancellation can be polled.
    grpc::CompletionQueue queue;
    grpc::TemplatedGenericStub<grpc::ByteBuffer, Message> stub(replica.channel);
    const std::string method(path);
    const auto call = stub.PrepareUnaryCall(&client, method, request, &queue);
    grpc::Status status;
    call->StartCall();
    call->Finish(&response, &status, &status);
    void* tag = nullptr;
    bool ok = false;
    while (queue.AsyncNext(&tag, &ok, std::chrono::system_clock::now() + kCancelPoll) ==
           grpc::CompletionQueue::TIMEOUT) {
      if (context.cancelled && context.cancelled()) client.TryCancel();
    }

    if (status.error_code() == grpc::RESOURCE_EXHAUSTED &&
        client.GetServerTrailingMetadata().contains(kTooLargeKey)) {
      return TooLargeError(status.error_message());
    }
    switch (status.error_code()) {
      case grpc::UNAVAILABLE:
        return absl::UnavailableError(
            Concat(replica.address, " is unavailable: ", status.error_message()));
      case grpc::UNIMPLEMENTED:
        return absl::UnimplementedError(Concat(replica.address, " does not serve ", path));
      default:
        return FromGrpc(status);
    }
  }

  const Replicas replicas_;
  const std::string authorization_;
  const std::chrono::seconds timeout_;
  const int attempts_;
};

}  // namespace

absl::StatusOr<std::shared_ptr<Channel>> OpenChannel(const std::string& addresses,
                                                     const ChannelOptions& options) {
  if (options.timeout_seconds < 1 || options.attempts < 1) {
    return absl::InvalidArgumentError("the timeout and the number of attempts must be at least 1");
  }
  const absl::StatusOr<TlsFiles> files =
      ReadTlsFiles(options.tls_cert, options.tls_key, options.tls_ca);
  if (!files.ok()) return files.status();
  std::string authorization;
  if (!options.token_file.empty()) {
    const absl::StatusOr<std::vector<std::string>> tokens = ReadTokens(options.token_file);
    if (!tokens.ok()) return tokens.status();
    authorization = "Bearer " + tokens->front();
  }

  SpeedUpGrpcLocks();
  const bool tls = options.tls || !options.tls_ca.empty() || !options.tls_cert.empty() ||
                   !options.tls_name.empty();
  const std::shared_ptr<grpc::ChannelCredentials> credentials =
      tls ? grpc::SslCredentials({files->authority, files->key, files->certificate})
          : grpc::InsecureChannelCredentials();
  std::vector<Address> parsed;
  for (const absl::string_view text : absl::StrSplit(addresses, ',')) {
    const absl::StatusOr<Address> address =
        Address::Parse(FromAbsl(absl::StripPrefix(text, "dns:///")));
    if (!address.ok()) return address.status();
    if (!authorization.empty() && !tls && !address->IsLoopback() && !options.allow_insecure) {
      return absl::InvalidArgumentError(Concat("the token would travel to ", address->ToString(),
                                               " unencrypted; use TLS, or allow insecure calls"));
    }
    parsed.push_back(*address);
  }
  return std::make_shared<GrpcChannel>(std::move(parsed), credentials, std::move(authorization),
                                       options);
}

}  // namespace certiblock
