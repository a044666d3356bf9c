#include "checker/concat.h"
#include "tests/server/support.h"

namespace certiblock::server_test {
namespace {

std::string Pem(const std::string& name) { return Certificates().Path(name); }

ChannelOptions Presenting(const std::string& name) {
  return {.tls_ca = Pem("ca.pem"), .tls_cert = Pem(name + ".pem"), .tls_key = Pem(name + ".key")};
}

class Security : public testing::Test {
 protected:
  absl::Status CallWith(const ChannelOptions& options) {
    return OpenOnce(server_->addresses().grpc, options)->Call(rpc::kExplain, {}).status();
  }

  Finished Curl(const std::string& flags) {
    return RunScript(Concat("curl -sS --cacert ca.pem --json {} ", flags, " https://",
                            server_->addresses().http, rpc::kExplain.path),
                     Certificates().Path());
  }

  const Scratch folder_;
  Puppet puppet_;
  std::unique_ptr<Server> server_;
};

TEST_F(Security, EachListedTokenIsTakenAndNoOther) {
  server_ = Must(Server::Start(
      {.http = "127.0.0.1:0", .token_file = folder_.Write("tokens", "old-token\nnew-token\n")},
      {puppet_.MakeService()}));
  const auto post = [&](const std::string& authorization) {
    return Http(server_->addresses().http, "POST", rpc::kExplain.path, "{}",
                {{"Authorization", authorization}});
  };
  EXPECT_THAT(CallWith({}), Fails(Code::kUnauthenticated, "needs a bearer token"));
  EXPECT_EQ(post("Basic old-token").status, 401);
  EXPECT_EQ(post("Bearer ").status, 401);
  for (const std::string wrong : {"old", "old-token2", "OLD-TOKEN"}) {
    EXPECT_THAT(CallWith({.token_file = folder_.Write("mine", wrong)}),
                Fails(Code::kUnauthenticated, "wrong"));
    EXPECT_THAT(post("Bearer " + wrong).body, HasSubstr(R"("code":"unauthenticated")"));
  }
  EXPECT_EQ(puppet_.entered, 0);
  for (const std::string right : {"old-token", "new-token"}) {
    EXPECT_THAT(CallWith({.token_file = folder_.Write("mine", right)}), Succeeds());
    EXPECT_EQ(post("bearer " + right).status, 200);
  }

  const std::string address = server_->addresses().grpc;
  EXPECT_TRUE(Serving(address));
  EXPECT_THAT(RawCall(address, kReflection, kListServices), Fails(Code::kUnauthenticated, ""));
  EXPECT_THAT(RawCall(address, kReflection, kListServices, {.token_file = folder_.Path("mine")}),
              Succeeds());
}

TEST_F(Security, AClientChecksWhoTheServerIs) {
  server_ = Must(Server::Start(
      {.http = "127.0.0.1:0", .tls_cert = Pem("server.pem"), .tls_key = Pem("server.key")},
      {puppet_.MakeService()}));
  const auto refused = Fails(Code::kUnavailable, "");
  EXPECT_THAT(CallWith({}), refused);
  EXPECT_THAT(CallWith({.tls_ca = Pem("other-ca.pem")}), refused);
  EXPECT_THAT(CallWith({.tls_ca = Pem("ca.pem"), .tls_name = "other.test"}), refused);
  EXPECT_EQ(Http(server_->addresses().http, "POST", rpc::kExplain.path, "{}").status, 0);
  EXPECT_EQ(puppet_.entered, 0);
  EXPECT_THAT(CallWith({.tls_ca = Pem("ca.pem")}), Succeeds());
  EXPECT_THAT(CallWith({.tls_ca = Pem("ca.pem"), .tls_name = "checker.test"}), Succeeds());
  EXPECT_EQ(Curl("").output, R"({"wantedAssets":[""]})");
}

TEST_F(Security, MutualTlsTakesOnlyItsAuthoritysClients) {
  server_ = Must(Server::Start({.http = "127.0.0.1:0",
                                .tls_cert = Pem("server.pem"),
                                .tls_key = Pem("server.key"),
                                .tls_client_ca = Pem("ca.pem")},
                               {puppet_.MakeService()}));
  EXPECT_THAT(CallWith({.tls_ca = Pem("ca.pem")}), Fails(Code::kUnavailable, ""));
  EXPECT_THAT(CallWith(Presenting("stranger")), Fails(Code::kUnavailable, ""));
  EXPECT_NE(Curl("").code, 0);
  EXPECT_NE(Curl("--cert stranger.pem --key stranger.key").code, 0);
  EXPECT_EQ(puppet_.entered, 0);
  EXPECT_THAT(CallWith(Presenting("client")), Succeeds());
  EXPECT_EQ(Curl("--cert client.pem --key client.key").output, R"({"wantedAssets":[""]})");
}

TEST_F(Security, UnusableTlsFilesAreNamedAtTheStart) {
  const auto start = [&](const std::string& certificate, const std::string& key) {
    return Server::Start({.tls_cert = certificate, .tls_key = key}, {puppet_.MakeService()});
  };
  const auto refused = [](const char* words) { return Fails(Code::kInvalidArgument, words); };
  EXPECT_THAT(start(Pem("server.pem"), ""), refused("together"));
  EXPECT_THAT(start("", Pem("server.key")), refused("together"));
  EXPECT_THAT(start(Pem("server.pem"), Pem("client.key")), refused("private key of"));
  EXPECT_THAT(start(Pem("server.key"), Pem("server.key")), refused("no PEM certificate"));
}

// These only validate options; nothing is bound or called.
TEST_F(Security, ListeningBeyondLoopbackTakesTlsAndAuthenticationOrAFlag) {
  const auto refused = Fails(Code::kInvalidArgument, "--allow-insecure");
  for (const std::string open : {"0.0.0.0:1", "[::]:1", "checker.test:1"}) {
    EXPECT_THAT(ValidateServerOptions({.listen = open}), refused);
    EXPECT_THAT(ValidateServerOptions({.http = open}), refused);
    EXPECT_THAT(ValidateServerOptions({.listen = open, .tls_cert = "c"}), refused);
    EXPECT_THAT(ValidateServerOptions({.listen = open, .token_file = "t"}), refused);
    EXPECT_THAT(ValidateServerOptions({.listen = open, .allow_insecure = true}), Succeeds());
    EXPECT_THAT(ValidateServerOptions({.listen = open, .tls_cert = "c", .token_file = "t"}),
                Succeeds());
    EXPECT_THAT(ValidateServerOptions({.listen = open, .tls_cert = "c", .tls_client_ca = "a"}),
                Succeeds());
  }
  EXPECT_THAT(OpenChannel("checker.test:1", {.token_file = folder_.Write("token", "secret")}),
              Fails(Code::kInvalidArgument, "unencrypted"));
}

TEST_F(Security, OptionsThatWouldQuietlyDoNothingAreRefused) {
  const auto refused = [](const char* words) { return Fails(Code::kInvalidArgument, words); };
  EXPECT_THAT(ValidateServerOptions({.tls_client_ca = "a"}), refused("needs --tls-cert"));
  EXPECT_THAT(ValidateServerOptions({.limits = {.max_queued = -1}}), refused("--max-queued"));
  for (const char* origin :
       {"*", "null", "editor.test", "https://editor.test/", "https://*.test"}) {
    EXPECT_THAT(ValidateServerOptions({.cors_origins = {origin}}), refused("--cors-origin"));
  }
}

}  // namespace
}  // namespace certiblock::server_test
