// Protobuf's lite runtime has no JSON, so the SDK's Protobuf library converts.
#include "cli/certificate_json.h"

#include "wasm/command/node.h"

namespace certiblock {
namespace node {

// Where the text is not a certificate, it gives the reason and sets `failed`.
CERTIBLOCK_IMPORT("certificateFromJson")
int CertificateFromJson(const char* text, size_t size, bool* failed);
CERTIBLOCK_IMPORT("certificateToJson") int CertificateToJson(const char* encoded, size_t size);

}  // namespace node

absl::StatusOr<v1::Certificate> cli::CertificateFromJson(const std::string& text) {
  bool failed = false;
  const std::string bytes =
      node::Taken(node::CertificateFromJson(text.data(), text.size(), &failed)).value();
  if (failed) return absl::InvalidArgumentError(bytes);
  v1::Certificate certificate;
  if (!certificate.ParseFromString(bytes))
    return absl::InvalidArgumentError("it cannot be decoded");
  return certificate;
}

absl::StatusOr<std::string> cli::CertificateToJson(const v1::Certificate& certificate) {
  const std::string encoded = certificate.SerializeAsString();
  return node::Taken(node::CertificateToJson(encoded.data(), encoded.size())).value();
}

}  // namespace certiblock
