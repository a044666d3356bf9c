#include "cli/embed/default_key.h"

#include <cstdlib>
#include <filesystem>
#include <system_error>
#include <utility>

#include "checker/concat.h"

namespace certiblock {
namespace {

constexpr const char* kPrivateKeyName = "signing-key.pem";
constexpr const char* kPublicKeyName = "signing-key.pub.pem";

absl::StatusOr<std::filesystem::path> KeyFolder() {
  for (const auto& [variable, below] :
       {std::pair{"CERTIBLOCK_HOME", ""}, std::pair{"XDG_CONFIG_HOME", "certiblock"},
        std::pair{"HOME", ".config/certiblock"}}) {
    const char* const base = std::getenv(variable);
    if (base != nullptr && *base != '\0') return std::filesystem::path(base) / below;
  }
  return absl::InvalidArgumentError(
      "there is nowhere to keep a signing key: set HOME or CERTIBLOCK_HOME, or name a key file");
}

bool KeyFileExists(const std::filesystem::path& path) {
  std::error_code ignored;
  return std::filesystem::exists(path, ignored);
}

absl::Status MakeDefaultKey(const std::filesystem::path& folder) {
  const absl::StatusOr<SigningKey> key = SigningKey::Generate();
  if (!key.ok()) return key.status();
  std::error_code ignored;  // Saving reports a folder that could not be made.
  std::filesystem::create_directories(folder, ignored);
  const absl::Status saved = key->Save(folder / kPrivateKeyName);
  if (absl::IsAlreadyExists(saved)) return absl::OkStatus();  // Another process was first.
  if (!saved.ok()) {
    return absl::InvalidArgumentError(
        Concat(saved.message(), "; set CERTIBLOCK_HOME, or give --signing-key"));
  }
  // What is left of an earlier key would pass for this one's public half.
  std::filesystem::remove(folder / kPublicKeyName, ignored);
  key->SavePublic(folder / kPublicKeyName).IgnoreError();
  return absl::OkStatus();
}

}  // namespace

absl::StatusOr<std::string> DefaultKeyFile() {
  const absl::StatusOr<std::filesystem::path> folder = KeyFolder();
  if (!folder.ok()) return folder.status();
  if (!KeyFileExists(*folder / kPrivateKeyName)) {
    if (absl::Status made = MakeDefaultKey(*folder); !made.ok()) return made;
  }
  return (*folder / kPrivateKeyName).string();
}

absl::StatusOr<SigningKey> LoadSigningKeyOrDefault(const std::string& path) {
  const absl::StatusOr<std::string> file = path.empty() ? DefaultKeyFile() : path;
  if (!file.ok()) return file.status();
  return SigningKey::Load(*file);
}

absl::StatusOr<PublicKey> DefaultPublicKey() {
  const absl::StatusOr<std::filesystem::path> folder = KeyFolder();
  if (folder.ok() && KeyFileExists(*folder / kPrivateKeyName)) {
    const absl::StatusOr<SigningKey> key = SigningKey::Load(*folder / kPrivateKeyName);
    if (!key.ok()) return key.status();
    return key->public_key();
  }
  if (folder.ok() && KeyFileExists(*folder / kPublicKeyName)) {
    return PublicKey::Load(*folder / kPublicKeyName);
  }
  return absl::NotFoundError("no key is trusted yet: name the signer's public key with --key");
}

}  // namespace certiblock
