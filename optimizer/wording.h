// Edits in a Scratch user's words.
#pragma once

#include <string>
#include <string_view>

#include "absl/status/status.h"
#include "checker/model/program.h"

namespace certiblock {

// In quotes, and cut short if long.
std::string Quoted(std::string_view text);

// "1 block", "3 blocks".
std::string Counted(size_t count, std::string_view noun);

// Such as: when I receive "go".
std::string DescribeBlock(const Program& program, const Target& target, const Block& block);

// Why a script with this first block could go.
std::string_view WhyScriptWent(const Block& head);

// Why an edit of this family, other than a script's removal, could be made.
std::string_view WhyItWent(std::string_view family, std::string_view kind);

absl::Status UnknownFamily(std::string_view name);

}  // namespace certiblock
