#include "checker/model/schema.h"

#include <algorithm>
#include <cmath>
#include <initializer_list>
#include <optional>
#include <string>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "absl/strings/ascii.h"
#include "absl/strings/str_split.h"
#include "checker/concat.h"
#include "checker/name_table.h"
#include "checker/text.h"

namespace certiblock {
namespace {

// The path below a value to its first fault, and what should be there.
using Fault = std::optional<std::string>;
using Validator = Fault (*)(const Json&);

struct Property {
  std::string_view key;
  Validator validate;
  bool required = false;
};
constexpr bool kRequired = true;

Fault Expect(bool holds, std::string_view expected) {
  if (holds) return std::nullopt;
  return Concat(" should be ", expected);
}

Fault OneOf(const Json& value, std::initializer_list<std::string_view> allowed) {
  if (std::any_of(allowed.begin(), allowed.end(), [&](auto name) { return value.Is(name); })) {
    return std::nullopt;
  }
  std::string list;
  for (const std::string_view name : allowed) list += Concat(list.empty() ? "" : " or ", name);
  return Expect(false, list);
}

// Inlined, each property's key is a literal and its validator a direct call.
[[gnu::always_inline]] inline Fault Object(const Json& value,
                                           std::initializer_list<Property> properties) {
  if (!value.is_object()) return Expect(false, "an object");
#pragma GCC unroll 16
  for (const Property& property : properties) {
    const Json* member = value.Find(property.key);
    if (member == nullptr) {
      if (property.required) return Concat("/", property.key, " is missing");
    } else if (Fault fault = property.validate(*member)) {
      return Concat("/", property.key, *fault);
    }
  }
  return std::nullopt;
}

template <Validator kValidate>
Fault MapOf(const Json& value) {
  for (const Member& member : value.members()) {
    if (member.value.absent()) continue;
    if (Fault fault = kValidate(member.value)) return Concat("/", member.key, *fault);
  }
  return Expect(value.is_object(), "an object");
}

bool IsScalar(const Json& v) {
  return v.is_string() || v.is_number() || v.is_true() || v.is_false();
}
bool IsWhole(const Json& v) { return std::floor(v.number()) == v.number(); }
bool AllChars(std::string_view text, bool (*test)(unsigned char)) {
  return !text.empty() && std::all_of(text.begin(), text.end(), test);
}
bool IsMd5(std::string_view text) {
  return text.size() == 32 && AllChars(text, absl::ascii_isxdigit);
}
bool IsVersion(std::string_view text) {
  const std::vector<std::string> parts = absl::StrSplit(ToAbsl(text), '.');
  return parts.size() == 3 && std::all_of(parts.begin(), parts.end(), [](const std::string& part) {
           return AllChars(part, absl::ascii_isdigit);
         });
}

Fault Text(const Json& v) { return Expect(v.is_string(), "text"); }
Fault Number(const Json& v) { return Expect(v.is_number(), "a number"); }
Fault Whole(const Json& v) { return Expect(IsWhole(v), "a whole number"); }
Fault Flag(const Json& v) { return Expect(v.is_true() || v.is_false(), "true or false"); }
Fault TextOrNull(const Json& v) { return Expect(v.is_string() || v.is_null(), "text or null"); }
Fault NumberOrNull(const Json& v) { return Expect(v.is_number() || v.is_null(), "a number"); }
Fault AssetId(const Json& v) { return Expect(v.is_string() && IsMd5(v.text()), "32 hex digits"); }
Fault LooseFlag(const Json& v) {
  return v.is_true() || v.is_false() || v.is_null() ? Fault() : OneOf(v, {"true", "false", "null"});
}

template <bool (*kExtensionChar)(unsigned char)>
Fault FileName(const Json& value) {
  const std::string_view name = value.is_string() ? value.text() : "";
  return Expect(name.size() > 33 && IsMd5(name.substr(0, 32)) && name[32] == '.' &&
                    AllChars(name.substr(33), kExtensionChar),
                "32 hex digits and a file extension");
}

Fault Primitive(const Json& value) {
  const size_t size = value.items().size();
  const double type = value.At(0).number();
  const Json first = value.At(1);
  const bool named = first.is_string() && value.At(2).is_string();
  bool valid = false;
  if (type == 9) {
    valid = size == 1 ||
            (size == 2 && first.is_string() && first.text().size() == 7 && first.text()[0] == '#' &&
             AllChars(first.text().substr(1), absl::ascii_isxdigit));
  } else if (type >= 4 && type <= 10 && std::floor(type) == type) {
    valid = size == 1 || (size == 2 && (first.is_string() || first.is_number()));
  } else if (type == 11) {
    valid = size == 1 || (size == 2 && first.is_string()) || (size == 3 && named);
  } else if (type == 12 || type == 13) {
    valid = named && size <= 5 && (size < 4 || value.At(3).is_number()) &&
            (size < 5 || value.At(4).is_number());
  }
  return Expect(valid, "a number, colour, text, message, variable or list in Scratch's short form");
}

Fault BlockInput(const Json& value) {
  if (!value.is_array()) return Expect(false, "an array");
  if (value.items().empty()) return std::nullopt;
  for (const Json& item : value.items().subspan(1)) {
    if (Fault fault = item.is_array() ? Primitive(item) : TextOrNull(item)) return fault;
  }
  const double form = value.At(0).number();
  return Expect(form == 1 || form == 2 || form == 3, "an array that starts with 1, 2 or 3");
}

Fault Mutation(const Json& value) {
  return Object(value,
                {{"tagName", [](const Json& v) { return OneOf(v, {"mutation"}); }},
                 {"children", [](const Json& v) { return Expect(v.is_array(), "an array"); }},
                 {"proccode", Text},
                 {"argumentids", Text},
                 {"warp", LooseFlag},
                 {"hasnext", LooseFlag}});
}

Fault BlockEntry(const Json& value) {
  if (value.is_array()) {
    return value.At(0).number() >= 12 ? Primitive(value) : Expect(false, "a variable or a list");
  }
  return Object(value, {{"opcode", Text, kRequired},
                        {"next", TextOrNull},
                        {"parent", TextOrNull},
                        {"inputs", MapOf<BlockInput>},
                        {"fields", [](const Json& v) { return Object(v, {}); }},
                        {"shadow", Flag},
                        {"topLevel", Flag},
                        {"x", Number},
                        {"y", Number},
                        {"comment", Text},
                        {"mutation", Mutation}});
}

Fault VariableEntry(const Json& value) {
  const size_t size = value.items().size();
  return Expect(value.is_array() && size <= 3 && (size < 1 || value.At(0).is_string()) &&
                    (size < 2 || IsScalar(value.At(1))) && (size < 3 || value.At(2).is_true()),
                "a name and a text, number or boolean value");
}

Fault ListEntry(const Json& value) {
  const size_t size = value.items().size();
  return Expect(value.is_array() && size <= 2 && (size < 1 || value.At(0).is_string()) &&
                    (size < 2 || value.At(1).is_packed()),
                "a name and an array of text, numbers and booleans");
}

Fault CommentText(const Json& value) {
  const std::string_view text = value.text();
  const auto length =
      std::count_if(text.begin(), text.end(), [](char c) { return (c & 0xC0) != 0x80; });
  return Expect(value.is_string() && length <= 8000, "text of at most 8000 characters");
}

Fault CommentEntry(const Json& value) {
  return Object(value, {{"text", CommentText, kRequired},
                        {"blockId", TextOrNull},
                        {"minimized", Flag},
                        {"x", NumberOrNull},
                        {"y", NumberOrNull},
                        {"width", Number},
                        {"height", Number}});
}

Fault CostumeEntry(const Json& value) {
  const Validator format = [](const Json& v) {
    return OneOf(v, {"png", "svg", "jpeg", "jpg", "bmp", "gif"});
  };
  return Object(value, {{"name", Text, kRequired},
                        {"assetId", AssetId, kRequired},
                        {"dataFormat", format, kRequired},
                        {"md5ext", FileName<absl::ascii_isalpha>},
                        {"bitmapResolution", Whole},
                        {"rotationCenterX", Number},
                        {"rotationCenterY", Number}});
}

Fault SoundEntry(const Json& value) {
  const Validator format = [](const Json& v) { return OneOf(v, {"wav", "wave", "mp3"}); };
  return Object(value, {{"name", Text, kRequired},
                        {"assetId", AssetId, kRequired},
                        {"dataFormat", format, kRequired},
                        {"md5ext", FileName<absl::ascii_isalnum>},
                        {"rate", Whole},
                        {"sampleCount", Whole}});
}

// The validator takes no notice of key order, or of the sign of zero.
std::string EntryKey(const Json& entry) {
  std::vector<std::string> parts;
  for (const auto& [key, value] : entry.members()) {
    if (value.absent()) continue;
    parts.push_back(value.is_number()
                        ? Concat(key, "#", std::hash<double>()(value.number()))
                        : Concat(key, ":", static_cast<int>(value.kind()), value.text()));
  }
  std::sort(parts.begin(), parts.end());
  std::string joined;
  for (const std::string& part : parts) joined += Concat(part.size(), ":", part);
  return joined;
}

template <Validator kValidate, size_t kLeast>
Fault MediaList(const Json& value) {
  NameMap<int> names;
  size_t position = 0;
  for (const Json& item : value.items()) {
    if (item.absent()) continue;
    if (Fault fault = kValidate(item)) return Concat("/", position, *fault);
    ++names[item["name"].text()];
    ++position;
  }
  absl::flat_hash_map<std::string, int> entries;
  for (const Json& item : value.items()) {
    if (!item.absent() && names[item["name"].text()] > 1 && ++entries[EntryKey(item)] > 1) {
      return Concat(" holds \"", item["name"].text(), "\" twice");
    }
  }
  return Expect(value.is_array() && position >= kLeast,
                kLeast > 0 ? "an array with at least one costume" : "an array");
}

Fault StageOnly(const Json& value) {
  return Object(
      value,
      {{"isStage", [](const Json& v) { return Expect(v.is_true(), "true: the stage comes first"); },
        kRequired},
       {"name", [](const Json& v) { return OneOf(v, {"Stage"}); }, kRequired},
       {"tempo", Number},
       {"videoTransparency", Number},
       {"videoState",
        [](const Json& v) {
          return OneOf(v, {"on", "off", "on-flipped"});
        }},
       {"layerOrder", [](const Json& v) { return Expect(v.number() == 0, "0"); }}});
}

Fault SpriteOnly(const Json& value) {
  return Object(
      value,
      {{"isStage", [](const Json& v) { return Expect(v.is_false(), "false: there is one stage"); },
        kRequired},
       {"name",
        [](const Json& v) { return Expect(v.is_string() && !v.Is("_stage_"), "a sprite's name"); },
        kRequired},
       {"visible", Flag},
       {"x", Number},
       {"y", Number},
       {"size", Number},
       {"direction", Number},
       {"draggable", Flag},
       {"rotationStyle",
        [](const Json& v) {
          return OneOf(v, {"all around", "don't rotate", "left-right"});
        }},
       {"layerOrder",
        [](const Json& v) { return Expect(IsWhole(v) && v.number() >= 1, "1 or more"); }}});
}

Fault AnyTarget(const Json& value) {
  return Object(value, {{"blocks", MapOf<BlockEntry>, kRequired},
                        {"variables", MapOf<VariableEntry>, kRequired},
                        {"lists", MapOf<ListEntry>},
                        {"broadcasts", MapOf<Text>},
                        {"comments", MapOf<CommentEntry>},
                        {"costumes", MediaList<CostumeEntry, 1>, kRequired},
                        {"sounds", MediaList<SoundEntry, 0>, kRequired},
                        {"volume", Number},
                        {"currentCostume", [](const Json& v) {
                           return Expect(IsWhole(v) && v.number() >= 0, "0 or more");
                         }}});
}

Fault TargetList(const Json& value) {
  for (size_t i = 0; i < value.items().size(); ++i) {
    Fault fault = i == 0 ? StageOnly(value.At(i)) : SpriteOnly(value.At(i));
    if (fault || (fault = AnyTarget(value.At(i)))) return Concat("/", i, *fault);
  }
  return Expect(!value.items().empty(), "an array that starts with the stage");
}

Fault Meta(const Json& value) {
  const Validator semver = [](const Json& v) {
    return Expect(v.is_string() && v.text().starts_with("3.") && IsVersion(v.text()), "like 3.0.0");
  };
  const Validator vm = [](const Json& v) {
    return Expect(v.is_string() && IsVersion(v.text().substr(0, v.text().find('-'))), "a version");
  };
  return Object(value,
                {{"semver", semver, kRequired}, {"vm", vm}, {"agent", Text}, {"origin", Text}});
}

}  // namespace

absl::Status CheckSchema(const Json& project) {
  // Scratch tries the older format first, whatever else the file holds.
  if (project.Find("objName") != nullptr && project.Find("children") != nullptr) {
    return absl::InvalidArgumentError(
        "this is a Scratch 2 project: open it in Scratch 3 and save it to your computer as .sb3");
  }
  const Fault fault =
      Object(project, {{"targets", TargetList, kRequired}, {"meta", Meta, kRequired}});
  if (!fault) return absl::OkStatus();
  return absl::InvalidArgumentError(
      Printable(Concat("Scratch would not open this project: in project.json, ", *fault)));
}

}  // namespace certiblock
