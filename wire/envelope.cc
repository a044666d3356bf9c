#include "wire/envelope.h"

#include <simdjson.h>

#include <algorithm>

#include "absl/strings/escaping.h"
#include "checker/concat.h"
#include "wire/text.h"

namespace certiblock {
namespace {

absl::StatusOr<Envelope> DecodeEnvelope(std::string_view text) {
  simdjson::dom::parser parser;
  const auto root = parser.parse(simdjson::padded_string(text));
  std::string_view type;
  std::string_view payload;
  std::string_view key_id;
  std::string_view signature;
  Envelope envelope;
  if (root["payloadType"].get(type) || root["payload"].get(payload) ||
      root["signatures"].at(0)["keyid"].get(key_id) ||
      root["signatures"].at(0)["sig"].get(signature) ||
      !absl::Base64Unescape(ToAbsl(payload), &envelope.payload) ||
      !absl::Base64Unescape(ToAbsl(signature), &envelope.signature)) {
    return absl::InvalidArgumentError("the receipt is not a DSSE envelope");
  }
  envelope.payload_type = type;
  envelope.key_id = key_id;
  if (EncodeEnvelope(envelope) != text) {
    return absl::InvalidArgumentError(
        "the receipt is not as the checker wrote it; even its spacing and final newline must stay");
  }
  return envelope;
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
  absl::StatusOr<Envelope> envelope = DecodeEnvelope(text);
  if (!envelope.ok()) return envelope;
  const auto key = std::find_if(trusted.begin(), trusted.end(), [&](const PublicKey& candidate) {
    return candidate.id() == envelope->key_id;
  });
  if (key == trusted.end()) {
    return absl::UnauthenticatedError(Concat("the receipt names a key that is not trusted: ",
                                             JsonQuoted(Clipped(envelope->key_id, 64))));
  }
  if (!key->Verifies(SignedBytes(envelope->payload_type, envelope->payload), envelope->signature)) {
    return absl::UnauthenticatedError("the receipt's signature does not match its content");
  }
  return envelope;
}

}  // namespace certiblock
