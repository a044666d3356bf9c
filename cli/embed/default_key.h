// The key that is made on first use. It lives in $CERTIBLOCK_HOME, else
// $XDG_CONFIG_HOME/certiblock, else ~/.config/certiblock, as signing-key.pem and
// signing-key.pub.pem.
#pragma once

#include <string>

#include "absl/status/statusor.h"
#include "server/checker/signing_key.h"
#include "wire/public_key.h"

namespace certiblock {

// The default key's file, made if need be. Processes that race to make it end up with the same one.
absl::StatusOr<std::string> DefaultKeyFile();

// The key in `path` or, where that is empty, in DefaultKeyFile.
absl::StatusOr<SigningKey> LoadSigningKeyOrDefault(const std::string& path);

// What `verify` trusts without --key. Makes nothing: NOT_FOUND where there is no default key yet.
absl::StatusOr<PublicKey> DefaultPublicKey();

}  // namespace certiblock
