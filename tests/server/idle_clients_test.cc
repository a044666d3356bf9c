// Clients that connect and then keep the server waiting.
#include <grpcpp/create_channel.h>
#include <grpcpp/support/sync_stream.h>

#include <deque>
#include <future>

#include "checker/concat.h"
#include "server/checker/checker_service.h"
#include "tests/server/support.h"
#include "wire/grpc_support.h"

namespace certiblock::server_test {
namespace {

constexpr int kAnHour = 3600;
constexpr const char* kHealthWatch = "/grpc.health.v1.Health/Watch";

// A gRPC call that has begun, and sends at most one message.
class SilentCall {
 public:
  SilentCall(grpc::Channel& channel, std::string_view path, size_t announced = 0) : path_(path) {
    if (announced > 0) context_.AddMetadata(kRequestBytesKey, Concat(announced));
    context_.set_deadline(std::chrono::system_clock::now() + std::chrono::minutes(1));
    stream_.reset(
        grpc::internal::ClientReaderWriterFactory<grpc::ByteBuffer, grpc::ByteBuffer>::Create(
            &channel, {path_.c_str(), grpc::internal::RpcMethod::BIDI_STREAMING}, &context_));
  }

  // Sends an empty message, and waits for an answer.
  bool Exchange() {
    const grpc::Slice empty;
    grpc::ByteBuffer message(&empty, 1);
    return stream_->Write(message) && stream_->Read(&message);
  }

  // The next answer's bytes.
  std::string Next() {
    grpc::ByteBuffer message;
    grpc::Slice whole;
    if (!stream_->Read(&message) || !message.DumpToSingleSlice(&whole).ok()) return "none";
    return {whole.begin(), whole.end()};
  }

  absl::Status End() {
    for (grpc::ByteBuffer message; stream_->Read(&message);) {
    }
    return FromGrpc(stream_->Finish());
  }

 private:
  const std::string path_;
  grpc::ClientContext context_;
  std::unique_ptr<grpc::ClientReaderWriter<grpc::ByteBuffer, grpc::ByteBuffer>> stream_;
};

class IdleClients : public testing::Test {
 protected:
  void Start(const ServerLimits& limits) {
    server_ = Must(Server::Start({.http = "127.0.0.1:0",
                                  .metrics = "127.0.0.1:0",
                                  .limits = limits,
                                  .drain_timeout_seconds = kAnHour},
                                 {MakeCheckerService(TestKey())}));
    at_ = server_->addresses();
    grpc::ChannelArguments direct;
    direct.SetInt(GRPC_ARG_ENABLE_HTTP_PROXY, 0);
    channel_ = grpc::CreateCustomChannel(at_.grpc, grpc::InsecureChannelCredentials(), direct);
  }

  SilentCall& Call(std::string_view path, size_t announced = 0) {
    return calls_.emplace_back(*channel_, path, announced);
  }

  SilentSocket& StallUpload() {
    return sockets_.emplace_back(
        at_.http, Concat("POST ", rpc::kCheck.path, " HTTP/1.1\r\nHost: localhost\r\n",
                         "Content-Type: application/json\r\nContent-Length: 1000\r\n\r\n{"));
  }

  void ExpectService() {
    EXPECT_THAT(OpenOnce(at_.grpc)->Call(rpc::kCheck, SoundRequest()), Succeeds());
    EXPECT_EQ(Http(at_.http, "POST", rpc::kGetCapabilities.path, "{}").status, 200);
  }

  std::unique_ptr<Server> server_;
  ServerAddresses at_;
  std::shared_ptr<grpc::Channel> channel_;
  std::deque<SilentCall> calls_;
  std::deque<SilentSocket> sockets_;
};

TEST_F(IdleClients, TakeNoPlace) {
  // With no queue, an upload that arrived during an exchange would be turned away as busy.
  Start({.max_concurrent = 1, .max_queued = 3, .idle_seconds = kAnHour});
  for (int i = 0; i < 70; ++i) {
    ASSERT_TRUE(Call(rpc::kCheckStream.path).Exchange());
    Call(rpc::kCheck.path, 1000);
    StallUpload();
  }
  ExpectService();
  EXPECT_TRUE(calls_.front().Exchange());
  EXPECT_FALSE(sockets_.front().Answered());
}

TEST_F(IdleClients, MakeWayOnceThereAreTooMany) {
  const ServerLimits limits{.max_concurrent = 1, .idle_seconds = kAnHour};
  Start(limits);
  ASSERT_TRUE(Call(rpc::kCheckStream.path).Exchange());
  for (size_t i = 0; i < limits.waits() + 10; ++i) sockets_.emplace_back(at_.http);
  EXPECT_THAT(calls_.front().End(), Fails(Code::kResourceExhausted, "kept it waiting"));
  ExpectService();
}

TEST_F(IdleClients, LoseTheRoomThatTheyAnnounced) {
  Start({.max_memory_mib = 16, .idle_seconds = kAnHour});
  for (int i = 0; i < 3; ++i) Call(rpc::kCheck.path, 1 << 20);
  ASSERT_TRUE(Call(rpc::kCheckStream.path).Exchange());
  EXPECT_THAT(Must(OpenChannel(at_.grpc, {.attempts = 20}))->Call(rpc::kCheck, SoundRequest()),
              Succeeds());
}

TEST_F(IdleClients, AreTimedOutAndToldSo) {
  Start({.idle_seconds = 1});
  for (const std::string_view path : {rpc::kCheckStream.path, rpc::kCheck.path, {kReflection}})
    Call(path);
  EXPECT_THAT(StallUpload().ReadToEnd(), HasSubstr("waited 1 s for a request"));
  for (SilentCall& call : calls_) {
    EXPECT_THAT(call.End(), Fails(Code::kDeadlineExceeded, "waited 1 s for a request"));
  }
}

TEST_F(IdleClients, DoNotDelayMetrics) {
  Start({});
  for (int i = 0; i < 100; ++i) sockets_.emplace_back(at_.metrics);
  EXPECT_EQ(Http(at_.metrics, "GET", "/metrics").status, 200);
  EXPECT_TRUE(std::any_of(sockets_.begin(), sockets_.end(), [](const SilentSocket& socket) {
    return !socket.Answered();
  })) << "the answer had to wait until they were gone";
}

TEST_F(IdleClients, AHealthWatcherIsToldOfADrain) {
  Start({});
  SilentCall& watch = Call(kHealthWatch);
  ASSERT_TRUE(watch.Exchange());
  auto drain = std::async(std::launch::async, [&] { server_->Drain(); });
  EXPECT_EQ(watch.Next(), "\x08\x02");
}

TEST_F(IdleClients, DoNotHoldADrain) {
  Start({.max_call_seconds = kAnHour, .idle_seconds = kAnHour});
  Call(kReflection);
  Call(rpc::kCheck.path, 100 << 20);
  ASSERT_TRUE(Call(kHealthWatch).Exchange());
  ASSERT_TRUE(Call(rpc::kCheckStream.path).Exchange());
  StallUpload();
  sockets_.emplace_back(at_.grpc);
  ExpectService();
  auto drain = std::async(std::launch::async, [&] { server_->Drain(); });
  for (SilentCall& call : calls_) EXPECT_THAT(call.End(), Fails(Code::kUnavailable, ""));
  drain.get();
}

}  // namespace
}  // namespace certiblock::server_test
