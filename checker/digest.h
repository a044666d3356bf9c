#pragma once

#include <span>
#include <string>
#include <string_view>

#include "checker/certificate.h"

namespace certiblock {

// Lower-case hex.
std::string Sha256Hex(std::string_view bytes);
// Only for the names that Scratch gives to files.
std::string Md5Hex(std::string_view bytes);

struct ProgramDigests {
  std::string json;  // SHA-256 of project.json.
  // SHA-256 of `json` and a newline, then a line "<sha256> <size> <bytes in name> <name>" for each
  // asset in byte order of the names.
  std::string program;

  bool operator==(const ProgramDigests&) const = default;
};

ProgramDigests DigestProgram(const ProgramView& program);

inline std::string ProgramDigest(const ProgramView& program) {
  return DigestProgram(program).program;
}

}  // namespace certiblock
