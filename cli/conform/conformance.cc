#include "cli/conform/conformance.h"

#include <set>
#include <utility>

#include "client/channel.h"
#include "oracle/oracle_service.h"
#include "wire/convert.h"
#include "wire/methods.h"

namespace certiblock::cli {
namespace {

// Attaches each content once, however many files in the request have it.
absl::Status AttachNewContent(const Project& files, std::set<std::string>& attached,
                              v1::Program& program) {
  for (v1::Asset& asset : *program.mutable_assets()) {
    if (!attached.insert(asset.sha256()).second || asset.has_content()) continue;
    absl::StatusOr<std::string> content = files.ReadAsset(asset.name());
    if (!content.ok()) return content.status();
    asset.set_content(*std::move(content));
  }
  return absl::OkStatus();
}

}  // namespace

absl::StatusOr<Conformance> Conformance::Open(const ConformSettings& settings,
                                              const ServiceOptions& options,
                                              const Services& services) {
  Conformance conformance;
  conformance.settings_ = settings;
  if (settings.oracle.empty()) {
    absl::StatusOr<Service> service =
        MakeOracleService(settings.local, services.checker, WorkerStart::kOnDemand);
    if (!service.ok()) return service.status();
    conformance.oracle_ = InProcessChannel(*std::move(service));
    return conformance;
  }
  absl::StatusOr<std::shared_ptr<Channel>> channel = OpenChannel(settings.oracle, options.channel);
  if (!channel.ok()) return channel.status();
  conformance.oracle_ = *std::move(channel);
  if (options.server.empty()) conformance.relay_to_ = services.checker;
  return conformance;
}

absl::StatusOr<v1::CompareResponse> Conformance::Compare(const Project& before,
                                                         const Optimized& optimized,
                                                         const CallContext& context) const {
  return Send(before, optimized.view(), before, optimized.receipt.lens,
              optimized.response.check().receipt(), context);
}

absl::StatusOr<v1::CompareResponse> Conformance::Compare(const Project& before,
                                                         const Project& after,
                                                         const std::string& lens,
                                                         const std::string& receipt,
                                                         const CallContext& context) const {
  return Send(before, after.view(), after, lens, receipt, context);
}

absl::StatusOr<v1::CompareResponse> Conformance::Send(
    const Project& before, const ProgramView& after, const Project& after_files,
    const std::string& lens, const std::string& receipt, const CallContext& context) const {
  v1::CompareRequest request;
  *request.mutable_before() = ToProto(before.view());
  *request.mutable_after() = ToProto(after);
  std::set<std::string> attached;
  absl::Status status = AttachNewContent(before, attached, *request.mutable_before());
  status.Update(AttachNewContent(after_files, attached, *request.mutable_after()));
  if (const ProjectPair* other = settings_.other) {
    *request.mutable_other_before() = ToProto(other->before.view());
    *request.mutable_other_after() = ToProto(other->after.view());
    status.Update(AttachNewContent(other->before, attached, *request.mutable_other_before()));
    status.Update(AttachNewContent(other->after, attached, *request.mutable_other_after()));
  }
  if (!status.ok()) return status;
  request.set_lens(lens);
  request.set_vm(settings_.vm);
  request.set_ticks(settings_.ticks);
  request.set_seed(settings_.seed);
  request.set_runs(settings_.runs);
  request.set_check_editor(settings_.check_editor);
  if (!relay_to_) request.set_receipt(receipt);

  absl::StatusOr<v1::CompareResponse> result = oracle_->Call(rpc::kCompare, request, context);
  if (!result.ok() || !relay_to_ || receipt.empty()) return result;
  v1::ReportConformanceRequest report;
  report.set_receipt(receipt);
  *report.mutable_report() = result->report();
  const absl::StatusOr<v1::ReportConformanceResponse> countersigned =
      relay_to_->Call(rpc::kReportConformance, report, context);
  if (!countersigned.ok()) return countersigned.status();
  result->set_evidence(countersigned->evidence());
  return result;
}

}  // namespace certiblock::cli
