#include "optimizer/explain/meeting.h"

#include <algorithm>
#include <utility>

#include "checker/limits.h"
#include "optimizer/proposer.h"

namespace certiblock {
namespace {

constexpr std::array kSides = {Side::kBefore, Side::kAfter};

void Compact(Rewriter& rewriter) {
  if (!rewriter.compact()) rewriter.Reload();
}

void Restrict(std::vector<Wish>& wishes, const Family& family) {
  std::erase_if(wishes, [&](Wish& wish) {
    if (wish.tidies) return false;
    wish.families = {&family};
    return family.FindKind(wish.edit.kind) == nullptr;
  });
}

}  // namespace

Meeting::Meeting(Program before, Program after, const Approach& approach, Cancelled cancelled)
    : before_(std::move(before)),
      after_(std::move(after)),
      recorders_{Recorder(before_), Recorder(after_)},
      approach_(approach),
      cancelled_(std::move(cancelled)) {}

bool Meeting::Run(std::vector<Step> opening, MeetingObserver* observer) {
  if (approach_.normalize) {
    if (observer != nullptr) observer->Normalized(*this, nullptr);
    for (const Proposer& proposer : Proposers()) {
      if (!proposer.normalizes) continue;
      const Family& family = *FindFamily(proposer.family);
      Normalize(family);
      if (observer != nullptr) observer->Normalized(*this, &family);
    }
  }
  for (Step& step : opening) {
    BeginStep(*FindFamily(step.family));
    for (Edit& edit : step.edits) Attempt(Side::kBefore, edit);
  }
  for (Recorder& each : recorders_) Compact(each.rewriter());
  const Pairing pairing(before_, after_, approach_.guess);
  Prepare(pairing);
  const size_t steps = StepCount();
  GrantAll(pairing);
  if (StepCount() == steps) {
    Finish(pairing, observer);
  } else if (!Met()) {
    for (Recorder& each : recorders_) Compact(each.rewriter());
    Finish(Pairing(before_, after_, approach_.guess), observer);
  }
  return Met();
}

bool Meeting::Allows(const Family& family) const {
  return approach_.only == nullptr || approach_.only == &family;
}

void Meeting::BeginStep(const Family& family) {
  for (Recorder& each : recorders_) each.BeginStep(family);
}

Outcome Meeting::Attempt(Side side, Edit& edit) {
  Recorder& own = recorder(side);
  if (approach_.within_lens && own.family().LensOf(edit.kind) > approach_.lens) {
    return Refusal{Obligation::kLens, "an author can see this, so it needs a coarser lens"};
  }
  return own.Try(edit);
}

bool Meeting::Try(Side side, Edit edit) {
  Recorder& own = recorder(side);
  const Outcome refusal = Attempt(side, edit);
  if (refusal) {
    unmet_.push_back({side, &own.family(), std::move(edit), refusal->obligation, own.steps().size(),
                      refusal->reason});
  }
  return !refusal;
}

void Meeting::Normalize(const Family& family) {
  if (!Allows(family)) return;
  BeginStep(family);
  for (const Side side : kSides) {
    Recorder& own = recorder(side);
    for (const EditKind& kind : family.kinds) {
      if (family.LensOf(kind.name) > approach_.lens) continue;
      const int end =
          kind.scope == Scope::kTarget ? static_cast<int>(own.program().targets.size()) : 0;
      for (int target = kind.scope == Scope::kTarget ? 0 : -1; target < end; ++target) {
        Edit edit = {std::string(kind.name), target};
        const Outcome refusal = own.Try(edit);
        if (refusal && refusal->obligation == Obligation::kWellFormed && !flaw_) {
          flaw_ = {side, &family, edit, refusal->obligation, own.steps().size(), refusal->reason};
        }
      }
    }
  }
}

Wishes Meeting::WishesOf(Side side, const Pairing& pairing) {
  const bool reverse = side == Side::kAfter;
  Wishes wishes(
      Comparison(recorder(side).rewriter(), reverse ? before_ : after_, pairing, reverse));
  if (approach_.only != nullptr) {
    Restrict(wishes.removals, *approach_.only);
    Restrict(wishes.respellings, *approach_.only);
  }
  return wishes;
}

void Meeting::Prepare(const Pairing& pairing) {
  for (const Proposer& proposer : Proposers()) {
    if (proposer.prepare == nullptr || !Allows(*FindFamily(proposer.family))) continue;
    BeginStep(*FindFamily(proposer.family));
    proposer.prepare(pairing, *this);
  }
}

void Meeting::GrantAll(const Pairing& pairing) {
  // All wishes are read off before the first edit.
  std::array wishes = {WishesOf(Side::kBefore, pairing), WishesOf(Side::kAfter, pairing)};
  // What has changed and is of no use on either side can go from both.
  std::array<std::vector<Wish>, 2> spare;
  if (Pairing strict = pairing;
      approach_.normalize && approach_.lens > Lens::kDebug &&
      strict.PartChanged(recorders_[0].rewriter(), recorders_[1].rewriter())) {
    for (const Side side : kSides) {
      Wishes more = WishesOf(side, strict);
      spare[static_cast<size_t>(side)] = std::move(more.removals);
    }
  }
  for (const Side side : kSides) {
    Wishes& own = wishes[static_cast<size_t>(side)];
    Grant(side, own.removals);
    Grant(side, own.respellings);
    Grant(side, spare[static_cast<size_t>(side)]);
    // Those may have cleared the way.
    Grant(side, own.removals);
    Grant(side, own.respellings);
    NoteUnmet(side, own.removals);
    NoteUnmet(side, own.respellings);
  }
}

bool Meeting::Suits(const Family& family, const Wish& wish) const {
  const auto allowed = [&](const Family* other) { return other->lens <= approach_.lens; };
  return std::ranges::count(wish.families, &family) > 0 &&
         (allowed(&family) || std::ranges::none_of(wish.families, allowed));
}

void Meeting::Grant(Side side, std::vector<Wish>& wishes) {
  Recorder& own = recorder(side);
  for (size_t pending = 0; pending != wishes.size() && StepCount() < kMaxSteps;) {
    pending = wishes.size();
    for (const Family& family : Registry()) {
      if (cancelled()) return;
      own.BeginStep(family);
      std::erase_if(wishes,
                    [&](Wish& wish) { return Suits(family, wish) && !Attempt(side, wish.edit); });
    }
  }
}

void Meeting::NoteUnmet(Side side, std::vector<Wish>& wishes) {
  // An edit that only tidies up says little.
  std::stable_partition(wishes.begin(), wishes.end(),
                        [](const Wish& wish) { return !wish.tidies; });
  for (const Wish& wish : wishes) {
    for (const Family& family : Registry()) {
      if (wish.optional || !Suits(family, wish)) continue;
      recorder(side).BeginStep(family);
      if (Try(side, wish.edit)) break;
    }
  }
}

void Meeting::Finish(const Pairing& pairing, MeetingObserver* observer) {
  if (observer != nullptr) observer->Finishing(*this, pairing);
  const Comparison comparison(recorders_[0].rewriter(), after_, pairing, false);
  for (const Proposer& proposer : Proposers()) {
    const Family& family = *FindFamily(proposer.family);
    if (proposer.finish == nullptr || !Allows(family)) continue;
    BeginStep(family);
    proposer.finish(comparison, *this);
  }
}

size_t Meeting::StepCount() { return recorders_[0].steps().size() + recorders_[1].steps().size(); }

bool Meeting::Met() {
  const auto in_both = [&](const auto& file) {
    const auto twin = after_.assets.find(file.first);
    return twin != after_.assets.end() && twin->second->sha256 == file.second->sha256;
  };
  return before_.assets.size() == after_.assets.size() &&
         std::ranges::all_of(before_.assets, in_both) &&
         !FirstDifference(before_.root, after_.root);
}

std::vector<Step> Meeting::Steps() {
  std::vector<Step> steps;
  for (const Side side : kSides) {
    for (const Step& step : recorder(side).steps())
      steps.push_back({step.family, step.edits, side});
  }
  return steps;
}

std::vector<Step> Meeting::StepsToRefusal() {
  // A refusal of the locator says least.
  const auto telling = std::ranges::find_if(
      unmet_, [](const Unmet& it) { return it.obligation != Obligation::kLocator; });
  const Unmet* refused = telling != unmet_.end() ? &*telling : flaw_ ? &*flaw_ : nullptr;
  if (refused == nullptr && approach_.only != nullptr && !unmet_.empty()) refused = &unmet_.front();
  std::vector<Step> steps = Steps();
  if (refused == nullptr) return steps;
  const size_t first = refused->side == Side::kAfter ? recorders_[0].steps().size() : 0;
  steps.resize(first + refused->after_steps);
  steps.push_back({std::string(refused->family->name), {refused->edit}, refused->side});
  return steps;
}

std::vector<std::string> Meeting::WantedFiles() const {
  std::set<std::string> wanted;
  for (const Recorder& each : recorders_) {
    wanted.insert(each.needed_files().begin(), each.needed_files().end());
    wanted.insert(each.lacking_files().begin(), each.lacking_files().end());
  }
  return {wanted.begin(), wanted.end()};
}

}  // namespace certiblock
