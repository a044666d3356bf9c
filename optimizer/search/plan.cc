#include "optimizer/search/plan.h"

#include <algorithm>

#include "absl/algorithm/container.h"
#include "checker/concat.h"
#include "checker/families/registry.h"
#include "client/inventory/things.h"
#include "optimizer/wording.h"

namespace certiblock {
namespace {

absl::Status RequireKnown(const std::string& name) {
  if (FindFamily(name) != nullptr || IsThingKind(name)) return absl::OkStatus();
  std::string message = Concat(UnknownFamily(name).message(), ". The kinds are");
  for (const std::string_view kind : kThingKinds) {
    message += Concat(kind == kThingKinds.front() ? " " : ", ", kind);
  }
  return absl::InvalidArgumentError(message);
}

// Whether `name` is the family's, or that of a kind of thing that it takes.
bool Answers(const Family& family, std::string_view name) {
  return family.name == name || absl::c_any_of(family.kinds, [&](const EditKind& edit) {
           return ThingKindOf(edit.name) == name;
         });
}

}  // namespace

bool SearchPlan::Allows(std::string_view family, std::string_view edit_kind) const {
  return left_out.empty() || !left_out.contains({std::string(family), std::string(edit_kind)});
}

void SearchPlan::Refine(Lens finer) {
  lens = finer;
  absl::erase_if(families, [&](const std::string& name) { return FindFamily(name)->lens > lens; });
}

absl::StatusOr<SearchPlan> PlanFor(const OptimizeOptions& options) {
  for (const auto* names : {&options.only, &options.skip}) {
    for (const std::string& name : *names) {
      if (absl::Status known = RequireKnown(name); !known.ok()) return known;
    }
  }
  for (const std::string& name : options.only) {
    if (absl::c_none_of(Registry(), [&](const Family& family) {
          return family.lens <= options.lens && Answers(family, name);
        })) {
      return absl::InvalidArgumentError(Concat(IsThingKind(name) ? "removing a " : "", name,
                                               " is not sound at the ", LensName(options.lens),
                                               " lens"));
    }
  }
  SearchPlan plan;
  for (const Family& family : Registry()) {
    for (const EditKind& edit : family.kinds) {
      const auto listed = [&](const std::vector<std::string>& names) {
        return absl::c_linear_search(names, family.name) ||
               absl::c_linear_search(names, ThingKindOf(edit.name));
      };
      if (family.name == kPictureFamily
              ? AsksForPictures(options.media, options.only, options.skip)
              : (options.only.empty() || listed(options.only)) && !listed(options.skip)) {
        plan.families.emplace(family.name);
      } else {
        plan.left_out.emplace(family.name, edit.name);
      }
    }
  }
  plan.Refine(options.lens);
  if (options.remove_only) {
    plan.remove_only.emplace(options.remove_only->begin(), options.remove_only->end());
  }
  return plan;
}

std::vector<std::string> UnmatchedNames(const Program& program,
                                        const std::vector<std::string>& names) {
  if (names.empty()) return {};
  const std::vector<Thing> things = ThingsOf(program.root);
  std::vector<std::string> unmatched;
  for (const std::string& name : names) {
    if (absl::c_none_of(things, [&](const Thing& thing) { return thing.IsAmong({&name, 1}); })) {
      unmatched.push_back(name);
    }
  }
  return unmatched;
}

}  // namespace certiblock
