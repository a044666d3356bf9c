// DSSE envelopes with one signature. Each has exactly one spelling, so no byte of it can change
// unnoticed, not even one that the signature does not cover.
#pragma once

#include <span>
#include <string>
#include <string_view>

#include "absl/status/statusor.h"
#include "wire/public_key.h"

namespace certiblock {

struct Envelope {
  std::string payload_type;
  std::string payload;
  std::string key_id;
  std::string signature;
};

// What the signature is over: DSSE's pre-authentication encoding.
std::string SignedBytes(std::string_view payload_type, std::string_view payload);

std::string EncodeEnvelope(const Envelope& envelope);

// Errors: INVALID_ARGUMENT (not what EncodeEnvelope writes), UNAUTHENTICATED (no trusted key signed
// it).
absl::StatusOr<Envelope> OpenEnvelope(std::string_view text, std::span<const PublicKey> trusted);

}  // namespace certiblock
