#include "checker/certificate.h"

#include <array>

namespace certiblock {

std::string_view LensName(Lens lens) {
  constexpr std::array<std::string_view, 3> kNames = {"debug", "player", "final"};
  return kNames.at(static_cast<size_t>(lens));
}

std::optional<Lens> ParseLens(std::string_view name) {
  for (const Lens lens : {Lens::kDebug, Lens::kPlayer, Lens::kFinal}) {
    if (LensName(lens) == name) return lens;
  }
  return std::nullopt;
}

}  // namespace certiblock
