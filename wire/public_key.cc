#include "wire/public_key.h"

#include "checker/concat.h"
#include "checker/digest.h"
#include "wire/pem.h"
#include "wire/secret_file.h"

namespace certiblock {

absl::StatusOr<PublicKey> PublicKey::FromPem(std::string_view pem) {
  if (pem.find("PRIVATE KEY-----") != std::string_view::npos) {
    return absl::InvalidArgumentError(
        "this is a private key; `openssl pkey -pubout -in FILE` prints its public key");
  }
  PublicKey result;
  result.key_ = ReadPem(pem, PEM_read_bio_PUBKEY);
  EVP_PKEY* const key = result.key_.get();
  if (key == nullptr) return absl::InvalidArgumentError("this is not a public key in PEM form");
  if (EVP_PKEY_get_id(key) != EVP_PKEY_ED25519) {
    return absl::InvalidArgumentError("this public key is not an Ed25519 key");
  }
  result.pem_ = WrittenBy([key](BIO* bio) { return PEM_write_bio_PUBKEY(bio, key); });
  const std::string der = WrittenBy([key](BIO* bio) { return i2d_PUBKEY_bio(bio, key); });
  if (result.pem_.empty() || der.empty()) return absl::InternalError("cannot encode a public key");
  result.id_ = Sha256Hex(der);
  return result;
}

absl::StatusOr<PublicKey> PublicKey::Load(const std::string& path) {
  const absl::StatusOr<std::vector<PublicKey>> keys = LoadPublicKeys({path});
  if (!keys.ok()) return keys.status();
  return keys->front();
}

bool PublicKey::Verifies(std::string_view message, std::string_view signature) const {
  const OpenSslPtr<EVP_MD_CTX> context(EVP_MD_CTX_new());
  const bool verifies =
      context && EVP_DigestVerifyInit(context.get(), nullptr, nullptr, nullptr, key_.get()) == 1 &&
      EVP_DigestVerify(context.get(), UnsignedBytes(signature), signature.size(),
                       UnsignedBytes(message), message.size()) == 1;
  ERR_clear_error();
  return verifies;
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
