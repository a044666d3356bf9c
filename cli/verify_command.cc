#include <nlohmann/json.hpp>
#include <utility>

#include "checker/concat.h"
#include "cli/commands.h"
#include "cli/embed/default_key.h"
#include "cli/receipt_report.h"
#include "cli/shared_flags.h"
#include "client/verify.h"

namespace certiblock::cli {
namespace {

constexpr uint64_t kMaxReceiptBytes = uint64_t{16} << 20;

class VerifyCommand : public Command {
 public:
  void Declare(Flags& flags) override {
    flags.Argument("RECEIPT", receipt_, "The receipt");
    projects_.Declare(flags);
    flags.Repeated("--key", "FILE", keys_,
                   "A trusted public key; repeatable. The default is the key made on first use");
    flags.Choice("--lens", {"debug", "player", "final"}, lens_,
                 "Also require this lens or a finer one");
  }

  absl::StatusOr<Exit> Run(const Output& output) override {
    const absl::StatusOr<std::string> text = ReadFileBytes(receipt_, kMaxReceiptBytes);
    if (!text.ok()) return AboutFile(receipt_, text.status());
    const absl::StatusOr<ProjectPair> pair = projects_.Read();
    if (!pair.ok()) return pair.status();
    const absl::StatusOr<std::vector<PublicKey>> keys = TrustedKeys();
    if (!keys.ok()) return keys.status();

    absl::StatusOr<Receipt> receipt =
        VerifyReceipt(*text, *keys, pair->before.view(), pair->after.view());
    if (receipt.ok() && !lens_.empty() &&
        ParseLens(receipt->lens).value_or(Lens::kFinal) > ParseLens(lens_)) {
      receipt = absl::FailedPreconditionError(
          Concat("the receipt is for the ", receipt->lens, " lens, which is coarser than ", lens_));
    }
    if (!receipt.ok()) {
      output.Line(Concat("Not verified: ", receipt.status().message()));
      output.Result({{"verified", false}, {"reason", std::string(receipt.status().message())}});
      return Exit::kRefused;
    }
    output.Line(Concat("Verified: ", projects_.after, " is the same as ", projects_.before,
                       " under the ", receipt->lens, " lens."));
    PrintSteps(*receipt, output);
    output.Line(Concat("Signed by key ", receipt->key_id.substr(0, 16), " for checker ",
                       receipt->checker_version, "."));
    Json result = {{"verified", true}};
    result.update(ReceiptJson(*receipt));
    output.Result(result);
    return Exit::kDone;
  }

 private:
  absl::StatusOr<std::vector<PublicKey>> TrustedKeys() const {
    if (!keys_.empty()) return LoadPublicKeys(keys_);
    absl::StatusOr<PublicKey> key = DefaultPublicKey();
    if (absl::IsNotFound(key.status())) {
      return absl::NotFoundError(
          "this user has no key yet; name the signer's public key with --key FILE");
    }
    if (!key.ok()) return key.status();
    return std::vector<PublicKey>{*std::move(key)};
  }

  std::string receipt_;
  PairArguments projects_;
  std::vector<std::string> keys_;
  std::string lens_;
};

}  // namespace

std::unique_ptr<Command> MakeVerifyCommand() { return std::make_unique<VerifyCommand>(); }

}  // namespace certiblock::cli
