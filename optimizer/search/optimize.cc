#include "optimizer/optimize.h"

#include <algorithm>
#include <utility>

#include "checker/concat.h"
#include "checker/limits.h"
#include "client/inventory/things.h"
#include "optimizer/json_writer.h"
#include "optimizer/pictures/picture_cache.h"
#include "optimizer/search/fit.h"
#include "optimizer/search/search.h"
#include "optimizer/search/size_report.h"
#include "optimizer/wording.h"

namespace certiblock {
namespace {

// Bounds how often the search is run again to choose among rewrites that exclude one another.
constexpr int kMostAlternatives = 3;

struct State {
  Optimization result;
  std::vector<Asset> attached;  // The input's manifest, with the content that the checker needs.
  std::vector<std::pair<int, std::string>> alternatives;
  SearchPlan plan;
};

// Scratch limits project.json, so its bytes come first.
std::pair<size_t, uint64_t> Cost(const Optimization& result) {
  uint64_t asset_bytes = 0;
  for (const Asset& asset : result.assets) asset_bytes += asset.size;
  return {result.json.size(), asset_bytes};
}

// What is found out once about the input, however often the search is run.
struct Survey {
  Upload upload;
  std::vector<std::string> unmatched_keep;
  std::vector<Kept> unused_extensions;
};

struct Job {
  const ProgramView& input;
  const OptimizeOptions& options;
  PictureCache& pictures;
  std::optional<Survey> survey;
};

absl::StatusOr<Survey> SurveyOf(const Program& program, const OptimizeOptions& options) {
  std::vector<std::string> unmatched = UnmatchedNames(program, options.keep);
  if (!unmatched.empty() && !options.keep_where_present) {
    return absl::InvalidArgumentError(
        Concat("cannot keep ", Quoted(unmatched.front()),
               ": no sprite, costume, sound, variable, list or custom block has that name"));
  }
  return Survey{PredictUpload(program), std::move(unmatched), UnusedExtensions(program)};
}

absl::StatusOr<State> RunSearch(Job& job, const SearchPlan& plan) {
  const ProgramView& input = job.input;
  absl::StatusOr<Program> program = Program::LoadInPlace(input);
  if (!program.ok()) return program.status();
  if (absl::Status loads = program->Loads(); !loads.ok()) return loads;
  if (!job.survey) {
    absl::StatusOr<Survey> survey = SurveyOf(*program, job.options);
    if (!survey.ok()) return survey.status();
    job.survey = *std::move(survey);
  }
  Search search(*program, plan, job.options, job.pictures);
  if (!search.Saturate()) return absl::CancelledError("the optimization was cancelled");

  State state = {.result = std::move(search.report()),
                 .alternatives = std::move(search.alternatives()),
                 .plan = plan};
  Optimization& result = state.result;
  result.certificate.steps = std::move(search.recorder().steps());
  result.json = WriteJson(program->root, search.json_bytes());
  if (result.certificate.steps.empty() && result.json.size() >= input.json.size()) {
    result.json = input.json;
  }
  result.certificate.lens = LensName(plan.lens);
  result.after = PredictUpload(*program);
  const auto& lacking = search.recorder().lacking_files();
  result.wanted_assets.assign(lacking.begin(), lacking.end());
  for (const Asset& asset : input.assets) {
    const Asset bare = {asset.name, asset.size, asset.sha256};
    if (const auto own = program->assets.find(asset.name);
        own != program->assets.end() && own->second == &asset) {
      result.assets.push_back(bare);
      program->assets.erase(own);
    }
    state.attached.push_back(search.recorder().needed_files().contains(asset.name) ? asset : bare);
  }
  const auto staying = std::ssize(result.assets);
  for (const auto& [name, added] : program->assets) result.assets.push_back(*added);
  std::ranges::sort(result.assets.begin() + staying, result.assets.end(), {}, &Asset::name);
  return state;
}

absl::StatusOr<State> CheapestState(Job& job, SearchPlan plan) {
  absl::StatusOr<State> best = RunSearch(job, plan);
  for (int round = 0; best.ok() && !best->alternatives.empty() && round < kMostAlternatives;
       ++round) {
    plan.spared.insert(best->alternatives.begin(), best->alternatives.end());
    absl::StatusOr<State> other = RunSearch(job, plan);
    if (!other.ok()) return other;
    // A state that costs no less, such as the same one reached again, ends the search.
    if (Cost(other->result) >= Cost(best->result)) break;
    best = std::move(other);
  }
  return best;
}

absl::StatusOr<State> FittingState(Job& job, SearchPlan plan) {
  SearchPlan invisible = plan;
  invisible.Refine(Lens::kDebug);
  absl::StatusOr<State> gentle = RunSearch(job, invisible);
  if (!gentle.ok() || gentle->result.after.fits() || plan.lens == Lens::kDebug) return gentle;
  absl::StatusOr<State> all = CheapestState(job, plan);
  if (!all.ok()) return all;
  if (!all->result.after.fits()) {
    gentle->result.least = all->result.after;
    gentle->result.wanted_assets = std::move(all->result.wanted_assets);
    return gentle;
  }
  const auto run = [&](const std::vector<Item>& items) {
    plan.remove_only.emplace(items.begin(), items.end());
    return RunSearch(job, plan);
  };
  const auto least = LeastThatFits(all->result, [&](const auto& items) -> absl::StatusOr<Upload> {
    const absl::StatusOr<State> state = run(items);
    if (!state.ok()) return state.status();
    return state->result.after;
  });
  if (!least.ok()) return least.status();
  absl::StatusOr<State> chosen = run(*least);
  return chosen.ok() && !chosen->result.after.fits() ? std::move(all) : std::move(chosen);
}

// Pictures are slow and make no other edit possible, so they wait until the rest is settled. Only
// those that are too large for Scratch have a say in whether the project fits.
absl::StatusOr<State> BestState(Job& job, SearchPlan plan) {
  plan.least_picture = job.options.fit ? kScratchAssetLimit + 1 : UINT64_MAX;
  absl::StatusOr<State> settled =
      job.options.fit ? FittingState(job, plan) : CheapestState(job, plan);
  if (!settled.ok() || !plan.families.contains(std::string(kPictureFamily))) return settled;
  settled->plan.least_picture = 0;
  absl::StatusOr<State> state = RunSearch(job, settled->plan);
  if (!state.ok()) return state;
  state->result.least = settled->result.least;
  std::vector<std::string> wanted;
  std::ranges::set_union(state->result.wanted_assets, settled->result.wanted_assets,
                         std::back_inserter(wanted));
  state->result.wanted_assets = std::move(wanted);
  return state;
}

absl::StatusOr<Optimization> Completed(Optimization result, const Survey& survey,
                                       bool report_kept) {
  result.before = survey.upload;
  result.unmatched_keep = survey.unmatched_keep;
  const std::vector<Kept>& extensions = survey.unused_extensions;
  if (report_kept) result.kept.insert(result.kept.end(), extensions.begin(), extensions.end());
  if (result.after.fits() && result.json.size() <= kScratchJsonLimit && extensions.empty()) {
    return result;
  }
  absl::StatusOr<Program> output = Program::LoadInPlace({result.json, result.assets});
  if (!output.ok()) return output.status();
  result.largest = LargestParts(*output);
  return result;
}

// Takes the refused step out of the plan. A family goes whole when it is refused a second time, or
// when the gate does not say which step is at fault and its step is the last.
void DropRefused(const Certificate& certificate, const Rejection& rejection, SearchPlan& plan,
                 absl::flat_hash_set<std::string>& refused_families) {
  const bool located =
      rejection.step >= 0 && rejection.step < static_cast<int>(certificate.steps.size());
  const Step& step = located ? certificate.steps[rejection.step] : certificate.steps.back();
  if (!located || !refused_families.insert(step.family).second) plan.families.erase(step.family);
  for (const Edit& edit : step.edits)
    plan.barred.emplace(step.family, edit.kind, edit.target, edit.id);
}

}  // namespace

absl::StatusOr<Optimization> Optimize(const ProgramView& input, const OptimizeOptions& options,
                                      const Gate& gate) {
  absl::StatusOr<SearchPlan> plan = PlanFor(options);
  if (!plan.ok()) return plan.status();
  const std::string input_digest =
      options.program_digest.empty() ? ProgramDigest(input) : options.program_digest;
  absl::flat_hash_set<std::string> refused_families;
  PictureCache own_pictures;
  Job job = {input, options, options.pictures != nullptr ? *options.pictures : own_pictures};
  for (bool verbatim = false;;) {
    absl::StatusOr<State> state = BestState(job, *plan);
    if (!state.ok()) return state.status();
    Optimization& result = state->result;
    if (verbatim) result.json = input.json;
    const ProgramView output = {result.json, result.assets};
    result.certificate.before_digest = input_digest;
    result.certificate.after_digest = ProgramDigest(output);

    const auto answer = gate({input.json, state->attached}, output, result.certificate);
    if (!answer.ok()) return answer.status();
    if (answer->has_value() && !options.program_digest.empty() &&
        input_digest != ProgramDigest(input)) {
      return absl::InvalidArgumentError("`program_digest` is not the digest of this program");
    }
    const bool no_steps = result.certificate.steps.empty();
    if (!answer->has_value() || (no_steps && result.json == input.json)) {
      return Completed(std::move(result), *job.survey, options.report_kept);
    }
    if (no_steps) {
      verbatim = true;
    } else {
      DropRefused(result.certificate, **answer, *plan, refused_families);
    }
  }
}

Gate LocalGate() {
  return [](const ProgramView& before, const ProgramView& after,
            const Certificate& certificate) -> absl::StatusOr<std::optional<Rejection>> {
    return Check(before, after, certificate).rejection();
  };
}

}  // namespace certiblock
