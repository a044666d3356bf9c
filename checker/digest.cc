#include "checker/digest.h"

#include <openssl/evp.h>

#include <algorithm>
#include <array>
#include <stdexcept>
#include <vector>

#include "absl/strings/escaping.h"
#include "absl/strings/str_cat.h"

namespace certiblock {
namespace {

std::string HexDigest(const EVP_MD* algorithm, const char* name, std::string_view bytes) {
  std::array<unsigned char, EVP_MAX_MD_SIZE> digest{};
  unsigned size = 0;
  if (EVP_Digest(bytes.data(), bytes.size(), digest.data(), &size, algorithm, nullptr) != 1) {
    throw std::runtime_error(absl::StrCat(name, " is not available"));
  }
  return absl::BytesToHexString({reinterpret_cast<const char*>(digest.data()), size});
}

}  // namespace

std::string Sha256Hex(std::string_view bytes) {
  // Fetched once: OpenSSL otherwise looks the algorithm up under a lock on every call.
  static const EVP_MD* const kSha256 = EVP_MD_fetch(nullptr, "SHA256", nullptr);
  return HexDigest(kSha256, "SHA-256", bytes);
}

std::string Md5Hex(std::string_view bytes) { return HexDigest(EVP_md5(), "MD5", bytes); }

ProgramDigests DigestProgram(const ProgramView& program) {
  std::vector<const Asset*> assets;
  assets.reserve(program.assets.size());
  for (const Asset& asset : program.assets) assets.push_back(&asset);
  std::sort(assets.begin(), assets.end(),
            [](const Asset* a, const Asset* b) { return a->name < b->name; });

  ProgramDigests digests{.json = Sha256Hex(program.json)};
  std::string listing = digests.json + "\n";
  for (const Asset* asset : assets) {
    absl::StrAppend(&listing, asset->sha256, " ", asset->size, " ", asset->name.size(), " ",
                    asset->name, "\n");
  }
  digests.program = Sha256Hex(listing);
  return digests;
}

}  // namespace certiblock
