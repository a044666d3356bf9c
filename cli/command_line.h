#pragma once

#include <iosfwd>
#include <string>
#include <vector>

namespace certiblock::cli {

// Runs `certiblock` with these arguments, the program's name left out. Returns the exit code.
int RunCommandLine(std::vector<std::string> arguments, std::ostream& out, std::ostream& err);

}  // namespace certiblock::cli
