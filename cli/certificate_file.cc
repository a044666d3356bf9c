#include "cli/certificate_file.h"

#include <google/protobuf/util/json_util.h>

#include <utility>

#include "checker/concat.h"
#include "checker/limits.h"
#include "client/project/encoding.h"
#include "client/project/files.h"
#include "wire/convert.h"

namespace certiblock::cli {

absl::StatusOr<Certificate> ReadCertificate(const std::string& path) {
  absl::StatusOr<std::string> text = ReadFileBytes(path, kMaxJsonBytes);
  if (text.ok()) text = JsonAsUtf8(*std::move(text));
  if (!text.ok()) return AboutFile(path, text.status());
  v1::Certificate message;
  const auto parsed = google::protobuf::util::JsonStringToMessage(*text, &message);
  if (!parsed.ok()) {
    const std::string why = parsed.message().ToString();
    return absl::InvalidArgumentError(
        Concat(path, ": is not a certificate: ", why.substr(0, why.find('\n'))));
  }
  return FromProto(message);
}

absl::StatusOr<std::string> CertificateText(const Certificate& certificate) {
  google::protobuf::util::JsonPrintOptions options;
  options.add_whitespace = true;
  std::string text;
  const auto printed =
      google::protobuf::util::MessageToJsonString(ToProto(certificate), &text, options);
  if (!printed.ok()) return absl::InternalError(printed.ToString());
  return text;
}

}  // namespace certiblock::cli
