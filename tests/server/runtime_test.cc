#include <future>
#include <thread>

#include "server/runtime/admission.h"
#include "tests/server/support.h"
#include "wire/refusal.h"

namespace certiblock::server_test {
namespace {

using std::chrono::milliseconds;

class Runtime : public testing::Test {
 protected:
  void Start(const ServerOptions& options = {}) {
    server_ = Must(Server::Start(options, {puppet_.MakeService()}));
    address_ = server_->addresses().grpc;
    channel_ = OpenOnce(address_);
  }

  // Returns once the call is at work.
  std::future<absl::Status> StartWaitingCall(const CallContext& context = {}) {
    const int before = puppet_.entered;
    auto call = std::async(std::launch::async, [this, context] {
      return channel_->Call(rpc::kExplain, PuppetRequest("wait"), context).status();
    });
    EXPECT_TRUE(Eventually([&] { return puppet_.entered > before; }));
    return call;
  }

  Puppet puppet_;
  std::unique_ptr<Server> server_;
  std::string address_;
  std::shared_ptr<Channel> channel_;
};

TEST_F(Runtime, CarriesMessagesPastGrpcsDefaultLimitBothWays) {
  Start();
  const std::string big(20 << 20, 'x');
  EXPECT_TRUE(Must(channel_->Call(rpc::kExplain, PuppetRequest("", big))).wanted_assets(0) == big);
}

TEST_F(Runtime, ServesHealthAndReflection) {
  Start({.health = "127.0.0.1:0"});
  for (const std::string& address : {address_, server_->addresses().health}) {
    EXPECT_TRUE(Serving(address));
    EXPECT_TRUE(Serving(address, "certiblock.v1.Optimizer"));
    EXPECT_THAT(RawCall(address, "/grpc.health.v1.Health/Check", "\x0A\x01?"),
                Fails(Code::kNotFound, ""));
  }
  EXPECT_THAT(OpenOnce(server_->addresses().health)->Call(rpc::kExplain, {}),
              Fails(Code::kUnimplemented, "does not serve"));

  EXPECT_THAT(RawCall(server_->addresses().health, kReflection, kListServices),
              Fails(Code::kUnimplemented, ""));

  const std::string file_containing_symbol =
      "\x22\x17"
      "certiblock.v1.Optimizer";
  EXPECT_THAT(Must(RawCall(address_, kReflection, kListServices)),
              HasSubstr("certiblock.v1.Optimizer"));
  EXPECT_THAT(Must(RawCall(address_, kReflection, file_containing_symbol)),
              HasSubstr("OptimizeRequest"));
}

TEST_F(Runtime, FailuresBecomeStatusesAndAreCounted) {
  Start({.metrics = "127.0.0.1:0"});
  EXPECT_THAT(channel_->Call(rpc::kExplain, PuppetRequest("throw")),
              Fails(Code::kInternal, "threw"));
  EXPECT_THAT(channel_->Call(rpc::kExplain, PuppetRequest("fail", std::string(100000, '%'))),
              Fails(Code::kNotFound, "%%%..."));
  const std::string lens_that_is_not_utf8 = "\x1A\x01\xFF";
  EXPECT_THAT(RawCall(address_, std::string(rpc::kExplain.path), lens_that_is_not_utf8),
              Fails(Code::kInvalidArgument, "not a certiblock.v1.ExplainRequest"));

  const HttpReply metrics = Http(server_->addresses().metrics, "GET", "/metrics");
  EXPECT_THAT(metrics.body, HasSubstr(R"(certiblock_calls_total{code="internal",method="/certi)"));
  EXPECT_THAT(metrics.body, HasSubstr("certiblock_call_seconds_bucket{"));
}

TEST_F(Runtime, LongComputationsOnEveryCoreDoNotKeepOtherCallsUnread) {
  const int calls = static_cast<int>(std::thread::hardware_concurrency()) + 2;
  server_ = Must(Server::Start({.limits = {.max_concurrent = calls}}, {puppet_.MakeService(true)}));
  channel_ = OpenOnce(server_->addresses().grpc);
  std::vector<std::future<absl::Status>> waiting(calls);
  for (int round = 0; round < 2; ++round) {  // The second finds its threads already there.
    puppet_.released = false;
    for (auto& call : waiting) call = StartWaitingCall();
    EXPECT_TRUE(Serving(server_->addresses().grpc));
    puppet_.released = true;
    for (auto& call : waiting) EXPECT_THAT(call.get(), Succeeds());
  }
}

TEST_F(Runtime, ADeadlineStopsTheWork) {
  Start();
  // On a slow machine the deadline may pass before the work starts.
  ASSERT_TRUE(Eventually([&] {
    const CallContext context{.deadline = CallContext::Clock::now() + milliseconds(200)};
    EXPECT_THAT(channel_->Call(rpc::kExplain, PuppetRequest("wait"), context),
                Fails(Code::kDeadlineExceeded, ""));
    return puppet_.entered > 0;
  }));
  EXPECT_TRUE(Eventually([&] { return puppet_.stopped == puppet_.entered; }));
}

TEST_F(Runtime, TheServersOwnTimeLimitStopsTheWork) {
  Start({.limits = {.max_call_seconds = 1}});
  EXPECT_THAT(channel_->Call(rpc::kExplain, PuppetRequest("wait")),
              Fails(Code::kDeadlineExceeded, "out of time"));
}

TEST_F(Runtime, CancellationStopsTheWork) {
  Start();
  std::atomic<bool> cancelled = false;
  auto call = StartWaitingCall({.cancelled = [&] { return cancelled.load(); }});
  cancelled = true;
  EXPECT_THAT(call.get(), Fails(Code::kCancelled, ""));
  EXPECT_TRUE(Eventually([&] { return puppet_.stopped == 1; }));
}

TEST_F(Runtime, OverloadIsRefusedAndAClientThatRetriesGetsThrough) {
  Start({.http = "127.0.0.1:0", .limits = {.max_concurrent = 1, .max_queued = 0}});
  auto first = StartWaitingCall();
  EXPECT_THAT(channel_->Call(rpc::kExplain, {}), Fails(Code::kResourceExhausted, "busy"));
  EXPECT_EQ(Http(server_->addresses().http, "POST", rpc::kExplain.path, "{}").status, 429);
  EXPECT_TRUE(Serving(address_));

  const std::string refusals =
      R"(certiblock_calls_total{code="resource_exhausted",method="/certiblock.v1.Optimizer/Explain"})";
  const double before = Metric(refusals);
  auto patient = std::async(std::launch::async, [&] {
    return Must(OpenChannel(address_, {.attempts = 20}))->Call(rpc::kExplain, {}).status();
  });
  EXPECT_TRUE(Eventually([&] { return Metric(refusals) > before; }));
  puppet_.released = true;
  EXPECT_THAT(first.get(), Succeeds());
  EXPECT_THAT(patient.get(), Succeeds());
}

TEST_F(Runtime, ARequestOfManyTinyFieldsOrValuesIsChargedForWhatItDecodesTo) {
  Start({.limits = {.max_memory_mib = 24}});
  v1::ExplainRequest request;
  for (int i = 0; i < 100000; ++i) request.mutable_before()->add_assets();
  EXPECT_THAT(channel_->Call(rpc::kExplain, request), Fails(Code::kResourceExhausted, "memory"));
  EXPECT_THAT(channel_->Call(rpc::kExplain, PuppetRequest("", std::string(1 << 20, ','))),
              Fails(Code::kResourceExhausted, "memory"));
  EXPECT_THAT(channel_->Call(rpc::kExplain, PuppetRequest("", std::string(1 << 20, 'x'))),
              Succeeds());
}

TEST_F(Runtime, ARequestPastALimitIsToldFromABusyServer) {
  Start({.limits = {.max_concurrent = 1, .max_queued = 0, .max_memory_mib = 24}});
  for (const std::string& echo : {std::string(3 << 20, 'x'), std::string(1 << 20, ',')}) {
    const absl::Status refusal = channel_->Call(rpc::kExplain, PuppetRequest("", echo)).status();
    EXPECT_TRUE(IsTooLarge(refusal) && !IsOutage(refusal)) << refusal;
  }
  auto first = StartWaitingCall();
  const absl::Status busy = channel_->Call(rpc::kExplain, {}).status();
  EXPECT_TRUE(IsOutage(busy) && !IsTooLarge(busy)) << busy;
  puppet_.released = true;
}

TEST(Refusal, TheMarkDecidesAndTheFirstReleasesRefusalsAreKnown) {
  EXPECT_TRUE(IsTooLarge(Prefixed("calling the checker: ", TooLargeError("no"))));
  EXPECT_FALSE(IsTooLarge(absl::ResourceExhaustedError("the queue is larger than usual")));
  for (const char* released :
       {"the request is larger than the server's limit of 1048576 bytes",
        "calling the checker: the request is larger than the server's memory allows: it may take "
        "25 MiB, and --max-memory-mib leaves 12 for work"}) {
    EXPECT_TRUE(IsTooLarge(absl::ResourceExhaustedError(released))) << released;
  }
}

TEST(WorkQueue, BoundsSlotsAndMemoryAndLetsAWaiterGiveUp) {
  certiblock::WorkQueue queue({.max_concurrent = 2, .max_memory_mib = 20});
  const CallContext impatient{.cancelled = [] { return true; }};
  constexpr size_t kMib = 1 << 20;
  ASSERT_THAT(queue.Enter(6 * kMib, impatient), Succeeds());
  EXPECT_THAT(queue.Enter(5 * kMib, impatient), Fails(Code::kCancelled, ""));
  ASSERT_THAT(queue.Enter(4 * kMib, impatient), Succeeds());
  EXPECT_THAT(queue.Enter(0, impatient), Fails(Code::kCancelled, ""));
  EXPECT_THAT(queue.Enter(11 * kMib, {}), Fails(Code::kResourceExhausted, "larger than"));
  queue.Leave(4 * kMib);

  std::atomic<bool> waiting = false;
  const CallContext patient{.cancelled = [&] { return !(waiting = true); }};
  auto large = std::async(std::launch::async, [&] { return queue.Enter(10 * kMib, patient); });
  EXPECT_TRUE(Eventually([&] { return waiting.load(); }));
  EXPECT_THAT(queue.Enter(1, impatient), Fails(Code::kCancelled, "")) << "it jumped the queue";
  queue.Leave(6 * kMib);
  EXPECT_THAT(large.get(), Succeeds());
}

TEST_F(Runtime, ADrainTurnsHealthAndFinishesTheCallsUnderWay) {
  Start({.http = "127.0.0.1:0", .health = "127.0.0.1:0", .drain_timeout_seconds = 120});
  auto call = StartWaitingCall();
  auto over_http = std::async(std::launch::async, [&] {
    return Http(server_->addresses().http, "POST", rpc::kExplain.path, R"({"family":"wait"})");
  });
  EXPECT_TRUE(Eventually([&] { return puppet_.entered == 2; }));
  auto drain = std::async(std::launch::async, [&] { server_->Drain(); });
  EXPECT_TRUE(Eventually([&] { return !Serving(server_->addresses().health); }));
  EXPECT_EQ(drain.wait_for(milliseconds(100)), std::future_status::timeout);
  puppet_.released = true;
  EXPECT_THAT(call.get(), Succeeds());
  EXPECT_EQ(over_http.get().status, 200);
}

TEST_F(Runtime, TheDrainTimeoutStopsTheWorkWithAnErrorWorthRetrying) {
  Start({.http = "127.0.0.1:0", .drain_timeout_seconds = 0});
  auto call = StartWaitingCall();
  auto over_http = std::async(std::launch::async, [&] {
    return Http(server_->addresses().http, "POST", rpc::kExplain.path, R"({"family":"wait"})");
  });
  EXPECT_TRUE(Eventually([&] { return puppet_.entered == 2; }));
  server_->Drain();
  EXPECT_TRUE(Eventually([&] { return puppet_.stopped == 2; }));
  EXPECT_THAT(call.get(), Fails(Code::kUnavailable, ""));
  EXPECT_EQ(over_http.get().status, 503);
}

TEST_F(Runtime, ACallOutlivesItsConnectionsAge) {
  Start({.max_connection_age_seconds = 1});
  auto call = StartWaitingCall();
  std::this_thread::sleep_for(milliseconds(1300));
  EXPECT_THAT(channel_->Call(rpc::kExplain, {}), Succeeds());
  puppet_.released = true;
  EXPECT_THAT(call.get(), Succeeds());
}

TEST_F(Runtime, OnlyPassingFailuresAreRetried) {
  Start();
  EXPECT_THAT(Must(OpenChannel(address_))->Call(rpc::kExplain, PuppetRequest("fail")),
              Fails(Code::kNotFound, ""));
  EXPECT_EQ(puppet_.entered, 1);
}

TEST_F(Runtime, APortInUseIsNotShared) {
  Start({.http = "127.0.0.1:0"});
  const auto in_use = Fails(Code::kUnavailable, "cannot listen");
  EXPECT_THAT(Server::Start({.listen = address_}, {puppet_.MakeService()}), in_use);
  EXPECT_THAT(Server::Start({.http = server_->addresses().http}, {puppet_.MakeService()}), in_use);
}

}  // namespace
}  // namespace certiblock::server_test
