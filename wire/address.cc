#include "wire/address.h"

#include <arpa/inet.h>
#include <netinet/in.h>

#include <algorithm>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/numbers.h"
#include "checker/concat.h"
#include "wire/text.h"

namespace certiblock {

absl::StatusOr<Address> Address::Parse(std::string_view text) {
  const auto malformed = [text] {
    return absl::InvalidArgumentError(
        Concat(JsonQuoted(Clipped(text, 200)), " is not an address of the form HOST:PORT"));
  };
  const size_t colon = text.rfind(':');
  if (colon == std::string_view::npos) return malformed();

  std::string_view host = text.substr(0, colon);
  const bool bracketed = host.starts_with('[') && host.ends_with(']');
  if (bracketed) host = host.substr(1, host.size() - 2);
  const auto in_host = [bracketed](char c) {
    return absl::ascii_isalnum(c) || c == '.' || c == '-' || c == '_' || (bracketed && c == ':');
  };
  const std::string_view port = text.substr(colon + 1);
  Address address{.host = std::string(host)};
  if (host.empty() || !std::all_of(host.begin(), host.end(), in_host) ||
      !std::all_of(port.begin(), port.end(), absl::ascii_isdigit) ||
      !absl::SimpleAtoi(ToAbsl(port), &address.port) || address.port > 65535) {
    return malformed();
  }
  return address;
}

std::string Address::ToString() const {
  return absl::StrContains(host, ':') ? Concat("[", host, "]:", port) : Concat(host, ":", port);
}

bool Address::IsLoopback() const {
  in_addr v4{};
  if (inet_pton(AF_INET, host.c_str(), &v4) == 1) return ntohl(v4.s_addr) >> 24 == IN_LOOPBACKNET;
  in6_addr v6{};
  if (inet_pton(AF_INET6, host.c_str(), &v6) == 1) return IN6_IS_ADDR_LOOPBACK(&v6);
  return absl::EqualsIgnoreCase(host, "localhost");
}

absl::Status CannotListen(std::string_view address) {
  return absl::UnavailableError(Concat("cannot listen on ", address,
                                       ": the port is in use, or the host is not this machine"));
}

}  // namespace certiblock
