#include "wire/public_key.h"

#include "absl/strings/escaping.h"
#include "checker/concat.h"
#include "checker/digest.h"
#include "wire/ed25519.h"
#include "wire/secret_file.h"

namespace certiblock {

absl::StatusOr<PublicKey> PublicKey::FromPem(std::string_view pem) {
  if (pem.find("PRIVATE KEY-----") != std::string_view::npos) {
    return absl::InvalidArgumentError(
        "this is a private key; `openssl pkey -pubout -in FILE` prints its public key");
  }
  const std::optional<std::string> raw = ed25519::RawPublicKeyIn(pem);
  if (!raw) return absl::InvalidArgumentError("this is not a public key in PEM form");
  if (raw->empty()) return absl::InvalidArgumentError("this public key is not an Ed25519 key");
  return FromRaw(*raw);
}

absl::StatusOr<PublicKey> PublicKey::FromRaw(std::string_view raw) {
  PublicKey result;
  result.key_ = ed25519::PublicKeyOf(raw);
  if (!result.key_) return absl::InvalidArgumentError("this is not an Ed25519 public key");
  const std::string der = Concat(ed25519::kPublicKeyPrefix, raw);
  result.pem_ = Concat("-----BEGIN PUBLIC KEY-----\n", absl::Base64Escape(der),
                       "\n-----END PUBLIC KEY-----\n");
  result.id_ = Sha256Hex(der);
  return result;
}

absl::StatusOr<PublicKey> PublicKey::Load(const std::string& path) {
  const absl::StatusOr<std::vector<PublicKey>> keys = LoadPublicKeys({path});
  if (!keys.ok()) return keys.status();
  return keys->front();
}

bool PublicKey::Verifies(std::string_view message, std::string_view signature) const {
  return ed25519::Verifies(key_, message, signature);
}

absl::StatusOr<std::vector<PublicKey>> LoadPublicKeys(const std::vector<std::string>& paths) {
  constexpr std::string_view kBegin = "-----BEGIN ";
  std::vector<PublicKey> keys;
  for (const std::string& path : paths) {
    const absl::StatusOr<std::string> text = ReadSecretFile(path, "the public key");
    if (!text.ok()) return text.status();
    size_t start = 0;
    do {
      start = text->find(kBegin, start);
      const size_t end = start == std::string::npos ? start : text->find(kBegin, start + 1);
      absl::StatusOr<PublicKey> key =
          PublicKey::FromPem(start == std::string::npos ? "" : text->substr(start, end - start));
      if (!key.ok()) return absl::InvalidArgumentError(Concat(path, ": ", key.status().message()));
      keys.push_back(*std::move(key));
      start = end;
    } while (start != std::string::npos);
  }
  return keys;
}

}  // namespace certiblock
