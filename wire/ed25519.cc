#include "wire/ed25519.h"

#include "wire/pem.h"

namespace certiblock::ed25519 {

std::optional<std::string> RawPublicKeyIn(std::string_view pem) {
  if (std::string raw = RawKeyIn(pem, "PUBLIC KEY", kPublicKeyPrefix); !raw.empty()) return raw;
  const OpenSslPtr<EVP_PKEY> key = ReadPem(pem, PEM_read_bio_PUBKEY);
  if (!key) return std::nullopt;
  return EVP_PKEY_get_id(key.get()) == EVP_PKEY_ED25519 ? RawPublicKeyOf(key.get()) : "";
}

Key PublicKeyOf(std::string_view raw) {
  OpenSslPtr<EVP_PKEY> key(
      EVP_PKEY_new_raw_public_key(EVP_PKEY_ED25519, nullptr, UnsignedBytes(raw), raw.size()));
  ERR_clear_error();
  return key;
}

bool Verifies(const Key& key, std::string_view message, std::string_view signature) {
  const OpenSslPtr<EVP_MD_CTX> context(EVP_MD_CTX_new());
  const bool verifies =
      context && EVP_DigestVerifyInit(context.get(), nullptr, nullptr, nullptr, key.get()) == 1 &&
      EVP_DigestVerify(context.get(), UnsignedBytes(signature), signature.size(),
                       UnsignedBytes(message), message.size()) == 1;
  ERR_clear_error();
  return verifies;
}

}  // namespace certiblock::ed25519
