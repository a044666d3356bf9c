// A certificate in Protobuf's JSON form. wasm/ has the SDK's library do the same.
#pragma once

#include <string>

#include "absl/status/statusor.h"
#include "certiblock/v1/types.pb.h"

namespace certiblock::cli {

absl::StatusOr<v1::Certificate> CertificateFromJson(const std::string& text);
absl::StatusOr<std::string> CertificateToJson(const v1::Certificate& certificate);

}  // namespace certiblock::cli
