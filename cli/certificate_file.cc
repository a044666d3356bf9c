#include "cli/certificate_file.h"

#include <utility>

#include "checker/concat.h"
#include "checker/limits.h"
#include "cli/certificate_json.h"
#include "client/project/encoding.h"
#include "client/project/files.h"
#include "wire/convert.h"

namespace certiblock::cli {

absl::StatusOr<Certificate> ReadCertificate(const std::string& path) {
  absl::StatusOr<std::string> text = ReadFileBytes(path, kMaxJsonBytes);
  if (text.ok()) text = JsonAsUtf8(*std::move(text));
  if (!text.ok()) return AboutFile(path, text.status());
  const absl::StatusOr<v1::Certificate> parsed = CertificateFromJson(*text);
  if (!parsed.ok()) {
    const std::string why(parsed.status().message());
    return absl::InvalidArgumentError(
        Concat(path, ": is not a certificate: ", why.substr(0, why.find('\n'))));
  }
  return FromProto(*parsed);
}

absl::StatusOr<std::string> CertificateText(const Certificate& certificate) {
  return CertificateToJson(ToProto(certificate));
}

}  // namespace certiblock::cli
