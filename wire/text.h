// Users' text on its way into JSON, logs and error messages.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>

namespace certiblock {

// A quoted JSON string. Control characters are escaped, and bytes that are not UTF-8 become U+FFFD.
std::string JsonQuoted(std::string_view text);

// Valid UTF-8 from the first `max_bytes` of the text, with "..." where some was cut.
std::string Clipped(std::string_view text, size_t max_bytes);

}  // namespace certiblock
