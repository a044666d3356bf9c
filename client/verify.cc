#include "client/verify.h"

#include "checker/concat.h"
#include "wire/text.h"

namespace certiblock {
namespace {

absl::Status SameProgram(std::string_view side, const ProgramDigests& signed_digests,
                         const ProgramDigests& digests) {
  if (signed_digests == digests) return absl::OkStatus();
  return absl::FailedPreconditionError(Concat(
      "the receipt is not about this ", side, " project: ",
      signed_digests.json == digests.json ? "its assets differ" : "its project.json differs"));
}

}  // namespace

absl::StatusOr<Receipt> VerifyReceipt(std::string_view text, std::span<const PublicKey> trusted,
                                      const ProgramView& before, const ProgramView& after) {
  return VerifyReceipt(text, trusted, DigestProgram(before), DigestProgram(after));
}

absl::StatusOr<Receipt> VerifyReceipt(std::string_view text, std::span<const PublicKey> trusted,
                                      const ProgramDigests& before, const ProgramDigests& after) {
  absl::StatusOr<Receipt> receipt = OpenReceipt(text, trusted);
  if (!receipt.ok()) return receipt;
  absl::Status status = SameProgram("original", receipt->before, before);
  status.Update(SameProgram("rewritten", receipt->after, after));
  if (!status.ok()) return status;
  if (!receipt->accepted) {
    return absl::FailedPreconditionError(
        Concat("the receipt rejects this rewrite, by the obligation ",
               JsonQuoted(receipt->rejection.value_or(Rejection{}).obligation)));
  }
  return receipt;
}

}  // namespace certiblock
