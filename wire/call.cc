#include "wire/call.h"

namespace certiblock {

absl::Status CallContext::Wanted() const {
  if (deadline != Clock::time_point::max() && Clock::now() >= deadline) {
    return absl::DeadlineExceededError("the call ran out of time");
  }
  if (cancelled && cancelled()) return absl::CancelledError("the call was cancelled");
  return absl::OkStatus();
}

}  // namespace certiblock
