// A certificate on disk is the message certiblock.v1.Certificate in protobuf's JSON form.
#pragma once

#include <string>

#include "absl/status/statusor.h"
#include "checker/certificate.h"

namespace certiblock::cli {

absl::StatusOr<Certificate> ReadCertificate(const std::string& path);

absl::StatusOr<std::string> CertificateText(const Certificate& certificate);

}  // namespace certiblock::cli
