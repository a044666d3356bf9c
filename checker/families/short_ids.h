// Which ids can be renamed, and to what. The optimizer asks before it proposes.
#pragma once

#include <string_view>

#include "checker/model/program.h"
#include "checker/name_table.h"

namespace certiblock {

// It orders its object like any other key, the loader leaves it as it is, and it names nothing of
// JavaScript's.
bool IsPlainId(std::string_view id);

// Short, plain, safe in XML and JSON without escapes, and not one of the editor's own.
bool IsNewId(std::string_view id);

// Ids that are plain in form but that this project gives a second meaning.
using PinnedIds = NameSet;
PinnedIds PinnedByComments(const Target& target);  // Block and comment ids.
PinnedIds PinnedBlockIds(const Program& program, const Target& target);
PinnedIds PinnedEntryIds(const Program& program);

}  // namespace certiblock
