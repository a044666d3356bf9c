#include "optimizer/explain.h"

#include <algorithm>
#include <utility>

#include "checker/analysis/names.h"
#include "checker/limits.h"
#include "optimizer/difference.h"
#include "optimizer/id_pool.h"
#include "optimizer/recorder.h"
#include "optimizer/wording.h"

namespace certiblock {
namespace {

// Orders wishes so that each holds when its turn comes. The first that never does is stated all the
// same, which lets the checker say what is wrong with it.
class Planner {
 public:
  Planner(Program& program, Lens lens, const Cancelled& cancelled)
      : recorder_(program), lens_(lens), cancelled_(cancelled) {}

  // False once a wish has been stated that does not hold, or the work is cancelled.
  bool Grant(std::vector<Wish> wishes) {
    for (size_t pending = 0; pending != wishes.size() && recorder_.steps().size() < kMaxSteps;) {
      pending = wishes.size();
      for (const Family& family : Registry()) {
        if (cancelled_ && cancelled_()) return false;
        recorder_.BeginStep(family);
        std::erase_if(wishes, [&](Wish& wish) {
          if (!Suits(family, wish)) return false;
          const Outcome refusal = recorder_.Try(wish.edit);
          if (refusal && refusal->obligation != Obligation::kLocator) {
            telling_.emplace(family.name, wish.edit.target, wish.edit.id);
          }
          return !refusal;
        });
      }
    }
    std::erase_if(wishes, [](const Wish& wish) { return wish.optional; });
    if (wishes.empty()) return true;
    // A refusal of the locator says least.
    Step refused = {std::string(wishes[0].families[0]), {wishes[0].edit}};
    for (auto wish = wishes.rbegin(); wish != wishes.rend(); ++wish) {
      for (auto name = wish->families.rbegin(); name != wish->families.rend(); ++name) {
        if (telling_.contains(std::tuple(*name, wish->edit.target, wish->edit.id))) {
          refused = {std::string(*name), {wish->edit}};
        }
      }
    }
    recorder_.steps().push_back(std::move(refused));
    return false;
  }

  // A new id must be free, so short ids that change first move out of the way.
  void Rename(std::vector<Edit> renamings) {
    const Family& family = *FindFamily("short_ids");
    recorder_.BeginStep(family);
    std::vector<Edit> wanted = renamings;
    NameSet taken = recorder_.rewriter().short_ids();
    bool collides = false;
    for (const Edit& edit : wanted) {
      for (size_t i = 1; i < edit.values.size(); i += 2)
        collides |= !taken.insert(edit.values[i]).second;
    }
    IdPool pool(taken);
    for (Edit& edit : renamings) {
      Edit aside = {edit.kind, edit.target};
      for (size_t i = 0; collides && i < edit.values.size(); i += 2) {
        if (edit.values[i].size() > kLongestNewId) continue;
        aside.values.push_back(std::exchange(edit.values[i], pool.next()));
        aside.values.push_back(pool.next());
        pool.Advance();
      }
      if (!aside.values.empty() && recorder_.Try(aside)) {
        return recorder_.steps().push_back({std::string(family.name), {aside}});
      }
    }
    if (!renamings.empty())
      recorder_.steps().push_back({std::string(family.name), std::move(renamings)});
  }

  Recorder& recorder() { return recorder_; }

 private:
  [[nodiscard]] bool Suits(const Family& family, const Wish& wish) const {
    const auto allowed = [&](std::string_view name) { return FindFamily(name)->lens <= lens_; };
    return std::count(wish.families.begin(), wish.families.end(), family.name) > 0 &&
           (family.lens <= lens_ ||
            std::none_of(wish.families.begin(), wish.families.end(), allowed));
  }

  Recorder recorder_;
  Lens lens_;
  const Cancelled& cancelled_;
  absl::flat_hash_set<std::tuple<std::string_view, int, std::string>> telling_;
};

void Restrict(std::vector<Wish>& wishes, const Family& family) {
  std::erase_if(wishes, [&](Wish& wish) {
    if (wish.tidies) return false;
    wish.families = {family.name};
    return std::none_of(family.kinds.begin(), family.kinds.end(),
                        [&](const EditKind& kind) { return kind.name == wish.edit.kind; });
  });
}

}  // namespace

absl::StatusOr<Explanation> Explain(const ProgramView& before, const ProgramView& after, Lens lens,
                                    const std::string& family_name, const Cancelled& cancelled) {
  const Family* family = FindFamily(family_name);
  if (family == nullptr && !family_name.empty()) return UnknownFamily(family_name);
  absl::StatusOr<Program> program = Program::Load(before);
  if (!program.ok()) return program.status();
  Explanation explanation = {.certificate = {.lens = std::string(LensName(lens)),
                                             .before_digest = ProgramDigest(before),
                                             .after_digest = ProgramDigest(after)}};
  const absl::StatusOr<Program> claimed = Program::Load(after);
  if (!claimed.ok()) return explanation;

  Difference difference = FindDifference(*program, *claimed);
  if (family != nullptr) {
    Restrict(difference.removals, *family);
    Restrict(difference.respellings, *family);
    if (family->name != "short_ids") difference.renamings.clear();
  }
  Planner planner(*program, lens, cancelled);
  if (planner.Grant(std::move(difference.removals)) &&
      planner.Grant(std::move(difference.respellings))) {
    planner.Rename(std::move(difference.renamings));
  }
  if (cancelled && cancelled()) return absl::CancelledError("the explanation was cancelled");
  Recorder& recorder = planner.recorder();
  explanation.certificate.steps = std::move(recorder.steps());
  absl::btree_set<std::string> wanted = recorder.needed_files();
  wanted.insert(recorder.lacking_files().begin(), recorder.lacking_files().end());
  explanation.wanted_assets.assign(wanted.begin(), wanted.end());
  return explanation;
}

}  // namespace certiblock
