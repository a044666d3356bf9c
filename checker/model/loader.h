// The stages of Program::Load.
#pragma once

#include "checker/model/program.h"

namespace certiblock {

// Fills in the target's blocks, links and unresolved references.
void LoadBlocks(Target& target);

// Fills in the entries and resolves every reference.
void ResolveReferences(Program& program);

}  // namespace certiblock
