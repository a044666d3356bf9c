// Ed25519 by Node's crypto module, which client/web/src/node/keys.ts calls.
#include <string>

#include "server/checker/checker_service.h"
#include "server/checker/private_key.h"
#include "wasm/command/node.h"
#include "wasm/local_checker.h"
#include "wire/ed25519.h"
#include "wire/receipt.h"

struct evp_pkey_st {
  std::string raw_public;
  std::string private_pem;
};

namespace certiblock {
namespace node {

// Gives no bytes for a public key of another kind.
CERTIBLOCK_IMPORT("publicKeyIn") int PublicKeyIn(const char* pem, size_t size);
// Both give the 32 bytes of the public half, then the key as PKCS#8 PEM.
CERTIBLOCK_IMPORT("privateKeyIn") int PrivateKeyIn(const char* pem, size_t size);
CERTIBLOCK_IMPORT("newPrivateKey") int NewPrivateKey();
CERTIBLOCK_IMPORT("sign") int Sign(const char* pem, const char* message, size_t size);
CERTIBLOCK_IMPORT("verifies")
bool Verifies(const char* raw_key, const char* message, size_t size, const char* signature);

}  // namespace node

namespace ed25519 {
namespace {

constexpr size_t kRawBytes = 32;

Key TakenPrivateKey(int size) {
  const std::optional<std::string> both = node::Taken(size);
  if (!both) return nullptr;
  return std::make_shared<evp_pkey_st>(
      evp_pkey_st{both->substr(0, kRawBytes), both->substr(kRawBytes)});
}

}  // namespace

std::optional<std::string> RawPublicKeyIn(std::string_view pem) {
  return node::Taken(node::PublicKeyIn(pem.data(), pem.size()));
}

Key PublicKeyOf(std::string_view raw) {
  if (raw.size() != kRawBytes) return nullptr;
  return std::make_shared<evp_pkey_st>(evp_pkey_st{std::string(raw)});
}

bool Verifies(const Key& key, std::string_view message, std::string_view signature) {
  return signature.size() == 2 * kRawBytes &&
         node::Verifies(key->raw_public.data(), message.data(), message.size(), signature.data());
}

Key NewPrivateKey() { return TakenPrivateKey(node::NewPrivateKey()); }

Key PrivateKeyIn(std::string_view pem) {
  return TakenPrivateKey(node::PrivateKeyIn(pem.data(), pem.size()));
}

std::string PrivateKeyPem(const Key& key) { return key->private_pem; }

std::string RawPublicHalf(const Key& key) { return key->raw_public; }

std::string Sign(const Key& key, const std::string& message) {
  return node::Taken(node::Sign(key->private_pem.c_str(), message.data(), message.size()))
      .value_or("");
}

}  // namespace ed25519

// NOLINTNEXTLINE(performance-unnecessary-value-param): the header sets the signature.
Service MakeCheckerService(const SigningKey& key, std::vector<PublicKey>, const ServerLimits&) {
  return MakeLocalChecker(
      [key](const std::string& statement) { return key.Seal(kReceiptPayloadType, statement); },
      key.public_key().pem(), key.public_key().id());
}

}  // namespace certiblock
