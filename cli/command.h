// What each command of `certiblock` implements.
#pragma once

#include <cstdint>
#include <memory>
#include <string_view>

#include "absl/status/statusor.h"
#include "cli/flags.h"
#include "cli/output.h"

namespace certiblock::cli {

// Outside scripts depend on these numbers.
enum class Exit : uint8_t {
  kDone = 0,       // Done, accepted, verified, or the runs agree.
  kRefused = 1,    // Rejected, not verified, or the runs differ.
  kUnusable = 2,   // Unusable input or call, or a service cannot be reached.
  kUndecided = 3,  // `conform` cannot adjudicate.
};

class Command {
 public:
  virtual ~Command() = default;

  // Binds the command's members to its arguments. --json and --help are added for it.
  virtual void Declare(Flags& flags) = 0;

  // An error is printed for the command, as JSON under --json, and exits with kUnusable.
  virtual absl::StatusOr<Exit> Run(const Output& output) = 0;
};

}  // namespace certiblock::cli
