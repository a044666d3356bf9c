#include "cli/batch/record.h"

#include <simdjson.h>

#include <array>
#include <nlohmann/json.hpp>

#include "absl/strings/escaping.h"

namespace certiblock::cli::batch {
namespace {

// In the order of Cause.
constexpr std::array<CauseInfo, 8> kCauses = {{
    {"not_a_project", "Damaged, or not a Scratch 3 file", false},
    {"invalid_project", "Scratch 3 would not load the project", false},
    {"too_large", "Past a size limit", false},
    {"runs_differ", "The result played differently and was withheld", false},
    {"cannot_read", "The file could not be read", true},
    {"cannot_write", "The result could not be written", true},
    {"timed_out", "Out of time", true},
    {"service_error", "A service failed or could not be reached", true},
}};

Sizes SizesFrom(const Json& json) {
  return {json.at("json_bytes"), json.at("asset_bytes"), json.at("stored_bytes")};
}

void AddResult(const Record& record, Json& json) {
  json["before"] = ToJson(record.before);
  json["after"] = ToJson(record.after);
  json["savings"] = Json::array();
  for (const FamilySaving& saving : record.savings) {
    json["savings"].push_back({{"family", saving.family},
                               {"edits", saving.edits},
                               {"json_bytes", saving.json_bytes},
                               {"asset_bytes", saving.asset_bytes}});
  }
  json["largest"] = Json::array();
  for (const SizeShare& share : record.largest) {
    json["largest"].push_back({{"description", share.description}, {"bytes", share.bytes}});
  }
  if (!record.conformance.empty()) {
    json["conformance"] = record.conformance;
    json["conformance_settings"] = record.conformance_settings;
    json["evidence_digest"] = record.evidence_digest;
  }
  json["lens"] = record.lens;
  json["checker_version"] = record.checker_version;
  json["key_id"] = record.key_id;
  json["output_digest"] = record.output_digest;
  json["receipt_digest"] = record.receipt_digest;
}

void ReadResult(const Json& json, Record& record) {
  record.changed = json.at("status") == "optimized";
  record.before = SizesFrom(json.at("before"));
  record.after = SizesFrom(json.at("after"));
  for (const Json& saving : json.at("savings")) {
    record.savings.push_back({saving.at("family"), saving.at("edits"), saving.at("json_bytes"),
                              saving.at("asset_bytes")});
  }
  for (const Json& share : json.at("largest")) {
    record.largest.push_back({share.at("description"), share.at("bytes")});
  }
  record.conformance = json.value("conformance", "");
  record.conformance_settings = json.value("conformance_settings", "");
  record.evidence_digest = json.value("evidence_digest", "");
  record.lens = json.at("lens");
  record.checker_version = json.at("checker_version");
  record.key_id = json.at("key_id");
  record.output_digest = json.at("output_digest");
  record.receipt_digest = json.at("receipt_digest");
}

std::optional<Cause> CauseNamed(const std::string& name) {
  for (size_t index = 0; index < kCauses.size(); ++index) {
    if (kCauses[index].name == name) return static_cast<Cause>(index);
  }
  return std::nullopt;
}

}  // namespace

const CauseInfo& About(Cause cause) { return kCauses.at(static_cast<size_t>(cause)); }

Json ToJson(const Sizes& sizes) {
  return {{"json_bytes", sizes.json_bytes},
          {"asset_bytes", sizes.asset_bytes},
          {"stored_bytes", sizes.stored_bytes}};
}

Json ToJson(const Record& record) {
  Json json = {{"path", record.path}};
  // JSON cannot hold such a name as it is.
  if (!simdjson::validate_utf8(record.path)) json["path_hex"] = absl::BytesToHexString(record.path);
  json["status"] = record.failure ? "failed" : record.changed ? "optimized" : "unchanged";
  json["reused"] = record.reused;
  if (record.failure) {
    json["cause"] = About(record.failure->cause).name;
    json["message"] = record.failure->message;
    json["will_retry"] = record.unfinished();
  } else {
    AddResult(record, json);
  }
  json["input_digest"] = record.input_digest;
  json["work_key"] = record.work_key;
  return json;
}

std::optional<Record> ParseRecord(std::string_view text) {
  try {
    const Json json = Json::parse(text);
    Record record{json.at("path"), json.at("input_digest"), json.at("work_key")};
    if (json.contains("path_hex")) record.path = absl::HexStringToBytes(json.value("path_hex", ""));
    if (json.at("status") != "failed") {
      ReadResult(json, record);
    } else if (const std::optional<Cause> cause = CauseNamed(json.at("cause"))) {
      record.failure = Failure{*cause, json.at("message")};
    } else {
      return std::nullopt;
    }
    return record;
  } catch (const Json::exception&) {
    return std::nullopt;
  }
}

}  // namespace certiblock::cli::batch
