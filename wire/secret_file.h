// Keys, certificates and tokens come from files. No error here quotes a file's content.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "absl/status/statusor.h"

namespace certiblock {

// `what` names the file in errors: "the signing key".
absl::StatusOr<std::string> ReadSecretFile(const std::string& path, std::string_view what);

// One for each line that is not blank; never none.
absl::StatusOr<std::vector<std::string>> ReadTokens(const std::string& path);

// PEM text; each is empty where its path was.
struct TlsFiles {
  std::string certificate;
  std::string key;
  std::string authority;
};

// Makes sure that each file holds what it should, and that the key is the certificate's. gRPC
// would report any of these faults only as a failed connection.
absl::StatusOr<TlsFiles> ReadTlsFiles(const std::string& certificate_path,
                                      const std::string& key_path,
                                      const std::string& authority_path);

}  // namespace certiblock
