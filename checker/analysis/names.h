// Names that the project mentions, whether or not anything answers to them.
#pragma once

#include <cstddef>
#include <string_view>

#include "checker/model/program.h"
#include "checker/name_table.h"

namespace certiblock {

// Longer ids include those that the editor and the VM make up for themselves.
inline constexpr size_t kLongestNewId = 4;

// Every id and input name of up to kLongestNewId characters.
NameSet ShortIds(const Program& program);

inline constexpr size_t kFileStemLength = 32;

// The first kFileStemLength characters of every file name that the project may ask for.
NameSet FileStems(const Program& program);

}  // namespace certiblock
