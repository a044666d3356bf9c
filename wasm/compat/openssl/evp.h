// The calls by which checker/digest.cc reaches OpenSSL. Here the host computes the digests.
#pragma once

#include <cstddef>
#include <string_view>

#include "wasm/host.h"

inline constexpr size_t EVP_MAX_MD_SIZE = 32;

struct EVP_MD {
  void (*compute)(const void* bytes, size_t size, unsigned char* digest);
  unsigned size;
};

inline const EVP_MD* EVP_MD_fetch(std::nullptr_t, std::string_view name, std::nullptr_t) {
  static constexpr EVP_MD kSha256{certiblock::host::Sha256, 32};
  static constexpr EVP_MD kMd5{certiblock::host::Md5, 16};
  return name == "SHA256" ? &kSha256 : name == "MD5" ? &kMd5 : nullptr;
}

inline const EVP_MD* EVP_md5() { return EVP_MD_fetch(nullptr, "MD5", nullptr); }

inline int EVP_Digest(const void* bytes, size_t size, unsigned char* digest, unsigned* digest_size,
                      const EVP_MD* algorithm, std::nullptr_t) {
  if (algorithm == nullptr) return 0;
  algorithm->compute(bytes, size, digest);
  if (digest_size != nullptr) *digest_size = algorithm->size;
  return 1;
}
