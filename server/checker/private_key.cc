#include "server/checker/private_key.h"

#include <array>

#include "absl/cleanup/cleanup.h"
#include "wire/pem.h"

#ifdef CERTIBLOCK_SODIUM
#include <sodium.h>
#endif

namespace certiblock::ed25519 {
namespace {

// Both libraries give the same 64 bytes, but OpenSSL 3.0 takes twice as long.
bool SignWith(EVP_PKEY* key, const std::string& message, unsigned char* signature) {
#ifdef CERTIBLOCK_SODIUM
  std::array<unsigned char, crypto_sign_ed25519_SECRETKEYBYTES> secret{};
  const absl::Cleanup wipe = [&secret] { sodium_memzero(secret.data(), secret.size()); };
  size_t seed_size = crypto_sign_ed25519_SEEDBYTES;
  size_t public_size = crypto_sign_ed25519_PUBLICKEYBYTES;
  static const bool kReady = sodium_init() >= 0;
  return kReady && EVP_PKEY_get_raw_private_key(key, secret.data(), &seed_size) == 1 &&
         EVP_PKEY_get_raw_public_key(key, &secret[seed_size], &public_size) == 1 &&
         crypto_sign_ed25519_detached(signature, nullptr, UnsignedBytes(message), message.size(),
                                      secret.data()) == 0;
#else
  size_t size = 64;
  const OpenSslPtr<EVP_MD_CTX> context(EVP_MD_CTX_new());
  return context && EVP_DigestSignInit(context.get(), nullptr, nullptr, nullptr, key) == 1 &&
         EVP_DigestSign(context.get(), signature, &size, UnsignedBytes(message), message.size()) ==
             1;
#endif
}

// RFC 8410: what precedes an Ed25519 key in PKCS#8.
constexpr std::string_view kPrivateKeyPrefix(
    "\x30\x2E\x02\x01\x00\x30\x05\x06\x03\x2B\x65\x70\x04\x22\x04\x20", 16);

}  // namespace

Key NewPrivateKey() { return OpenSslPtr<EVP_PKEY>(EVP_PKEY_Q_keygen(nullptr, nullptr, "ED25519")); }

Key PrivateKeyIn(std::string_view pem) {
  if (const std::string seed = RawKeyIn(pem, "PRIVATE KEY", kPrivateKeyPrefix); !seed.empty()) {
    return OpenSslPtr<EVP_PKEY>(
        EVP_PKEY_new_raw_private_key(EVP_PKEY_ED25519, nullptr, UnsignedBytes(seed), seed.size()));
  }
  OpenSslPtr<EVP_PKEY> key = ReadPem(pem, PEM_read_bio_PrivateKey);
  if (!key || EVP_PKEY_get_id(key.get()) != EVP_PKEY_ED25519) return nullptr;
  return key;
}

std::string PrivateKeyPem(const Key& key) {
  return WrittenBy([&key](BIO* bio) {
    return PEM_write_bio_PKCS8PrivateKey(bio, key.get(), nullptr, nullptr, 0, nullptr, nullptr);
  });
}

std::string RawPublicHalf(const Key& key) { return RawPublicKeyOf(key.get()); }

std::string Sign(const Key& key, const std::string& message) {
  std::string signature(64, '\0');
  if (SignWith(key.get(), message, reinterpret_cast<unsigned char*>(signature.data()))) {
    return signature;
  }
  ERR_clear_error();
  return "";
}

}  // namespace certiblock::ed25519
