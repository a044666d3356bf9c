#include "checker/model/schema.h"

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <initializer_list>
#include <span>
#include <string>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "absl/strings/ascii.h"
#include "absl/strings/str_join.h"
#include "absl/strings/str_split.h"
#include "checker/concat.h"
#include "checker/name_table.h"
#include "checker/text.h"

namespace certiblock {
namespace {

constexpr size_t kFaultsPerSprite = 20;
constexpr size_t kFaultsInAll = 50;

// How many faults a value has, and for the first of them the path below it and the rule broken.
struct Faults {
  size_t count = 0;
  std::vector<std::string> first;

  explicit operator bool() const { return count > 0; }

  [[gnu::cold]] void Add(const Faults& inner, std::string_view before, std::string_view after = "",
                         size_t most = kFaultsPerSprite) {
    count += inner.count;
    for (const std::string& fault : inner.first) {
      if (first.size() < most) first.push_back(Concat(before, fault, after));
    }
  }
};
using Validator = Faults (*)(const Json&);

struct Property {
  std::string_view key;
  Validator validate;
  bool required = false;
};
constexpr bool kRequired = true;

std::string Clipped(std::string_view text) {
  constexpr size_t kLongest = 60;
  return Concat(text.substr(0, kLongest), text.size() > kLongest ? "..." : "");
}

std::string Described(const Json& value) {
  if (value.is_string()) return Concat("\"", Clipped(value.text()), "\"");
  if (value.is_object()) return "an object";
  return value.is_array() || value.is_packed() ? "an array" : Clipped(value.text());
}

// What an author knows a variable, list, costume, sound or block by.
std::string Called(const Json& entry) {
  for (const Json& name : {entry.At(0), entry["name"], entry["opcode"]}) {
    if (name.is_string()) return Concat(" (", Described(name), ")");
  }
  return "";
}

[[gnu::cold]] Faults Broken(std::string_view rule) { return {1, {Concat(" ", rule)}}; }

[[gnu::cold]] Faults Unexpected(const Json& value, std::string_view expected) {
  return Broken(Concat("should be ", expected, ", not ", Described(value)));
}

[[gnu::always_inline]] inline Faults Expect(const Json& value, bool holds,
                                            std::string_view expected) {
  return holds ? Faults() : Unexpected(value, expected);
}

Faults OneOf(const Json& value, std::initializer_list<std::string_view> allowed) {
  if (std::any_of(allowed.begin(), allowed.end(), [&](auto name) { return value.Is(name); })) {
    return {};
  }
  std::string list;
  for (const std::string_view name : allowed) list += Concat(list.empty() ? "" : " or ", name);
  return Unexpected(value, list);
}

// Inlined, each property's key is a literal and its validator a direct call.
[[gnu::always_inline]] inline Faults Object(const Json& value,
                                            std::initializer_list<Property> properties) {
  Faults faults = Expect(value, value.is_object(), "an object");
  if (faults) return faults;
  std::array<const Json*, 16> found = {};
  for (const Member& member : value.members()) {
    if (member.value.absent()) continue;
#pragma GCC unroll 16
    for (size_t i = 0; i < properties.size(); ++i) {
      if (!SameKey(member.key, properties.begin()[i].key)) continue;
      if (found.at(i) == nullptr) found[i] = &member.value;
      break;
    }
  }
#pragma GCC unroll 16
  for (size_t i = 0; i < properties.size(); ++i) {
    const Property& property = properties.begin()[i];
    const Json* member = found.at(i);
    if (member == nullptr) {
      if (property.required) faults.Add(Broken("is missing"), Concat("/", property.key));
    } else if (const Faults inner = property.validate(*member)) {
      faults.Add(inner, Concat("/", property.key));
    }
  }
  return faults;
}

// An array with a rule for each position, of which the first `least` must be filled.
[[gnu::always_inline]] inline Faults Tuple(const Json& value,
                                           std::initializer_list<Validator> rules,
                                           size_t least = 0) {
  const size_t size = value.items().size();
  Faults faults = Expect(value, value.is_array(), "an array");
  if (faults) return faults;
  if (size < least || size > rules.size()) {
    faults = Broken(Concat("should have at ", size < least ? "least " : "most ",
                           size < least ? least : rules.size(), " items, not ", size));
  }
#pragma GCC unroll 5
  for (size_t i = 0; i < rules.size(); ++i) {
    if (i >= size) break;
    if (const Faults inner = rules.begin()[i](value.items()[i])) faults.Add(inner, Concat("/", i));
  }
  return faults;
}

template <Validator kValidate>
Faults MapOf(const Json& value) {
  Faults faults = Expect(value, value.is_object(), "an object");
  for (const Member& member : value.members()) {
    if (member.value.absent()) continue;
    if (const Faults inner = kValidate(member.value)) {
      faults.Add(inner, Concat("/", Clipped(member.key)), Called(member.value));
    }
  }
  return faults;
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

Faults Text(const Json& v) { return Expect(v, v.is_string(), "text"); }
Faults Number(const Json& v) { return Expect(v, v.is_number(), "a number"); }
Faults Whole(const Json& v) { return Expect(v, IsWhole(v), "a whole number"); }
Faults Flag(const Json& v) { return Expect(v, v.is_true() || v.is_false(), "true or false"); }
Faults Scalar(const Json& v) { return Expect(v, IsScalar(v), "text, a number, true or false"); }
Faults TextOrNull(const Json& v) { return Expect(v, v.is_string() || v.is_null(), "text or null"); }
Faults TextOrNumber(const Json& v) {
  return Expect(v, v.is_string() || v.is_number(), "text or a number");
}
Faults NumberOrNull(const Json& v) {
  return Expect(v, v.is_number() || v.is_null(), "a number or null");
}
Faults AssetId(const Json& v) {
  return Expect(v, v.is_string() && IsMd5(v.text()), "32 hex digits in quotes");
}
Faults LooseFlag(const Json& v) {
  return v.is_true() || v.is_false() || v.is_null() ? Faults()
                                                    : OneOf(v, {"true", "false", "null"});
}
Faults Colour(const Json& v) {
  return Expect(v,
                v.is_string() && v.text().size() == 7 && v.text()[0] == '#' &&
                    AllChars(v.text().substr(1), absl::ascii_isxdigit),
                "# and six hex digits");
}

template <bool kAllowsDigits>
Faults FileName(const Json& value) {
  const std::string_view name = value.is_string() ? value.text() : "";
  return Expect(
      value,
      name.size() > 33 && IsMd5(name.substr(0, 32)) && name[32] == '.' &&
          AllChars(name.substr(33), kAllowsDigits ? absl::ascii_isalnum : absl::ascii_isalpha),
      kAllowsDigits ? "32 hex digits, a dot, and letters or digits"
                    : "32 hex digits, a dot and letters");
}

// A number, colour, text, message, variable or list in Scratch's short form.
Faults Primitive(const Json& value) {
  const double type = value.At(0).number();
  if (type == 9) return Tuple(value, {Number, Colour});
  if (type >= 4 && type <= 10 && std::floor(type) == type) {
    return Tuple(value, {Number, TextOrNumber});
  }
  if (type == 11) return Tuple(value, {Number, Text, Text});
  if (type == 12 || type == 13) return Tuple(value, {Number, Text, Text, Number, Number}, 3);
  return Broken("should start with a whole number from 4 to 13");
}

Faults BlockInput(const Json& value) {
  Faults faults = Expect(value, value.is_array(), "an array");
  if (value.items().empty()) return faults;
  const double form = value.At(0).number();
  if (form != 1 && form != 2 && form != 3) faults.Add(Unexpected(value.At(0), "1, 2 or 3"), "/0");
  for (size_t i = 1; i < value.items().size(); ++i) {
    const Json& item = value.items()[i];
    if (item.is_string() || item.is_null()) continue;
    const Faults inner =
        item.is_array() ? Primitive(item) : Unexpected(item, "a block's id, null or an array");
    if (inner) faults.Add(inner, Concat("/", i));
  }
  return faults;
}

Faults Mutation(const Json& value) {
  return Object(value,
                {{"tagName", [](const Json& v) { return OneOf(v, {"mutation"}); }},
                 {"children", [](const Json& v) { return Expect(v, v.is_array(), "an array"); }},
                 {"proccode", Text},
                 {"argumentids", Text},
                 {"warp", LooseFlag},
                 {"hasnext", LooseFlag}});
}

Faults BlockEntry(const Json& value) {
  if (value.is_array()) {
    const double type = value.At(0).number();
    if (type == 12 || type == 13) return Primitive(value);
    return Broken("should start with 12 or 13: only a variable or a list may stand alone");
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

Faults VariableEntry(const Json& value) {
  const Validator cloud = [](const Json& v) {
    if (v.is_true()) return Faults();
    return Broken(Concat("is ", Described(v),
                         ", but the third item, which marks a cloud variable, may only be true"));
  };
  return Tuple(value, {Text, Scalar, cloud});
}

// The reader packs a list's contents unless one of them is of another kind.
Faults ListContents(const Json& value) {
  if (value.is_packed()) return {};
  const auto odd = std::find_if_not(value.items().begin(), value.items().end(), IsScalar);
  if (odd == value.items().end()) return Unexpected(value, "an array");
  Faults faults;
  for (auto item = odd; item != value.items().end(); ++item) {
    if (const Faults inner = Scalar(*item))
      faults.Add(inner, Concat("/", item - value.items().begin()));
  }
  return faults;
}

Faults ListEntry(const Json& value) { return Tuple(value, {Text, ListContents}); }

Faults CommentText(const Json& value) {
  const std::string_view text = value.text();
  const auto length =
      std::count_if(text.begin(), text.end(), [](char c) { return (c & 0xC0) != 0x80; });
  if (!value.is_string() || length <= 8000) return Text(value);
  return Broken(Concat("should have at most 8000 characters, not ", length));
}

Faults CommentEntry(const Json& value) {
  return Object(value, {{"text", CommentText, kRequired},
                        {"blockId", TextOrNull},
                        {"minimized", Flag},
                        {"x", NumberOrNull},
                        {"y", NumberOrNull},
                        {"width", Number},
                        {"height", Number}});
}

Faults CostumeEntry(const Json& value) {
  const Validator format = [](const Json& v) {
    return OneOf(v, {"png", "svg", "jpeg", "jpg", "bmp", "gif"});
  };
  return Object(value, {{"name", Text, kRequired},
                        {"assetId", AssetId, kRequired},
                        {"dataFormat", format, kRequired},
                        {"md5ext", FileName<false>},
                        {"bitmapResolution", Whole},
                        {"rotationCenterX", Number},
                        {"rotationCenterY", Number}});
}

Faults SoundEntry(const Json& value) {
  const Validator format = [](const Json& v) { return OneOf(v, {"wav", "wave", "mp3"}); };
  return Object(value, {{"name", Text, kRequired},
                        {"assetId", AssetId, kRequired},
                        {"dataFormat", format, kRequired},
                        {"md5ext", FileName<true>},
                        {"rate", Whole},
                        {"sampleCount", Whole}});
}

// The validator takes no notice of key order, or of the sign of zero.
std::string EntryKey(const Json& entry) {
  std::vector<std::string> parts;
  for (const auto& [key, value] : entry.members()) {
    if (value.absent()) continue;
    parts.push_back(value.is_number()
                        ? Concat(key, "#", std::bit_cast<uint64_t>(value.number() + 0.0))
                        : Concat(key, ":", static_cast<int>(value.kind()), value.text()));
  }
  std::sort(parts.begin(), parts.end());
  std::string joined;
  for (const std::string& part : parts) joined += Concat(part.size(), ":", part);
  return joined;
}

template <Validator kValidate, size_t kLeast>
Faults MediaList(const Json& value) {
  Faults faults = Expect(value, value.is_array(), "an array");
  NameMap<int> names;
  size_t position = 0;
  for (const Json& item : value.items()) {
    if (item.absent()) continue;
    if (const Faults inner = kValidate(item))
      faults.Add(inner, Concat("/", position), Called(item));
    ++names[item["name"].text()];
    ++position;
  }
  absl::flat_hash_map<std::string, int> entries;
  for (const Json& item : value.items()) {
    const Json name = item["name"];
    if (name.is_string() && names[name.text()] > 1 && ++entries[EntryKey(item)] == 2) {
      faults.Add(Broken(Concat("holds ", Described(name), " twice, alike in every key")), "");
    }
  }
  if (!faults && position < kLeast) return Broken("should hold at least one costume");
  return faults;
}

Faults StageOnly(const Json& value) {
  return Object(
      value, {{"isStage",
               [](const Json& v) { return Expect(v, v.is_true(), "true (the stage comes first)"); },
               kRequired},
              {"name", [](const Json& v) { return OneOf(v, {"Stage"}); }, kRequired},
              {"tempo", Number},
              {"videoTransparency", Number},
              {"videoState",
               [](const Json& v) {
                 return OneOf(v, {"on", "off", "on-flipped"});
               }},
              {"layerOrder", [](const Json& v) { return Expect(v, v.number() == 0, "0"); }}});
}

Faults SpriteOnly(const Json& value) {
  return Object(
      value, {{"isStage",
               [](const Json& v) { return Expect(v, v.is_false(), "false (there is one stage)"); },
               kRequired},
              {"name",
               [](const Json& v) {
                 return Expect(v, v.is_string() && !v.Is("_stage_"), "text other than _stage_");
               },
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
              {"layerOrder", [](const Json& v) {
                 return Expect(v, IsWhole(v) && v.number() >= 1, "a whole number from 1 up");
               }}});
}

Faults AnyTarget(const Json& value) {
  return Object(value, {{"blocks", MapOf<BlockEntry>, kRequired},
                        {"variables", MapOf<VariableEntry>, kRequired},
                        {"lists", MapOf<ListEntry>},
                        {"broadcasts", MapOf<Text>},
                        {"comments", MapOf<CommentEntry>},
                        {"costumes", MediaList<CostumeEntry, 1>, kRequired},
                        {"sounds", MediaList<SoundEntry, 0>, kRequired},
                        {"volume", Number},
                        {"currentCostume", [](const Json& v) {
                           return Expect(v, IsWhole(v) && v.number() >= 0,
                                         "a whole number from 0 up");
                         }}});
}

Faults TargetList(const Json& value) {
  if (value.is_array() && value.items().empty()) return Broken("should hold at least the stage");
  return Expect(value, value.is_array(), "an array");
}

void AddTargetFaults(const Json& target, size_t index, Faults& faults) {
  Faults own = index == 0 ? StageOnly(target) : SpriteOnly(target);
  if (const Faults shared = target.is_object() ? AnyTarget(target) : Faults()) own.Add(shared, "");
  if (!own) return;
  std::string owner = "a sprite";
  if (target["name"].is_string()) owner = Concat("sprite ", Described(target["name"]));
  if (index == 0 && !target["isStage"].is_false()) owner = "the stage";
  faults.Add(own, Concat("in ", owner, ", /targets/", index), "", kFaultsInAll);
}

Faults Meta(const Json& value) {
  const Validator semver = [](const Json& v) {
    return Expect(v, v.is_string() && v.text().starts_with("3.") && IsVersion(v.text()),
                  "three numbers, the first 3, like \"3.0.0\"");
  };
  const Validator vm = [](const Json& v) {
    return Expect(v, v.is_string() && IsVersion(v.text().substr(0, v.text().find('-'))),
                  "three numbers, like \"0.2.0\" or \"0.2.0-beta\"");
  };
  return Object(value,
                {{"semver", semver, kRequired}, {"vm", vm}, {"agent", Text}, {"origin", Text}});
}

std::string Explained(const Faults& faults, const Json& platform) {
  // Editors built on Scratch save what only they can open, and that is no damage.
  const bool foreign = platform.is_string() && !platform.text().empty() && !platform.Is("Scratch");
  std::string text = "Scratch would not open this project";
  if (foreign) text += Concat(", which was made for ", Clipped(platform.text()));
  text += Concat(": project.json breaks Scratch's rules in ", faults.count,
                 faults.count == 1 ? " place: " : " places: ", absl::StrJoin(faults.first, "; "));
  if (faults.count > faults.first.size()) {
    text += Concat("; and ", faults.count - faults.first.size(), " more");
  }
  return text + (foreign && !platform.Is("TurboWarp")
                     ? ". CertiBlock reads only what Scratch can open"
                     : ". TurboWarp's tool sb3fix repairs many such faults");
}

}  // namespace

absl::Status CheckSchema(const Json& project) {
  // Scratch tries the older format first, whatever else the file holds.
  if (project.Find("objName") != nullptr && project.Find("children") != nullptr) {
    return absl::InvalidArgumentError(
        "this is a Scratch 2 project: open it in Scratch 3 and save it to your computer as .sb3");
  }
  Faults faults = Object(project, {{"targets", TargetList, kRequired}, {"meta", Meta, kRequired}});
  const std::span<const Json> targets = project["targets"].items();
  for (size_t i = 0; i < targets.size(); ++i) AddTargetFaults(targets[i], i, faults);
  if (!faults) return absl::OkStatus();
  return absl::InvalidArgumentError(
      Printable(Explained(faults, project["meta"]["platform"]["name"])));
}

}  // namespace certiblock
