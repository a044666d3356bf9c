#include "optimizer/service/optimizer_service.h"

#include <optional>
#include <utility>

#include "checker/concat.h"
#include "checker/obligations.h"
#include "client/upload_message.h"
#include "optimizer/explain.h"
#include "optimizer/optimize.h"
#include "optimizer/pictures/picture_cache.h"
#include "wire/convert.h"
#include "wire/methods.h"
#include "wire/refusal.h"
#include "wire/text.h"

namespace certiblock {
namespace {

// The search holds a project several times over.
constexpr size_t kOptimizeMemoryFactor = 12;

absl::StatusOr<Lens> RequestedLens(const std::string& name) {
  if (const std::optional<Lens> lens = ParseLens(name.empty() ? "player" : name)) return *lens;
  return absl::InvalidArgumentError(Concat("there is no lens ", JsonQuoted(Clipped(name, 100)),
                                           "; the lenses are debug, player and final"));
}

v1::Change ChangeMessage(Change change) {
  v1::Change message;
  message.set_family(std::move(change.family));
  message.set_kind(std::move(change.kind));
  message.set_target(change.target);
  message.set_sprite(std::move(change.sprite));
  message.set_id(std::move(change.id));
  message.set_description(std::move(change.description));
  message.set_reason(std::move(change.reason));
  message.set_file(std::move(change.file));
  message.set_title(std::move(change.title));
  message.set_tidying(change.tidying);
  message.set_visible(change.visible);
  return message;
}

void DescribeOptimization(Optimization result, v1::OptimizeResponse& response) {
  for (Change& change : result.changes) *response.add_changes() = ChangeMessage(std::move(change));
  for (const Kept& kept : result.kept) {
    v1::Kept& message = *response.add_kept();
    *message.mutable_change() = ChangeMessage(kept.change);
    message.set_obligation(kept.obligation);
  }
  for (const FamilySaving& saving : result.savings) {
    v1::FamilySaving& message = *response.add_savings();
    message.set_family(saving.family);
    message.set_edits(saving.edits);
    message.set_json_bytes(saving.json_bytes);
    message.set_asset_bytes(saving.asset_bytes);
    message.set_title(saving.title);
    message.set_tidying(saving.tidying);
  }
  for (const SizeShare& share : result.largest) {
    v1::SizeShare& message = *response.add_largest();
    message.set_description(share.description);
    message.set_bytes(share.bytes);
    message.set_cure(share.cure);
  }
  *response.mutable_before() = ToProto(result.before);
  *response.mutable_after() = ToProto(result.after);
  if (result.least) *response.mutable_least() = ToProto(*result.least);
  for (const std::string& name : result.unmatched_keep) response.add_unmatched_keep(name);
  for (const std::string& name : result.wanted_assets) response.add_wanted_assets(name);
}

// Keeps the last certificate and answer in `response`: the gate's last call is about the result.
Gate CheckerGate(const Channel& checker, const CallContext& context,
                 v1::OptimizeResponse& response) {
  return [&](const ProgramView& before, const ProgramView& after,
             const Certificate& certificate) -> absl::StatusOr<std::optional<Rejection>> {
    v1::CheckRequest request;
    *request.mutable_before() = ToProto(before);
    *request.mutable_after() = ToProto(after);
    *request.mutable_certificate() = ToProto(certificate);
    absl::StatusOr<v1::CheckResponse> answer = checker.Call(rpc::kCheck, request, context);
    // Passed on as it is, this would blame the token of the optimizer's own caller.
    if (absl::IsUnauthenticated(answer.status()))
      answer = absl::FailedPreconditionError(answer.status().message());
    if (!answer.ok()) return Prefixed("calling the checker: ", answer.status());
    // The search would settle for fewer edits, and that result would stay.
    if (answer->rejection().obligation() == Describe(Obligation::kLimits).name &&
        answer->rejection().reason().ends_with(std::bad_alloc().what())) {
      return absl::ResourceExhaustedError("the checker ran out of memory");
    }
    *response.mutable_certificate() = std::move(*request.mutable_certificate());
    *response.mutable_check() = *std::move(answer);
    if (response.check().accepted()) return std::nullopt;
    return FromProto(response.check().rejection());
  };
}

absl::StatusOr<v1::OptimizeResponse> AnswerOptimize(const Channel& checker, PictureCache& pictures,
                                                    const v1::OptimizeRequest& request,
                                                    const CallContext& context) {
  if (!request.has_program()) return absl::InvalidArgumentError("the request has no `program`");
  const absl::StatusOr<Lens> lens = RequestedLens(request.lens());
  if (!lens.ok()) return lens.status();
  OptimizeOptions options{.lens = *lens,
                          .only = {request.only().begin(), request.only().end()},
                          .skip = {request.skip().begin(), request.skip().end()},
                          .report_kept = request.report_kept(),
                          .compact = request.compact(),
                          .fit = request.fit(),
                          .keep = {request.keep().begin(), request.keep().end()},
                          .keep_where_present = request.keep_where_present(),
                          .cancelled = context.Stopper(),
                          .media = request.media(),
                          .progress = context.progress,
                          .pictures = &pictures,
                          .program_digest = request.program_digest()};
  if (request.has_remove_only()) {
    std::vector<Item>& items = options.remove_only.emplace();
    for (const v1::Item& item : request.remove_only().items()) {
      items.emplace_back(item.kind(), item.target(), item.id());
    }
  }
  const BorrowedProgram input(request.program());
  v1::OptimizeResponse response;
  absl::StatusOr<Optimization> result =
      Optimize(input.view(), options, CheckerGate(checker, context, response));
  if (!result.ok()) return result.status();

  v1::Program& output = *response.mutable_program();
  output.set_project_json(std::move(result->json));
  for (const Asset& asset : result->assets) *output.add_assets() = ToProto(asset);
  DescribeOptimization(*std::move(result), response);
  return response;
}

v1::DifferenceList ListMessage(const DifferenceList& list) {
  const auto set_place = [](const ScriptPlace& place, v1::Difference::Place& message) {
    message.set_target(place.target);
    message.set_id(place.id);
  };
  v1::DifferenceList all;
  all.set_omitted(list.omitted);
  for (const Difference& difference : list.differences) {
    v1::Difference& message = *all.add_differences();
    message.set_sprite(difference.sprite);
    message.set_kind(difference.kind);
    message.set_name(difference.name);
    message.set_change(difference.change);
    message.set_description(difference.description);
    for (const auto& [mark, text] : difference.lines) {
      v1::Difference::Line& line = *message.add_lines();
      line.set_mark(std::string(1, mark));
      line.set_text(text);
    }
    for (const size_t step : difference.steps) message.add_steps(static_cast<uint32_t>(step));
    message.set_title(difference.title);
    message.set_reason(difference.reason);
    message.set_obligation(difference.obligation);
    if (difference.before) set_place(*difference.before, *message.mutable_before());
    if (difference.after) set_place(*difference.after, *message.mutable_after());
  }
  return all;
}

absl::StatusOr<v1::ExplainResponse> AnswerExplain(const v1::ExplainRequest& request,
                                                  const CallContext& context) {
  if (!request.has_before() || !request.has_after()) {
    return absl::InvalidArgumentError("an explanation needs `before` and `after`");
  }
  const absl::StatusOr<Lens> lens = RequestedLens(request.lens());
  if (!lens.ok()) return lens.status();
  const BorrowedProgram before(request.before());
  const BorrowedProgram after(request.after());
  const absl::StatusOr<Explanation> explanation = (request.list_differences() ? Diff : Explain)(
      before.view(), after.view(), *lens, request.family(), context.Stopper());
  if (!explanation.ok()) return explanation.status();

  v1::ExplainResponse response;
  *response.mutable_certificate() = ToProto(explanation->certificate);
  for (const std::string& name : explanation->wanted_assets) response.add_wanted_assets(name);
  if (request.list_differences()) *response.mutable_list() = ListMessage(explanation->list);
  return response;
}

}  // namespace

Service MakeOptimizerService(std::shared_ptr<Channel> checker) {
  const auto optimize = [checker = std::move(checker), pictures = std::make_shared<PictureCache>()](
                            const v1::OptimizeRequest& request, const CallContext& context) {
    return AnswerOptimize(*checker, *pictures, request, context);
  };
  Service service;
  service.Add(rpc::kOptimize, optimize, kOptimizeMemoryFactor);
  service.Add(rpc::kExplain, AnswerExplain);
  return service;
}

}  // namespace certiblock
