#include "server/checker/checker_service.h"

#include <memory>
#include <string>
#include <utility>

#include "absl/container/flat_hash_map.h"
#include "checker/check.h"
#include "checker/concat.h"
#include "server/checker/answers.h"
#include "server/checker/conformance.h"
#include "server/runtime/log.h"
#include "server/runtime/metrics.h"
#include "wire/methods.h"
#include "wire/receipt.h"
#include "wire/text.h"

namespace certiblock {
namespace {

// Holds its counters, since looking one up by its labels takes a lock.
class VerdictMetrics {
 public:
  VerdictMetrics()
      : checks_(Pair::For(Counters("certiblock_checks_total", "Receipts signed."), {})),
        failures_(Counters("certiblock_failed_obligations_total",
                           "Rejections, by the obligation that failed.")) {
    auto& by_family = Counters("certiblock_family_verdicts_total",
                               "Steps of accepted rewrites, and steps that caused a rejection.");
    for (const FamilyInfo& family : Families()) {
      const std::string name(family.name);
      families_.emplace(name, Pair::For(by_family, {{"family", name}}));
    }
  }

  void Count(const Verdict& verdict, const Certificate& certificate) const {
    const std::optional<Rejection>& rejection = verdict.rejection();
    if (!rejection) {
      checks_.accepted->Increment();
      for (const Step& step : certificate.steps) CountStep(step, &Pair::accepted);
      return;
    }
    checks_.rejected->Increment();
    failures_.Add({{"obligation", rejection->obligation}}).Increment();
    if (static_cast<size_t>(rejection->step) < certificate.steps.size()) {
      CountStep(certificate.steps[rejection->step], &Pair::rejected);
    }
  }

 private:
  struct Pair {
    prometheus::Counter* accepted;
    prometheus::Counter* rejected;

    static Pair For(prometheus::Family<prometheus::Counter>& counters, prometheus::Labels labels) {
      const auto with = [&](const char* verdict) {
        labels["verdict"] = verdict;
        return &counters.Add(labels);
      };
      return {with("accepted"), with("rejected")};
    }
  };

  // A family that the registry does not know gets no label: callers could invent any number.
  void CountStep(const Step& step, prometheus::Counter* Pair::*verdict) const {
    const auto found = families_.find(step.family);
    if (found != families_.end()) (found->second.*verdict)->Increment();
  }

  Pair checks_;
  prometheus::Family<prometheus::Counter>& failures_;
  absl::flat_hash_map<std::string, Pair> families_;
};

class Notary {
 public:
  explicit Notary(SigningKey key) : key_(std::move(key)) {}

  absl::StatusOr<v1::CheckResponse> Judge(const v1::CheckRequest& request,
                                          const CallContext& context) const {
    const auto seal = [this](const std::string& statement, const Verdict& verdict,
                             const Certificate& certificate) {
      absl::StatusOr<std::string> receipt = key_.Seal(kReceiptPayloadType, statement);
      if (receipt.ok()) Record(verdict, certificate);
      return receipt;
    };
    return AnswerCheck(request, context, seal);
  }

 private:
  void Record(const Verdict& verdict, const Certificate& certificate) const {
    metrics_.Count(verdict, certificate);
    const std::optional<Rejection>& rejection = verdict.rejection();
    Log(LogLevel::kDebug, "verdict",
        {{"verdict", rejection ? "rejected" : "accepted"},
         {"obligation", rejection ? std::string_view(rejection->obligation) : ""},
         {"before", verdict.before().program},
         {"after", verdict.after().program}});
  }

  SigningKey key_;
  VerdictMetrics metrics_;
};

v1::GetCapabilitiesResponse Capabilities(const PublicKey& key, const ServerLimits& limits) {
  v1::GetCapabilitiesResponse response = DescribeChecker();
  v1::Limits& advertised = *response.mutable_limits();
  advertised.set_max_message_bytes(limits.message_bytes());
  advertised.set_max_concurrent(limits.concurrent());
  advertised.set_max_queued(limits.max_queued);
  advertised.set_max_call_seconds(limits.max_call_seconds);
  response.set_public_key_pem(key.pem());
  response.set_key_id(key.id());
  return response;
}

void AnswerWithItemError(const absl::Status& status, Endpoint::Message& response) {
  v1::ItemError& error = *static_cast<v1::CheckStreamResponse&>(response).mutable_error();
  error.set_code(static_cast<int32_t>(status.code()));
  error.set_message(Clipped(FromAbsl(status.message()), 1500));
}

}  // namespace

Service MakeCheckerService(const SigningKey& key, std::vector<PublicKey> also_trusted,
                           const ServerLimits& limits) {
  const auto notary = std::make_shared<const Notary>(key);
  also_trusted.push_back(key.public_key());
  RegisterConformanceMetrics();

  const auto check = [notary](const v1::CheckRequest& request, const CallContext& context) {
    return notary->Judge(request, context);
  };
  const auto check_item =
      [notary](const v1::CheckStreamRequest& request,
               const CallContext& context) -> absl::StatusOr<v1::CheckStreamResponse> {
    absl::StatusOr<v1::CheckResponse> answer = notary->Judge(request.check(), context);
    if (!answer.ok()) return answer.status();
    v1::CheckStreamResponse response;
    *response.mutable_check() = *std::move(answer);
    return response;
  };
  const auto report = [key, trusted = std::move(also_trusted)](
                          const v1::ReportConformanceRequest& request, const CallContext&) {
    return CountersignReport(request, key, trusted);
  };
  const auto describe = [public_key = key.public_key(), limits](const v1::GetCapabilitiesRequest&,
                                                                const CallContext&) {
    return Capabilities(public_key, limits);
  };

  Service service;
  service.Add(rpc::kCheck, check).only_computes = true;
  Endpoint& stream = service.Add(rpc::kCheckStream, check_item);
  stream.item_error = AnswerWithItemError;
  stream.only_computes = true;
  service.Add(rpc::kReportConformance, report);
  service.Add(rpc::kGetCapabilities, describe);
  return service;
}

}  // namespace certiblock
