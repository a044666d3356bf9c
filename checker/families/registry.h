#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

#include "checker/certificate.h"
#include "checker/obligations.h"
#include "checker/rewriter.h"

namespace certiblock {

enum class Scope : uint8_t { kTarget, kProject };

struct EditKind {
  std::string_view name;
  Scope scope;
  // Discharges the obligations and only then makes the edit.
  Outcome (*apply)(Rewriter&, const Edit&);
};

struct Family {
  std::string_view name;
  Lens lens;
  std::string_view summary;
  std::vector<EditKind> kinds;
  std::vector<Obligation> obligations;  // Beside the lens, the locator and the single delta.
};

const std::vector<Family>& Registry();
const Family* FindFamily(std::string_view name);

}  // namespace certiblock
