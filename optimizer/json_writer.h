#pragma once

#include <cstddef>
#include <string>

#include "checker/json/value.h"

namespace certiblock {

// The shortest text for the value, except that numbers stay as they were written.
std::string WriteJson(const Json& value, size_t expected_bytes = 0);

// The size of that text, but for escapes and for spaces in packed arrays.
size_t JsonSize(const Json& value);

}  // namespace certiblock
