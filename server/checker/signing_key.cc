#include "server/checker/signing_key.h"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <cstdio>
#include <cstdlib>
#include <system_error>

#include "checker/concat.h"
#include "server/checker/private_key.h"
#include "wire/envelope.h"
#include "wire/secret_file.h"

namespace certiblock {
namespace {

// Some file systems have no exclusive rename, and others no hard links.
bool MoveWithoutReplacing(const std::string& from, const std::string& to) {
  if (renameat2(AT_FDCWD, from.c_str(), AT_FDCWD, to.c_str(), RENAME_NOREPLACE) == 0) return true;
  return errno != EEXIST && link(from.c_str(), to.c_str()) == 0;
}

absl::Status WriteNewKeyFile(const std::string& path, const std::string& pem, mode_t mode) {
  if (pem.empty()) return absl::InternalError("cannot encode the key");
  std::string temporary = path + ".XXXXXX";
  const int file = mkostemp(temporary.data(), O_CLOEXEC);
  if (file >= 0) errno = ENOSPC;  // What a short write means; it sets no error itself.
  const bool written =
      file >= 0 && write(file, pem.data(), pem.size()) == static_cast<ssize_t>(pem.size()) &&
      fchmod(file, mode) == 0 && fsync(file) == 0 && MoveWithoutReplacing(temporary, path);
  const int error = errno;
  if (file >= 0) {
    close(file);
    unlink(temporary.c_str());
  }
  if (written) return absl::OkStatus();
  if (error == EEXIST) return absl::AlreadyExistsError(Concat(path, " already exists"));
  return absl::FailedPreconditionError(
      Concat("cannot write ", path, ": ", std::generic_category().message(error)));
}

}  // namespace

absl::StatusOr<SigningKey> SigningKey::Adopt(ed25519::Key key) {
  if (!key) return absl::InternalError("cannot make an Ed25519 key");
  absl::StatusOr<PublicKey> public_key = PublicKey::FromRaw(ed25519::RawPublicHalf(key));
  if (!public_key.ok()) return public_key.status();
  return SigningKey(std::move(key), *std::move(public_key));
}

absl::StatusOr<SigningKey> SigningKey::Generate() { return Adopt(ed25519::NewPrivateKey()); }

absl::StatusOr<SigningKey> SigningKey::Load(const std::string& path) {
  const absl::StatusOr<std::string> pem = ReadSecretFile(path, "the signing key");
  if (!pem.ok()) return pem.status();
  ed25519::Key key = ed25519::PrivateKeyIn(*pem);
  if (!key) {
    return absl::InvalidArgumentError(
        Concat(path, " is not an unencrypted Ed25519 private key in PKCS#8 PEM form; ",
               "`certiblock keygen` makes one"));
  }
  return Adopt(std::move(key));
}

absl::Status SigningKey::Save(const std::string& path) const {
  return WriteNewKeyFile(path, ed25519::PrivateKeyPem(key_), 0600);
}

absl::Status SigningKey::SavePublic(const std::string& path) const {
  return WriteNewKeyFile(path, public_key_.pem(), 0644);
}

absl::StatusOr<std::string> SigningKey::Seal(std::string_view payload_type,
                                             std::string_view payload) const {
  std::string signature = ed25519::Sign(key_, SignedBytes(payload_type, payload));
  if (signature.empty()) return absl::InternalError("cannot sign");
  return EncodeEnvelope({.payload_type = std::string(payload_type),
                         .payload = std::string(payload),
                         .key_id = public_key_.id(),
                         .signature = std::move(signature)});
}

}  // namespace certiblock
