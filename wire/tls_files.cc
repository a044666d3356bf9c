#include "checker/concat.h"
#include "wire/pem.h"
#include "wire/secret_file.h"

namespace certiblock {

absl::StatusOr<TlsFiles> ReadTlsFiles(const std::string& certificate_path,
                                      const std::string& key_path,
                                      const std::string& authority_path) {
  if (certificate_path.empty() != key_path.empty()) {
    return absl::InvalidArgumentError("a TLS certificate and its key must be given together");
  }
  TlsFiles files;
  for (const auto& [path, pem] : {std::pair{&certificate_path, &files.certificate},
                                  std::pair{&authority_path, &files.authority}}) {
    if (path->empty()) continue;
    absl::StatusOr<std::string> text = ReadSecretFile(*path, "the TLS certificate");
    if (!text.ok()) return text.status();
    if (!ReadPem(*text, PEM_read_bio_X509)) {
      return absl::InvalidArgumentError(Concat(*path, " holds no PEM certificate"));
    }
    *pem = *std::move(text);
  }
  if (key_path.empty()) return files;

  absl::StatusOr<std::string> key_text = ReadSecretFile(key_path, "the TLS key");
  if (!key_text.ok()) return key_text.status();
  files.key = *std::move(key_text);
  const auto key = ReadPem(files.key, PEM_read_bio_PrivateKey);
  const auto certificate = ReadPem(files.certificate, PEM_read_bio_X509);
  if (!key || X509_check_private_key(certificate.get(), key.get()) != 1) {
    ERR_clear_error();
    return absl::InvalidArgumentError(
        Concat(key_path, " does not hold the unencrypted private key of ", certificate_path));
  }
  return files;
}

}  // namespace certiblock
