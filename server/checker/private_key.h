// What SigningKey needs of a cryptography library: OpenSSL here, and Node's in wasm/.
#pragma once

#include <string>
#include <string_view>

#include "wire/ed25519.h"

namespace certiblock::ed25519 {

// Each gives null or empty text where it fails.
Key NewPrivateKey();
Key PrivateKeyIn(std::string_view pem);
std::string PrivateKeyPem(const Key& key);
std::string RawPublicHalf(const Key& key);
std::string Sign(const Key& key, const std::string& message);

}  // namespace certiblock::ed25519
