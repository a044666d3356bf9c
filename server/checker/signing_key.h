#pragma once

#include <memory>
#include <string>
#include <string_view>
#include <utility>

#include "absl/status/status.h"
#include "absl/status/statusor.h"
#include "wire/public_key.h"

namespace certiblock {

// An Ed25519 private key. Cheap to copy, and safe to use from many threads.
class SigningKey {
 public:
  static absl::StatusOr<SigningKey> Generate();
  // Takes unencrypted PKCS#8 PEM, as `openssl genpkey -algorithm ed25519` writes it.
  static absl::StatusOr<SigningKey> Load(const std::string& path);

  // Each writes a whole new file or nothing, and fails with ALREADY_EXISTS rather than replace one.
  // Only its owner can read the private key's file.
  [[nodiscard]] absl::Status Save(const std::string& path) const;
  [[nodiscard]] absl::Status SavePublic(const std::string& path) const;

  [[nodiscard]] const PublicKey& public_key() const { return public_key_; }

  // A DSSE envelope around the payload. Equal input gives equal bytes.
  [[nodiscard]] absl::StatusOr<std::string> Seal(std::string_view payload_type,
                                                 std::string_view payload) const;

 private:
  static absl::StatusOr<SigningKey> Adopt(std::shared_ptr<evp_pkey_st> key);
  SigningKey(std::shared_ptr<evp_pkey_st> key, PublicKey public_key)
      : key_(std::move(key)), public_key_(std::move(public_key)) {}

  std::shared_ptr<evp_pkey_st> key_;
  PublicKey public_key_;
};

}  // namespace certiblock
