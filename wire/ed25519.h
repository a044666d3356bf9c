// What PublicKey needs of a cryptography library: OpenSSL here, and Node's in wasm/.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <string_view>

struct evp_pkey_st;

namespace certiblock::ed25519 {

using Key = std::shared_ptr<evp_pkey_st>;

// RFC 8410: what precedes an Ed25519 key in a SubjectPublicKeyInfo.
inline constexpr std::string_view kPublicKeyPrefix(
    "\x30\x2A\x30\x05\x06\x03\x2B\x65\x70\x03\x21\x00", 12);

// The key's 32 bytes; empty for a public key of another kind, and nothing for any other text.
std::optional<std::string> RawPublicKeyIn(std::string_view pem);

// Null unless `raw` has 32 bytes.
Key PublicKeyOf(std::string_view raw);

bool Verifies(const Key& key, std::string_view message, std::string_view signature);

}  // namespace certiblock::ed25519
