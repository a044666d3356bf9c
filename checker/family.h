// What a family of rewrites declares of itself.
#pragma once

#include <algorithm>
#include <cstdint>
#include <string_view>
#include <vector>

#include "checker/certificate.h"
#include "checker/obligations.h"

namespace certiblock {

class Rewriter;

enum class Scope : uint8_t { kTarget, kProject };

struct EditKind {
  std::string_view name;
  Scope scope;
  // Discharges the obligations and only then makes the edit.
  Outcome (*apply)(Rewriter&, const Edit&);
  Lens lens = Lens::kDebug;  // Where this kind needs a coarser one than its family.
  // It changes the JSON alone, and the next edit of its kind can do with the model as it was. The
  // model is built again once, before any other edit.
  bool outruns_model = false;
};

struct Family {
  std::string_view name;
  Lens lens;  // The finest at which it is sound.
  std::string_view summary;
  std::vector<EditKind> kinds;
  // Beside the lens, the locator and the single delta. A family that rests on analysis lists
  // kWellFormed, and is then refused any project with a flaw.
  std::vector<Obligation> obligations;
  bool respells = false;  // It removes nothing that an author made.

  [[nodiscard]] const EditKind* FindKind(std::string_view kind) const {
    const auto found = std::ranges::find(kinds, kind, &EditKind::name);
    return found == kinds.end() ? nullptr : &*found;
  }
  [[nodiscard]] Lens LensOf(std::string_view kind) const {
    const EditKind* found = FindKind(kind);
    return found == nullptr ? lens : std::max(lens, found->lens);
  }
};

// A family's own obligations, and then those of the rules that it shares.
template <typename... Shared>
std::vector<Obligation> Joined(std::vector<Obligation> own, const Shared&... shared) {
  (own.insert(own.end(), shared.begin(), shared.end()), ...);
  return own;
}

}  // namespace certiblock
