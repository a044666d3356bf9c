#pragma once

#include <string>
#include <string_view>

#include "absl/status/statusor.h"

namespace certiblock {

struct Address {
  std::string host;  // An IPv6 address is held without its brackets.
  int port = 0;

  // Takes HOST:PORT or [IPV6]:PORT.
  static absl::StatusOr<Address> Parse(std::string_view text);

  [[nodiscard]] std::string ToString() const;
  // Judged from the text alone: what another name resolves to can change.
  [[nodiscard]] bool IsLoopback() const;
};

absl::Status CannotListen(std::string_view address);

}  // namespace certiblock
