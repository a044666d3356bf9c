#include "optimizer/explain.h"

#include <algorithm>
#include <optional>
#include <utility>

#include "optimizer/diff/listing.h"
#include "optimizer/explain/meeting.h"
#include "optimizer/optimize.h"
#include "optimizer/proposer.h"
#include "optimizer/wording.h"

namespace certiblock {
namespace {

// Every editor writes its own name into a project that it saves.
bool SavedAnew(const Program& before, const Program& after) {
  const auto differs = [&](const Member& member) {
    return FirstDifference(before.root["meta"][member.key], member.value).has_value();
  };
  return std::ranges::any_of(after.root["meta"].members(), differs);
}

// The plainest first, since it gives the shortest certificate.
std::vector<Approach> ApproachesFor(Lens lens, const Family* only, bool saved_anew) {
  std::vector<Approach> approaches;
  if (!saved_anew || only != nullptr) approaches.push_back({lens, only});
  approaches.push_back({lens, only, true});
  if (!saved_anew) approaches.push_back({lens, only, false, Guess::kInOrder});
  if (only == nullptr)
    approaches.push_back({.lens = lens, .normalize = saved_anew, .retrace = true});
  // The checker then says that the lens is what stands in the way.
  if (lens == Lens::kDebug) approaches.push_back({Lens::kPlayer, only, true});
  return approaches;
}

// The steps that Optimize would take before it respells, which changes the ids that they go by.
std::vector<Step> OwnRemovals(const ProgramView& input, Lens lens, const Cancelled& cancelled) {
  const Gate open = [](const ProgramView& /*before*/, const ProgramView& /*after*/,
                       const Certificate& /*claim*/) { return std::optional<Rejection>(); };
  absl::StatusOr<Optimization> own = Optimize(input, {.lens = lens, .cancelled = cancelled}, open);
  if (!own.ok()) return {};
  std::vector<Step> steps = std::move(own->certificate.steps);
  std::erase_if(steps,
                [](const Step& it) { return ProposerOf(it.family).phase != Phase::kRemoval; });
  return steps;
}

// The first meeting gets the program that is loaded already.
Program TakeOrLoad(absl::StatusOr<Program>& loaded, const ProgramView& view) {
  if (!loaded.ok()) return Program::Load(view).value();
  return std::exchange(loaded, absl::NotFoundError("taken")).value();
}

absl::StatusOr<Explanation> Meet(const ProgramView& before, const ProgramView& after, Lens lens,
                                 const std::string& family_name, const Cancelled& cancelled,
                                 bool listed) {
  const Family* family = FindFamily(family_name);
  if (family == nullptr && !family_name.empty()) return UnknownFamily(family_name);
  absl::StatusOr<Program> first = Program::Load(before);
  if (!first.ok()) return first.status();
  Explanation explanation = {.certificate = {.lens = std::string(LensName(lens)),
                                             .before_digest = ProgramDigest(before),
                                             .after_digest = ProgramDigest(after)}};
  const std::vector<Asset> files = WithContentOf(*first, after.assets);
  absl::StatusOr<Program> second = Program::Load({after.json, files});
  if (!second.ok()) return explanation;

  const bool saved_anew = SavedAnew(*first, *second);
  // A listing reads the programs as they were given, and a meeting edits its own.
  std::optional<Program> given_first;
  std::optional<Program> given_second;
  if (listed) {
    given_first = Program::Load(before).value();
    given_second = Program::Load({after.json, files}).value();
  }
  for (Approach approach : ApproachesFor(lens, family, saved_anew)) {
    if (listed && approach.lens != lens) continue;
    approach.within_lens = listed;
    std::vector<Step> opening;
    if (approach.retrace) opening = OwnRemovals(before, lens, cancelled);
    if (cancelled && cancelled()) return absl::CancelledError("the explanation was cancelled");
    if (approach.retrace && opening.empty()) continue;
    std::optional<Listing> listing;
    if (listed) listing.emplace(*given_first, *given_second, approach.guess);
    Meeting meeting(TakeOrLoad(first, before), TakeOrLoad(second, {after.json, files}), approach,
                    cancelled);
    const bool met = meeting.Run(std::move(opening), listing ? &*listing : nullptr);
    if (cancelled && cancelled()) return absl::CancelledError("the explanation was cancelled");
    // Where none succeeds, the one that leaves the real differences alone speaks for all.
    const bool speaks = approach.lens == lens && approach.guess == Guess::kByLikeness &&
                        approach.normalize == (family == nullptr) && !approach.retrace;
    if (!met && !speaks) continue;
    explanation.certificate.steps = met || listed ? meeting.Steps() : meeting.StepsToRefusal();
    explanation.wanted_assets = meeting.WantedFiles();
    if (listing) explanation.list = listing->Take(meeting, met);
    if (met) break;
  }
  return explanation;
}

}  // namespace

absl::StatusOr<Explanation> Explain(const ProgramView& before, const ProgramView& after, Lens lens,
                                    const std::string& family, const Cancelled& cancelled) {
  return Meet(before, after, lens, family, cancelled, false);
}

absl::StatusOr<Explanation> Diff(const ProgramView& before, const ProgramView& after, Lens lens,
                                 const std::string& family, const Cancelled& cancelled) {
  return Meet(before, after, lens, family, cancelled, true);
}

}  // namespace certiblock
