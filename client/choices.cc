#include "client/choices.h"

#include <algorithm>
#include <iterator>
#include <map>

#include "absl/algorithm/container.h"
#include "checker/concat.h"
#include "checker/families/registry.h"
#include "checker/json/reader.h"
#include "checker/text.h"
#include "client/inventory/things.h"

namespace certiblock {
namespace {

// How many things of each kind and target were listed to go.
using Allowance = std::map<std::pair<std::string_view, int>, int>;

bool AllowsKind(const OptimizeSettings& settings, std::string_view kind) {
  if (absl::c_linear_search(settings.skip, kind)) return false;
  if (settings.only.empty() || absl::c_linear_search(settings.only, kind)) return true;
  return absl::c_any_of(settings.only, [&](const std::string& name) {
    const Family* family = FindFamily(name);
    // A family that only the service knows may take anything.
    if (family == nullptr) return !IsThingKind(name);
    return absl::c_any_of(family->kinds,
                          [&](const EditKind& edit) { return ThingKindOf(edit.name) == kind; });
  });
}

bool MayBeLost(const OptimizeSettings& settings, const Thing& lost, Allowance& listed) {
  if (lost.IsAmong(settings.keep)) return false;
  if (lost.kind == "custom block") return true;  // It is counted as a script.
  // Blocks also go with their scripts, and one edit takes any number of them.
  if (lost.kind == "block") {
    return absl::c_any_of(std::array{"block", "script"}, [&](std::string_view kind) {
      return AllowsKind(settings, kind) &&
             (!settings.remove_only || listed.contains({kind, lost.target}));
    });
  }
  if (!AllowsKind(settings, lost.kind)) return false;
  if (!settings.remove_only) return true;
  const auto left = listed.find({lost.kind, lost.target});
  return left != listed.end() && left->second-- > 0;
}

}  // namespace

bool AllowsFamily(const OptimizeSettings& settings, const std::string& family) {
  if (family == kPictureFamily)
    return AsksForPictures(settings.media, settings.only, settings.skip);
  if (absl::c_linear_search(settings.skip, family)) return false;
  if (settings.only.empty() || absl::c_linear_search(settings.only, family)) return true;
  const Family* known = FindFamily(family);
  return known != nullptr && absl::c_any_of(known->kinds, [&](const EditKind& edit) {
           return absl::c_linear_search(settings.only, ThingKindOf(edit.name));
         });
}

absl::Status RequireChoicesMet(const OptimizeSettings& settings, const ProgramView& before,
                               const Optimized& result) {
  const bool spares = !settings.keep.empty() || settings.remove_only;
  if ((spares || settings.fit || settings.media) && !result.response.has_after()) {
    return absl::FailedPreconditionError(
        "the optimizer is too old to fit a project, keep single things or compress pictures; "
        "upgrade it");
  }
  if (!spares && !absl::c_any_of(settings.only, IsThingKind) &&
      !absl::c_any_of(settings.skip, IsThingKind)) {
    return absl::OkStatus();
  }
  Arena arena;
  const absl::StatusOr<Json> old_root = ReadJson(before.json, arena);
  if (!old_root.ok()) return old_root.status();
  const absl::StatusOr<Json> new_root = ReadJson(result.view().json, arena);
  if (!new_root.ok()) return new_root.status();
  std::vector<Thing> lost;
  absl::c_set_difference(ThingsOf(*old_root), ThingsOf(*new_root), std::back_inserter(lost));

  Allowance listed;
  if (settings.remove_only) {
    for (const v1::Item& item : *settings.remove_only) {
      ++listed[{ThingKindOf(item.kind()), item.target()}];
    }
  }
  for (const Thing& thing : lost) {
    const Json owner = thing.target < 0 ? Json() : (*old_root)["targets"].At(thing.target)["name"];
    const Thing sprite = {"sprite", thing.target, owner.text()};
    if (!sprite.IsAmong(settings.keep) && MayBeLost(settings, thing, listed)) continue;
    return absl::FailedPreconditionError(
        Concat("the optimizer removed a ", thing.kind,
               thing.name.empty() ? "" : Concat(" \"", Printable(thing.name), "\""),
               owner.absent() ? "" : Concat(" of ", Printable(owner.text())), " that was to stay"));
  }
  return absl::OkStatus();
}

}  // namespace certiblock
