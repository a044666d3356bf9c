#include "cli/certificate_json.h"

#include <google/protobuf/util/json_util.h>

namespace certiblock::cli {

absl::StatusOr<v1::Certificate> CertificateFromJson(const std::string& text) {
  v1::Certificate certificate;
  const auto parsed = google::protobuf::util::JsonStringToMessage(text, &certificate);
  if (!parsed.ok()) return absl::InvalidArgumentError(parsed.message().ToString());
  return certificate;
}

absl::StatusOr<std::string> CertificateToJson(const v1::Certificate& certificate) {
  google::protobuf::util::JsonPrintOptions options;
  options.add_whitespace = true;
  std::string text;
  const auto printed = google::protobuf::util::MessageToJsonString(certificate, &text, options);
  if (!printed.ok()) return absl::InternalError(printed.ToString());
  return text;
}

}  // namespace certiblock::cli
