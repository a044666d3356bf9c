// Optimizes and checks projects through the services. client/verify.h needs no service.
#pragma once

#include <filesystem>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "certiblock/v1/optimizer.pb.h"
#include "checker/certificate.h"
#include "client/differences.h"
#include "client/project/project.h"
#include "wire/call.h"
#include "wire/public_key.h"
#include "wire/receipt.h"

namespace certiblock {

// OptimizeRequest in optimizer.proto says what each means.
struct OptimizeSettings {
  std::string lens = "player";
  std::vector<std::string> only;  // Families or kinds; empty means all that the lens allows.
  std::vector<std::string> skip;
  bool report_kept = false;
  bool compact = false;
  bool fit = false;
  std::vector<std::string> keep;
  bool keep_where_present = false;
  std::optional<std::vector<v1::Item>> remove_only;
  bool media = false;  // It has no effect on a bare project.json, whose files are not written.
};

// An answer of the optimizer that the checker's receipt has been found to cover.
struct Optimized {
  v1::OptimizeResponse response;  // Its `before` and `after` are always set.
  std::vector<Asset> assets;      // A new file has its content.
  Receipt receipt;
  Packing packing = Packing::kQuick;
  std::vector<std::shared_ptr<const std::string>> new_files;  // Keeps that content.

  [[nodiscard]] ProgramView view() const { return {response.program().project_json(), assets}; }
};

// A signed verdict, accepting or not.
struct Checked {
  Certificate certificate;
  Receipt receipt;
  std::string receipt_text;  // To be stored.
};

// A signed verdict, and what differs.
struct Diffed {
  Checked checked;
  std::vector<JudgedDifference> differences;  // Unless it accepts, at least one is not proved.
  uint64_t omitted = 0;
};

// Safe to use from many threads, each with projects of its own. Besides the errors of the calls,
// any method gives UNAUTHENTICATED or FAILED_PRECONDITION for an answer that its receipt does not
// bear out, and INVALID_ARGUMENT where Scratch would refuse `before`.
class Client {
 public:
  // Without `trusted`, the key that the checker advertises is trusted. Only a Check with a
  // certificate needs no optimizer. An acceptance by a checker older than `min_checker` is an
  // error.
  Client(std::shared_ptr<Channel> checker, std::shared_ptr<Channel> optimizer,
         std::vector<PublicKey> trusted = {}, const CheckerVersion& min_checker = {});

  // Sends the JSON and the manifest, and an asset's bytes only if the optimizer asks for them.
  [[nodiscard]] absl::StatusOr<Optimized> Optimize(const Project& before,
                                                   const OptimizeSettings& asked = {},
                                                   const CallContext& context = {}) const;

  // Has the difference stated as a certificate, safe or not. An empty `family` means any.
  [[nodiscard]] absl::StatusOr<v1::ExplainResponse> Explain(const Project& before,
                                                            const Project& after,
                                                            const std::string& lens,
                                                            const std::string& family,
                                                            const CallContext& context = {}) const;

  // Explains the difference and has it judged.
  [[nodiscard]] absl::StatusOr<Checked> Check(const Project& before, const Project& after,
                                              const std::string& lens = "player",
                                              const std::string& family = "",
                                              const CallContext& context = {}) const;

  [[nodiscard]] absl::StatusOr<Checked> Check(const Project& before, const Project& after,
                                              const Certificate& certificate,
                                              const CallContext& context = {}) const;

  // Has every difference listed, and marks those that the checker's receipt proves harmless.
  [[nodiscard]] absl::StatusOr<Diffed> Diff(const Project& before, const Project& after,
                                            const std::string& lens = "player",
                                            const std::string& family = "",
                                            const CallContext& context = {}) const;

 private:
  struct AdvertisedKeys;
  using ReceiptReader = std::function<absl::StatusOr<Receipt>(std::span<const PublicKey>)>;

  [[nodiscard]] absl::StatusOr<Receipt> ReadWithTrustedKeys(const ReceiptReader& read,
                                                            const CallContext& context) const;
  [[nodiscard]] absl::StatusOr<v1::ExplainResponse> Ask(const Project& before, const Project& after,
                                                        const std::string& lens,
                                                        const std::string& family, bool listed,
                                                        const CallContext& context) const;
  [[nodiscard]] absl::StatusOr<Checked> Judge(const Project& before, const Project& after,
                                              const Certificate& certificate,
                                              const std::vector<std::string>& attached,
                                              const CallContext& context) const;

  std::shared_ptr<Channel> checker_;
  std::shared_ptr<Channel> optimizer_;
  std::vector<PublicKey> trusted_;
  CheckerVersion min_checker_;
  std::shared_ptr<AdvertisedKeys> advertised_;
};

// Adds the result, in the form of `before`, and then its receipt at ReceiptPath(output) to
// `writes`. Returns the result's size.
absl::StatusOr<uint64_t> StageOptimized(const Project& before, const Optimized& optimized,
                                        const std::filesystem::path& output, AtomicWrites& writes);

}  // namespace certiblock
