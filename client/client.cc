#include "client/client.h"

#include <mutex>
#include <set>
#include <utility>

#include "checker/check.h"
#include "checker/concat.h"
#include "client/choices.h"
#include "client/inventory/things.h"
#include "client/upload_message.h"
#include "client/verify.h"
#include "wire/convert.h"
#include "wire/envelope.h"
#include "wire/methods.h"

namespace certiblock {
namespace {

// An asset that is left out can cost a rewrite, but never soundness.
constexpr uint64_t kMaxAttachedBytes = uint64_t{64} << 20;

template <typename Names>
absl::Status AttachAssets(const Project& project, const Names& names, v1::Program& program) {
  const std::set<std::string_view> wanted(names.begin(), names.end());
  uint64_t room = kMaxAttachedBytes;
  for (v1::Asset& asset : *program.mutable_assets()) {
    if (!wanted.contains(asset.name()) || asset.size() > room) continue;
    absl::StatusOr<std::string> bytes = project.ReadAsset(asset.name());
    if (!bytes.ok()) return bytes.status();
    asset.set_content(*std::move(bytes));
    room -= asset.size();
  }
  return absl::OkStatus();
}

// A file that both have goes with the first alone.
template <typename Request, typename Names>
absl::Status AttachToBoth(const Project& before, const Project& after, const Names& names,
                          Request& request) {
  std::set<std::string_view> rest(names.begin(), names.end());
  for (const Asset& asset : after.assets()) {
    if (before.Has(asset)) rest.erase(asset.name);
  }
  const absl::Status status = AttachAssets(before, names, *request.mutable_before());
  return status.ok() ? AttachAssets(after, rest, *request.mutable_after()) : status;
}

// The files that a certificate's edits replace or bring in.
std::vector<std::string> PicturesOf(const Certificate& certificate) {
  std::vector<std::string> names;
  for (const Step& step : certificate.steps) {
    if (step.family != kPictureFamily) continue;
    for (const Edit& edit : step.edits) {
      names.push_back(edit.id);
      names.insert(names.end(), edit.values.begin(), edit.values.end());
    }
  }
  return names;
}

absl::Status Unproved(const absl::Status& status) {
  return {absl::IsUnauthenticated(status) ? status.code() : absl::StatusCode::kFailedPrecondition,
          Concat("the service's answer does not verify: ", status.message())};
}

// The optimizer writes the certificate, so it could claim more than the caller allowed.
absl::Status RefuseUnasked(const Receipt& receipt, const OptimizeSettings& asked) {
  if (!receipt.accepted) return absl::OkStatus();
  const auto unasked = [](const std::string& what) {
    return Unproved(
        absl::FailedPreconditionError(Concat("its receipt ", what, ", which was not asked for")));
  };
  const bool only_invisible = asked.fit && receipt.lens == "debug";
  if (!only_invisible && receipt.lens != (asked.lens.empty() ? "player" : asked.lens)) {
    return unasked(Concat("is for the lens \"", receipt.lens, "\""));
  }
  for (const Receipt::Step& step : receipt.steps) {
    if (!AllowsFamily(asked, step.family)) return unasked(Concat("uses ", step.family));
  }
  return absl::OkStatus();
}

v1::OptimizeRequest RequestFor(const ProgramView& program, const OptimizeSettings& settings) {
  v1::OptimizeRequest request;
  *request.mutable_program() = ToProto(program);
  request.set_lens(settings.lens);
  request.mutable_only()->Add(settings.only.begin(), settings.only.end());
  request.mutable_skip()->Add(settings.skip.begin(), settings.skip.end());
  request.set_report_kept(settings.report_kept);
  request.set_compact(settings.compact);
  request.set_fit(settings.fit);
  request.mutable_keep()->Add(settings.keep.begin(), settings.keep.end());
  request.set_keep_where_present(settings.keep_where_present);
  request.set_media(settings.media);
  if (const auto& items = settings.remove_only) {
    request.mutable_remove_only()->mutable_items()->Add(items->begin(), items->end());
  }
  return request;
}

// The receipt goes by digests, so a new file's bytes are held to theirs.
absl::Status TakeAssets(Optimized& result) {
  for (const v1::Asset& asset : result.response.program().assets()) {
    result.assets.push_back({asset.name(), asset.size(), asset.sha256()});
    if (!asset.has_content()) continue;
    if (asset.content().size() != asset.size() || Sha256Hex(asset.content()) != asset.sha256()) {
      return Unproved(absl::FailedPreconditionError("a new file is not the one that it lists"));
    }
    result.assets.back().content =
        *result.new_files.emplace_back(std::make_shared<std::string>(asset.content()));
  }
  return absl::OkStatus();
}

// An optimizer of version 0.1 does not predict uploads.
absl::Status PredictUploads(const ProgramView& before, Optimized& result) {
  if (result.response.has_after()) return absl::OkStatus();
  const absl::StatusOr<Upload> old_upload = PredictUpload(before);
  if (!old_upload.ok()) return old_upload.status();
  const absl::StatusOr<Upload> new_upload = PredictUpload(result.view());
  if (!new_upload.ok()) return new_upload.status();
  *result.response.mutable_before() = ToProto(*old_upload);
  *result.response.mutable_after() = ToProto(*new_upload);
  return absl::OkStatus();
}

}  // namespace

struct Client::AdvertisedKeys {
  std::mutex mutex;
  std::vector<PublicKey> keys;
};

Client::Client(std::shared_ptr<Channel> checker, std::shared_ptr<Channel> optimizer,
               std::vector<PublicKey> trusted, const CheckerVersion& min_checker)
    : checker_(std::move(checker)),
      optimizer_(std::move(optimizer)),
      trusted_(std::move(trusted)),
      min_checker_(min_checker),
      advertised_(std::make_shared<AdvertisedKeys>()) {}

absl::StatusOr<Receipt> Client::ReadWithTrustedKeys(const ReceiptReader& read,
                                                    const CallContext& context) const {
  std::vector<PublicKey> keys = trusted_;
  if (trusted_.empty()) {
    const std::lock_guard lock(advertised_->mutex);
    keys = advertised_->keys;
  }
  absl::StatusOr<Receipt> receipt = read(keys);
  // The checker is asked for its key the first time, and again once the key has changed.
  if (trusted_.empty() && absl::IsUnauthenticated(receipt.status())) {
    const auto capabilities = checker_->Call(rpc::kGetCapabilities, {}, context);
    if (!capabilities.ok()) return capabilities.status();
    const absl::StatusOr<PublicKey> key = PublicKey::FromPem(capabilities->public_key_pem());
    if (!key.ok()) return Unproved(key.status());
    receipt = read({&*key, 1});
    if (receipt.ok()) {
      const std::lock_guard lock(advertised_->mutex);
      advertised_->keys.push_back(*key);
    }
  }
  if (!receipt.ok()) return Unproved(receipt.status());
  return receipt;
}

absl::StatusOr<Optimized> Client::Optimize(const Project& before, const OptimizeSettings& asked,
                                           const CallContext& context) const {
  if (!optimizer_) return absl::FailedPreconditionError("this client has no optimizer");
  OptimizeSettings settings = asked;
  if (before.form() == ProjectForm::kJson && AsksForPictures(asked.media, asked.only, asked.skip)) {
    settings.skip.emplace_back(kPictureFamily);
  }
  const ProgramDigests digests = DigestProgram(before.view());
  v1::OptimizeRequest request = RequestFor(before.view(), settings);
  request.set_program_digest(digests.program);
  absl::StatusOr<v1::OptimizeResponse> response =
      optimizer_->Call(rpc::kOptimize, request, context);
  if (response.ok() && !response->wanted_assets().empty()) {
    absl::Status status =
        AttachAssets(before, response->wanted_assets(), *request.mutable_program());
    if (!status.ok()) return status;
    response = optimizer_->Call(rpc::kOptimize, request, context);
  }
  if (!response.ok()) return response.status();

  Optimized result{*std::move(response)};
  if (settings.media) result.packing = Packing::kSmallest;
  if (absl::Status taken = TakeAssets(result); !taken.ok()) return taken;
  absl::StatusOr<Receipt> receipt = ReadWithTrustedKeys(
      [&](std::span<const PublicKey> keys) {
        return VerifyReceipt(result.response.check().receipt(), keys, digests,
                             DigestProgram(result.view()), min_checker_);
      },
      context);
  if (!receipt.ok()) return receipt.status();
  if (absl::Status within = RefuseUnasked(*receipt, settings); !within.ok()) return within;
  if (std::ranges::count(receipt->steps, Side::kAfter, &Receipt::Step::side) > 0) {
    return Unproved(absl::FailedPreconditionError("its result adds to the project"));
  }
  if (absl::Status met = RequireChoicesMet(settings, before.view(), result); !met.ok()) return met;
  if (absl::Status sized = PredictUploads(before.view(), result); !sized.ok()) return sized;
  result.receipt = *std::move(receipt);
  v1::CheckResponse& check = *result.response.mutable_check();
  check.set_receipt(WithoutKeyId(check.receipt()));
  return result;
}

absl::StatusOr<v1::ExplainResponse> Client::Explain(const Project& before, const Project& after,
                                                    const std::string& lens,
                                                    const std::string& family,
                                                    const CallContext& context) const {
  return Ask(before, after, lens, family, false, context);
}

absl::StatusOr<v1::ExplainResponse> Client::Ask(const Project& before, const Project& after,
                                                const std::string& lens, const std::string& family,
                                                bool listed, const CallContext& context) const {
  if (!optimizer_) return absl::FailedPreconditionError("this client has no optimizer");
  v1::ExplainRequest request;
  request.set_list_differences(listed);
  *request.mutable_before() = ToProto(before.view());
  *request.mutable_after() = ToProto(after.view());
  request.set_lens(lens);
  request.set_family(family);
  absl::StatusOr<v1::ExplainResponse> response = optimizer_->Call(rpc::kExplain, request, context);
  if (!response.ok() || response->wanted_assets().empty()) return response;
  // Edits that need a picture can be put in order only once it is there.
  const absl::Status attached = AttachToBoth(before, after, response->wanted_assets(), request);
  if (!attached.ok()) return attached;
  return optimizer_->Call(rpc::kExplain, request, context);
}

absl::StatusOr<Checked> Client::Check(const Project& before, const Project& after,
                                      const std::string& lens, const std::string& family,
                                      const CallContext& context) const {
  const absl::StatusOr<v1::ExplainResponse> explained =
      Explain(before, after, lens, family, context);
  if (!explained.ok()) return explained.status();
  const auto& wanted = explained->wanted_assets();
  absl::StatusOr<Checked> checked = Judge(before, after, FromProto(explained->certificate()),
                                          {wanted.begin(), wanted.end()}, context);
  if (!checked.ok()) return checked;
  // Steps of other families may tidy up after `family`, so only the lens is held against them.
  if (absl::Status asked = RefuseUnasked(checked->receipt, {.lens = lens, .media = true});
      !asked.ok())
    return asked;
  return checked;
}

absl::StatusOr<Checked> Client::Check(const Project& before, const Project& after,
                                      const Certificate& certificate,
                                      const CallContext& context) const {
  std::vector<std::string> names = PicturesOf(certificate);
  absl::StatusOr<Checked> checked = Judge(before, after, certificate, names, context);
  if (!checked.ok() || before.assets().empty()) return checked;
  const std::optional<Rejection>& rejection = checked->receipt.rejection;
  if (!rejection || rejection->step < 0) return checked;
  // A certificate does not say which assets its steps need to see, and most need none.
  for (const Asset& asset : before.assets()) {
    if (!asset.name.ends_with(".wav") && !asset.name.ends_with(".mp3")) names.push_back(asset.name);
  }
  return Judge(before, after, certificate, names, context);
}

absl::StatusOr<Diffed> Client::Diff(const Project& before, const Project& after,
                                    const std::string& lens, const std::string& family,
                                    const CallContext& context) const {
  const absl::StatusOr<v1::ExplainResponse> explained =
      Ask(before, after, lens, family, true, context);
  if (!explained.ok()) return explained.status();
  if (!explained->has_list()) {
    return absl::FailedPreconditionError("the optimizer is too old to list differences");
  }
  Certificate certificate = FromProto(explained->certificate());
  // Even a rejection vouches for steps here, so the optimizer has no say in the lens.
  certificate.lens = lens.empty() ? "player" : lens;
  const auto& wanted = explained->wanted_assets();
  absl::StatusOr<Checked> checked =
      Judge(before, after, certificate, {wanted.begin(), wanted.end()}, context);
  if (!checked.ok()) return checked.status();
  const Receipt& receipt = checked->receipt;
  if (receipt.lens != certificate.lens || receipt.before.program != ProgramDigest(before.view()) ||
      receipt.after.program != ProgramDigest(after.view())) {
    return Unproved(
        absl::FailedPreconditionError("its receipt is for other projects or another lens"));
  }
  std::vector<JudgedDifference> differences = JudgeDifferences(explained->list(), receipt);
  return Diffed{*std::move(checked), std::move(differences), explained->list().omitted()};
}

absl::StatusOr<Checked> Client::Judge(const Project& before, const Project& after,
                                      const Certificate& certificate,
                                      const std::vector<std::string>& attached,
                                      const CallContext& context) const {
  v1::CheckRequest request;
  *request.mutable_before() = ToProto(before.view());
  *request.mutable_after() = ToProto(after.view());
  *request.mutable_certificate() = ToProto(certificate);
  if (absl::Status status = AttachToBoth(before, after, attached, request); !status.ok()) {
    return status;
  }
  const absl::StatusOr<v1::CheckResponse> response = checker_->Call(rpc::kCheck, request, context);
  if (!response.ok()) return response.status();

  const absl::StatusOr<Receipt> receipt = ReadWithTrustedKeys(
      [&](std::span<const PublicKey> keys) {
        return response->accepted() ? VerifyReceipt(response->receipt(), keys, before.view(),
                                                    after.view(), min_checker_)
                                    : OpenReceipt(response->receipt(), keys);
      },
      context);
  if (!receipt.ok()) return receipt.status();
  if (receipt->accepted != response->accepted()) {
    return Unproved(absl::FailedPreconditionError("its receipt gives another verdict"));
  }
  if (!receipt->accepted) {
    if (absl::Status usable = Readable(before.json()); !usable.ok()) {
      return absl::InvalidArgumentError(usable.message());
    }
  }
  return Checked{certificate, *receipt, WithoutKeyId(response->receipt())};
}

absl::StatusOr<uint64_t> StageOptimized(const Project& before, const Optimized& optimized,
                                        const std::filesystem::path& output, AtomicWrites& writes) {
  const std::filesystem::path receipt = ReceiptPath(output);
  if (absl::Status apart = before.RefuseOverlap(receipt); !apart.ok()) return apart;
  absl::StatusOr<uint64_t> size = before.Stage(optimized.view(), output, writes, optimized.packing);
  if (!size.ok()) return size;
  if (absl::Status added = writes.AddFile(receipt, optimized.response.check().receipt());
      !added.ok()) {
    return added;
  }
  return size;
}

}  // namespace certiblock
