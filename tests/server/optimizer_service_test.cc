#include "optimizer/service/optimizer_service.h"

#include "client/verify.h"
#include "server/checker/checker_service.h"
#include "tests/server/support.h"
#include "wire/convert.h"

namespace certiblock::server_test {
namespace {

v1::OptimizeRequest ExampleOptimizeRequest() {
  v1::OptimizeRequest request;
  *request.mutable_program() = ExampleProgram();
  return request;
}

// An optimizer whose checker is `check`.
template <typename Handler>
std::shared_ptr<Channel> OptimizerOver(Handler check) {
  Service checker;
  checker.Add(rpc::kCheck, check);
  return InProcessChannel(MakeOptimizerService(InProcessChannel(checker)));
}

class OptimizerService : public testing::Test {
 protected:
  static absl::StatusOr<Receipt> VerifyResult(const v1::OptimizeResponse& response) {
    const v1::Program input = ExampleProgram();
    return VerifyReceipt(response.check().receipt(), {&TestKey().public_key(), 1},
                         BorrowedProgram(input).view(), BorrowedProgram(response.program()).view());
  }

  std::shared_ptr<Channel> checker_ = InProcessChannel(MakeCheckerService(TestKey()));
  std::shared_ptr<Channel> optimizer_ = InProcessChannel(MakeOptimizerService(checker_));
};

TEST_F(OptimizerService, ReturnsASmallerProgramThatItsReceiptCovers) {
  const auto response = Must(optimizer_->Call(rpc::kOptimize, ExampleOptimizeRequest()));
  EXPECT_LT(response.program().project_json().size(), ExampleProgram().project_json().size());
  EXPECT_EQ(Must(VerifyResult(response)).lens, "player");
  EXPECT_EQ(FromProto(response.certificate()), FromProto(SoundRequest().certificate()));
  EXPECT_GT(response.changes_size(), 0);
  EXPECT_GT(response.savings_size(), 0);
}

TEST_F(OptimizerService, TakesTheProgramsDigestButRefusesAWrongOne) {
  v1::OptimizeRequest request = ExampleOptimizeRequest();
  request.set_program_digest(ProgramDigest(BorrowedProgram(request.program()).view()));
  const auto response = Must(optimizer_->Call(rpc::kOptimize, request));
  EXPECT_EQ(FromProto(response.certificate()), FromProto(SoundRequest().certificate()));
  EXPECT_TRUE(Must(VerifyResult(response)).accepted);

  request.mutable_program()->mutable_project_json()->push_back(' ');
  EXPECT_EQ(optimizer_->Call(rpc::kOptimize, request).status(),
            absl::InvalidArgumentError("`program_digest` is not the digest of this program"));
}

TEST_F(OptimizerService, DropsTheStepsThatItsCheckerRefusesAndShipsTheRest) {
  const std::string refused = SoundRequest().certificate().steps(0).family();
  const auto older_checker = [&](v1::CheckRequest request, const CallContext&) {
    for (v1::Step& step : *request.mutable_certificate()->mutable_steps()) {
      if (step.family() == refused) step.set_family("unheard_of");
    }
    return checker_->Call(rpc::kCheck, request);
  };
  const auto response =
      Must(OptimizerOver(older_checker)->Call(rpc::kOptimize, ExampleOptimizeRequest()));
  const Receipt receipt = Must(VerifyResult(response));
  EXPECT_FALSE(receipt.steps.empty());
  for (const Receipt::Step& step : receipt.steps) EXPECT_NE(step.family, refused);
}

TEST_F(OptimizerService, ExplainsADifferenceSoThatCheckAcceptsIt) {
  v1::OptimizeRequest tidy = ExampleOptimizeRequest();
  tidy.add_only("comment_cleanup");
  v1::ExplainRequest request;
  *request.mutable_before() = tidy.program();
  *request.mutable_after() = Must(optimizer_->Call(rpc::kOptimize, tidy)).program();
  v1::CheckRequest check;
  *check.mutable_certificate() = Must(optimizer_->Call(rpc::kExplain, request)).certificate();
  *check.mutable_before() = request.before();
  *check.mutable_after() = request.after();
  EXPECT_GT(check.certificate().steps_size(), 0);
  EXPECT_TRUE(Must(checker_->Call(rpc::kCheck, check)).accepted());
}

TEST_F(OptimizerService, NamesWhatIsWrongWithARequest) {
  const auto refused = [](const char* words) { return Fails(Code::kInvalidArgument, words); };
  EXPECT_THAT(optimizer_->Call(rpc::kOptimize, {}), refused("program"));
  EXPECT_THAT(optimizer_->Call(rpc::kExplain, {}), refused("before"));
  v1::OptimizeRequest request = ExampleOptimizeRequest();
  request.set_lens("wide");
  EXPECT_THAT(optimizer_->Call(rpc::kOptimize, request), refused("no lens \"wide\""));
  request.clear_lens();
  request.add_skip("unheard_of");
  EXPECT_THAT(optimizer_->Call(rpc::kOptimize, request), refused("unheard_of"));
}

TEST_F(OptimizerService, HandsOnItsDeadlineAndDoesNotBlameItsCallerForItsOwnToken) {
  const CallContext context{.deadline = CallContext::Clock::now() + std::chrono::hours(1)};
  const auto refusing = [&](const v1::CheckRequest&, const CallContext& seen) {
    EXPECT_EQ(seen.deadline, context.deadline);
    return absl::StatusOr<v1::CheckResponse>(absl::UnauthenticatedError("wrong token"));
  };
  EXPECT_THAT(OptimizerOver(refusing)->Call(rpc::kOptimize, ExampleOptimizeRequest(), context),
              Fails(Code::kFailedPrecondition, "calling the checker: wrong token"));
}

}  // namespace
}  // namespace certiblock::server_test
