#include "wire/envelope.h"

#include <simdjson.h>

#include <algorithm>
#include <optional>
#include <set>
#include <vector>

#include "absl/strings/escaping.h"
#include "checker/concat.h"
#include "wire/text.h"

namespace certiblock {
namespace {

constexpr size_t kSignatureBytes = 64;

struct UnverifiedEnvelope {
  struct Signature {
    std::string key_id;
    std::string bytes;
  };

  std::string payload_type;
  std::string payload;
  std::vector<Signature> signatures;  // Only those that could be Ed25519's.
};

// Standard or URL-safe, padded or not, in lines or not; but only what an encoder would write.
std::optional<std::string> DecodeEitherBase64(std::string_view text) {
  std::string standard(text);
  std::erase_if(standard, [](char c) { return c == '\r' || c == '\n'; });
  std::replace(standard.begin(), standard.end(), '-', '+');
  std::replace(standard.begin(), standard.end(), '_', '/');
  if (!standard.ends_with('=')) standard.append((4 - standard.size() % 4) % 4, '=');
  std::string bytes;
  if (!absl::Base64Unescape(standard, &bytes) || absl::Base64Escape(bytes) != standard) {
    return std::nullopt;
  }
  return bytes;
}

// Readers differ on which of the two counts. The parser bounds the depth.
bool RepeatsAKey(simdjson::dom::element value) {
  if (simdjson::dom::array items; !value.get(items)) {
    for (const simdjson::dom::element item : items) {
      if (RepeatsAKey(item)) return true;
    }
  } else if (simdjson::dom::object members; !value.get(members)) {
    std::set<std::string_view> keys;
    for (const auto [key, member] : members) {
      if (!keys.insert(key).second || RepeatsAKey(member)) return true;
    }
  }
  return false;
}

absl::StatusOr<UnverifiedEnvelope> DecodeEnvelope(std::string_view text) {
  constexpr std::string_view kByteOrderMark = "\xEF\xBB\xBF";
  if (text.starts_with(kByteOrderMark)) text.remove_prefix(kByteOrderMark.size());
  simdjson::dom::parser parser;
  simdjson::dom::element root;
  std::string_view type;
  std::string_view encoded;
  simdjson::dom::array signatures;
  if (parser.parse(simdjson::padded_string(text)).get(root) || root["payloadType"].get(type) ||
      root["payload"].get(encoded) || root["signatures"].get(signatures)) {
    return absl::InvalidArgumentError("the receipt is not a DSSE envelope");
  }
  if (RepeatsAKey(root)) return absl::InvalidArgumentError("the receipt has a duplicate JSON key");
  std::optional<std::string> payload = DecodeEitherBase64(encoded);
  if (!payload) return absl::InvalidArgumentError("the receipt's payload is not base64");

  UnverifiedEnvelope envelope{std::string(type), *std::move(payload)};
  for (const simdjson::dom::element signature : signatures) {
    if (signature["sig"].get(encoded)) continue;
    std::optional<std::string> bytes = DecodeEitherBase64(encoded);
    if (!bytes || bytes->size() != kSignatureBytes) continue;
    std::string_view key_id;
    if (signature["keyid"].get(key_id)) key_id = "";
    envelope.signatures.push_back({std::string(key_id), *std::move(bytes)});
  }
  return envelope;
}

// Each try hashes the whole payload. A usual receipt may have about a thousand signatures.
bool TooManyToTry(const UnverifiedEnvelope& envelope) {
  const uint64_t count = envelope.signatures.size();
  return count > 1 && count * (envelope.payload.size() + (size_t{64} << 10)) > size_t{64} << 20;
}

// A `keyid` is not signed, so it only words the error.
absl::Status NotSigned(const UnverifiedEnvelope& envelope, std::span<const PublicKey> trusted) {
  for (const UnverifiedEnvelope::Signature& signature : envelope.signatures) {
    for (const PublicKey& key : trusted) {
      if (key.id() != signature.key_id) continue;
      return absl::UnauthenticatedError("the receipt's signature does not match its content");
    }
  }
  return absl::UnauthenticatedError(
      "the receipt's signature is by a key that is not trusted, or does not match its content");
}

}  // namespace

std::string SignedBytes(std::string_view payload_type, std::string_view payload) {
  return Concat("DSSEv1 ", payload_type.size(), " ", payload_type, " ", payload.size(), " ",
                payload);
}

std::string EncodeEnvelope(const Envelope& envelope) {
  return Concat(R"({"payloadType":)", JsonQuoted(envelope.payload_type), R"(,"payload":")",
                absl::Base64Escape(envelope.payload), R"(","signatures":[{"keyid":)",
                JsonQuoted(envelope.key_id), R"(,"sig":")", absl::Base64Escape(envelope.signature),
                "\"}]}\n");
}

absl::StatusOr<Envelope> OpenEnvelope(std::string_view text, std::span<const PublicKey> trusted) {
  absl::StatusOr<UnverifiedEnvelope> envelope = DecodeEnvelope(text);
  if (!envelope.ok()) return envelope.status();
  if (TooManyToTry(*envelope))
    return absl::InvalidArgumentError("the receipt has too many signatures");
  const std::string message = SignedBytes(envelope->payload_type, envelope->payload);
  for (const PublicKey& key : trusted) {
    for (const UnverifiedEnvelope::Signature& signature : envelope->signatures) {
      if (!key.Verifies(message, signature.bytes)) continue;
      return Envelope{std::move(envelope->payload_type), std::move(envelope->payload), key.id(),
                      signature.bytes};
    }
  }
  return NotSigned(*envelope, trusted);
}

std::string WithoutKeyId(std::string_view text) {
  const absl::StatusOr<UnverifiedEnvelope> envelope = DecodeEnvelope(text);
  if (!envelope.ok() || envelope->signatures.size() != 1) return std::string(text);
  return EncodeEnvelope(
      {envelope->payload_type, envelope->payload, "", envelope->signatures[0].bytes});
}

}  // namespace certiblock
