// The difference between two programs, as the edits that would make it.
#pragma once

#include <string_view>
#include <vector>

#include "checker/certificate.h"
#include "checker/model/program.h"

namespace certiblock {

// One edit, in the ids of `before`, and the families that could make it, likeliest first.
struct Wish {
  Edit edit;
  std::vector<std::string_view> families;
  bool tidies = false;    // It clears away what another edit leaves behind, whatever its family.
  bool optional = false;  // It only makes way for another edit.
};

struct Difference {
  std::vector<Wish> removals;
  std::vector<Wish> respellings;  // To follow the removals.
  std::vector<Edit> renamings;    // To come last.
};

// Leaves out whatever no edit can state, such as an added block.
Difference FindDifference(const Program& before, const Program& after);

}  // namespace certiblock
