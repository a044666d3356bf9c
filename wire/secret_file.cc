#include "wire/secret_file.h"

#include <algorithm>
#include <array>
#include <cerrno>
#include <fstream>
#include <system_error>

#include "absl/strings/ascii.h"
#include "absl/strings/str_split.h"
#include "checker/concat.h"
#include "wire/pem.h"

namespace certiblock {

absl::StatusOr<std::string> ReadSecretFile(const std::string& path, std::string_view what) {
  constexpr size_t kMaxBytes = size_t{1} << 20;
  const auto failure = [&](const std::string& why) {
    return absl::InvalidArgumentError(Concat("cannot read ", what, " ", path, ": ", why));
  };
  std::ifstream file(path, std::ios::binary);
  std::string text;
  std::array<char, 4096> buffer{};
  while (file) {
    file.read(buffer.data(), buffer.size());
    text.append(buffer.data(), file.gcount());
    if (text.size() > kMaxBytes) return failure("it is over 1 MiB");
  }
  if (!file.eof()) return failure(std::generic_category().message(errno));
  return text;
}

absl::StatusOr<std::vector<std::string>> ReadTokens(const std::string& path) {
  const absl::StatusOr<std::string> text = ReadSecretFile(path, "the token file");
  if (!text.ok()) return text.status();
  std::vector<std::string> tokens;
  for (const absl::string_view line : absl::StrSplit(*text, '\n', absl::SkipWhitespace())) {
    const std::string& token = tokens.emplace_back(absl::StripAsciiWhitespace(line));
    if (token.size() > 4096 || !std::all_of(token.begin(), token.end(), absl::ascii_isgraph)) {
      return absl::InvalidArgumentError(
          Concat("each token in ", path, " must be up to 4096 ASCII characters, with no space"));
    }
  }
  if (tokens.empty()) return absl::InvalidArgumentError(Concat(path, " holds no token"));
  return tokens;
}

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
