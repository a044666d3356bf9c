#include "server/checker/answers.h"

#include <optional>
#include <utility>
#include <vector>

#include "checker/limits.h"
#include "wire/convert.h"
#include "wire/receipt.h"

namespace certiblock {
namespace {

void FillClaims(const std::vector<ObligationInfo>& claims,
                google::protobuf::RepeatedPtrField<v1::Claim>& messages) {
  for (const ObligationInfo& claim : claims) {
    v1::Claim& message = *messages.Add();
    message.set_name(std::string(claim.name));
    message.set_statement(std::string(claim.statement));
  }
}

}  // namespace

absl::StatusOr<v1::CheckResponse> AnswerCheck(const v1::CheckRequest& request,
                                              const CallContext& context, Sealer seal) {
  if (!request.has_before() || !request.has_after() || !request.has_certificate()) {
    return absl::InvalidArgumentError("a check needs `before`, `after` and `certificate`");
  }
  const BorrowedProgram before(request.before());
  const BorrowedProgram after(request.after());
  const Certificate certificate = FromProto(request.certificate());
  const Verdict verdict = Check(before.view(), after.view(), certificate, context.Stopper());
  // A check that was stopped rejects, but that says nothing about the rewrite.
  if (absl::Status wanted = context.Wanted(); !wanted.ok()) return wanted;

  absl::StatusOr<std::string> receipt =
      seal(ReceiptStatement(verdict, certificate.lens), verdict, certificate);
  if (!receipt.ok()) return receipt.status();

  v1::CheckResponse response;
  response.set_accepted(verdict.accepted());
  if (const std::optional<Rejection>& rejection = verdict.rejection()) {
    *response.mutable_rejection() = ToProto(*rejection);
  }
  response.set_receipt(*std::move(receipt));
  return response;
}

v1::GetCapabilitiesResponse DescribeChecker() {
  v1::GetCapabilitiesResponse response;
  response.set_checker_version(std::string(kCheckerVersion));
  for (const Lens lens : {Lens::kDebug, Lens::kPlayer, Lens::kFinal}) {
    response.add_lenses(std::string(LensName(lens)));
  }
  for (const FamilyInfo& family : Families()) {
    v1::Family& message = *response.add_families();
    message.set_name(std::string(family.name));
    message.set_lens(std::string(LensName(family.lens)));
    message.set_summary(std::string(family.summary));
    FillClaims(family.obligations, *message.mutable_obligations());
  }
  FillClaims(Assumptions(), *response.mutable_assumptions());
  v1::Limits& advertised = *response.mutable_limits();
  advertised.set_max_json_bytes(kMaxJsonBytes);
  advertised.set_max_json_depth(kMaxJsonDepth);
  advertised.set_max_assets(kMaxAssets);
  advertised.set_max_steps(kMaxSteps);
  response.set_scratch_json_limit(kScratchJsonLimit);
  return response;
}

}  // namespace certiblock
