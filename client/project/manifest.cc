#include "client/project/manifest.h"

#include <simdjson.h>

#include <algorithm>
#include <utility>
#include <vector>

#include "absl/strings/ascii.h"
#include "absl/strings/escaping.h"
#include "absl/strings/str_join.h"
#include "absl/strings/str_split.h"
#include "checker/concat.h"
#include "checker/text.h"

namespace certiblock {
namespace {

// Scratch's schema allows only 32 hex digits, a dot and an extension.
std::optional<std::string> AssetNameOf(std::string_view path) {
  constexpr size_t kIdLength = 32;
  if (path.size() < kIdLength + 2) return std::nullopt;
  const std::string_view id = path.substr(0, kIdLength);
  std::string_view extension = path.substr(kIdLength);
  const char32_t dot = TakeCodePoint(extension);
  if (dot > 0xFFFF || dot == '\n' || dot == '\r' || dot == 0x2028 || dot == 0x2029) {
    return std::nullopt;
  }
  if (extension.empty() || !std::all_of(id.begin(), id.end(), absl::ascii_isxdigit) ||
      !std::all_of(extension.begin(), extension.end(), absl::ascii_isalnum)) {
    return std::nullopt;
  }
  return Concat(id, ".", extension);
}

std::string_view BaseName(std::string_view path) { return path.substr(path.rfind('/') + 1); }

absl::Status MissingProjectJson(std::span<const SourceEntry> entries) {
  for (const SourceEntry& entry : entries) {
    if (entry.name.ends_with("\\project.json")) {
      return absl::InvalidArgumentError(
          "its folders are written with backslashes, which Scratch cannot read; zip project.json "
          "and the files beside it without a folder around them");
    }
    const std::string name = absl::AsciiStrToLower(ToAbsl(BaseName(entry.name)));
    if (name == kProjectJsonName) {
      return absl::InvalidArgumentError(
          Concat("Scratch would not find \"", entry.name,
                 "\"; it must be called project.json and lie at most one folder deep"));
    }
    if (name == "sprite.json") {
      return absl::InvalidArgumentError(
          "is a single sprite; add it to a project in Scratch and save that project");
    }
    if (name.ends_with(".sb3") && !IsLitter(entry.name)) {
      return absl::InvalidArgumentError(Concat("holds no project.json, but holds the project \"",
                                               entry.name, "\"; give that file itself"));
    }
  }
  return absl::InvalidArgumentError("holds no project.json, so it is not a Scratch project");
}

void AddNamedFiles(simdjson::ondemand::value list, std::set<std::string>& names) {
  for (simdjson::ondemand::object asset : list.get_array()) {
    std::map<std::string, std::string> text;
    for (simdjson::ondemand::field field : asset) {
      const std::string_view key = field.unescaped_key();
      if (key == "md5ext" || key == "assetId" || key == "dataFormat") {
        text[std::string(key)] = std::string_view(field.value().get_string());
      }
    }
    names.insert(text.contains("md5ext") ? text["md5ext"]
                                         : Concat(text["assetId"], ".", text["dataFormat"]));
  }
}

absl::Status RefuseUnclearPath(const std::string& path) {
  if (IsBareName(path)) return absl::OkStatus();
  if (!simdjson::validate_utf8(path)) {
    return absl::InvalidArgumentError(Concat("the file name \"", absl::CHexEscape(path),
                                             "\" is not UTF-8; rename or remove that file"));
  }
  if (EscapesFolder(path)) {
    return absl::InvalidArgumentError(
        Concat("the file name \"", path, "\" points outside the project"));
  }
  if (DependsOnZipLibrary(path)) {
    return absl::InvalidArgumentError(
        Concat("only some versions of Scratch would find \"", path, "\"; unpack and zip it again"));
  }
  if (LookupNames(path).size() > 1) {
    return absl::InvalidArgumentError(
        Concat("Scratch could take \"", path, "\" for two different files; rename or remove it"));
  }
  return absl::OkStatus();
}

absl::StatusOr<bool> HoldSameBytes(const ProjectSource& source, size_t first, size_t second) {
  if (source.entries()[first].size != source.entries()[second].size) return false;
  const absl::StatusOr<std::string> one = source.Read(first);
  if (!one.ok()) return one.status();
  const absl::StatusOr<std::string> other = source.Read(second);
  if (!other.ok()) return other.status();
  return *one == *other;
}

// Without a `source` to read them from, no two files count as equal.
absl::StatusOr<Manifest> ListManifest(std::span<const SourceEntry> entries,
                                      const ProjectSource* source) {
  std::map<std::string, size_t> files;
  for (size_t index = 0; index < entries.size(); ++index) {
    const std::string& path = entries[index].name;
    if (absl::Status clear = RefuseUnclearPath(path); !clear.ok()) return clear;
    if (IsLitter(path)) continue;
    const auto [first, added] = files.emplace(LookupName(path).value_or(path), index);
    if (added) continue;
    const absl::StatusOr<bool> same =
        source != nullptr ? HoldSameBytes(*source, first->second, index) : false;
    if (!same.ok()) return same.status();
    if (*same) continue;
    const std::string& other = entries[first->second].name;
    return absl::InvalidArgumentError(
        Concat(other == path ? Concat("holds \"", path, "\" twice")
                             : Concat("holds both \"", other, "\" and \"", path, "\""),
               source != nullptr ? " with different contents" : "",
               ", so it is unclear which counts; remove one"));
  }
  const auto json = files.extract(std::string(kProjectJsonName));
  if (json.empty()) return MissingProjectJson(entries);
  return Manifest{json.mapped(), std::move(files)};
}

}  // namespace

bool IsBareName(std::string_view path) {
  return !path.empty() && path.front() != '.' &&
         std::ranges::all_of(path, [](char c) { return absl::ascii_isalnum(c) || c == '.'; });
}

std::vector<std::string> LookupNames(std::string_view path) {
  std::vector<std::string> names;
  // Where there is no slash, this is the whole path.
  const std::string_view in_folder = path.substr(path.find('/') + 1);
  if (in_folder == kProjectJsonName || in_folder == "undefined") names.emplace_back(in_folder);
  if (std::optional<std::string> name = AssetNameOf(in_folder)) names.push_back(*std::move(name));
  if (in_folder.size() == path.size()) return names;
  if (std::optional<std::string> name = AssetNameOf(path)) names.push_back(*std::move(name));
  return names;
}

std::optional<std::string> LookupName(std::string_view path) {
  std::vector<std::string> names = LookupNames(path);
  return names.empty() ? std::nullopt : std::optional(std::move(names.front()));
}

std::string TidyPath(std::string_view path) {
  if (IsBareName(path)) return std::string(path);
  const std::vector<absl::string_view> steps = absl::StrSplit(ToAbsl(path), '/');
  std::vector<absl::string_view> kept;
  for (size_t i = 0; i < steps.size(); ++i) {
    if (steps[i] == "..") {
      if (!kept.empty()) kept.pop_back();
    } else if (steps[i] != "." && (!steps[i].empty() || i == 0 || i + 1 == steps.size())) {
      kept.push_back(steps[i]);
    }
  }
  return absl::StrJoin(kept, "/");
}

bool IsLitter(std::string_view path) {
  const std::string_view name = BaseName(path);
  return (name.starts_with("._") || name == ".DS_Store" || name == "Thumbs.db" ||
          name == "desktop.ini") &&
         !LookupName(path);
}

bool EscapesFolder(std::string_view path) {
  if (path.empty() || path.front() == '/' || path.front() == '\\') return true;
  if (path.find('\0') != std::string_view::npos) return true;
  if (path.size() > 2 && path[1] == ':' && (path[2] == '/' || path[2] == '\\')) return true;
  const std::vector<absl::string_view> steps = absl::StrSplit(ToAbsl(path), absl::ByAnyChar("/\\"));
  return std::find(steps.begin(), steps.end(), "..") != steps.end();
}

bool DependsOnZipLibrary(std::string_view path) {
  return !IsBareName(path) && LookupNames(TidyPath(path)) != LookupNames(path);
}

absl::StatusOr<Manifest> FindManifest(std::span<const SourceEntry> entries) {
  return ListManifest(entries, nullptr);
}

absl::StatusOr<Manifest> FindManifest(const ProjectSource& source) {
  return ListManifest(source.entries(), &source);
}

std::set<std::string> NamedAssets(std::string_view json) {
  std::set<std::string> names;
  const simdjson::padded_string padded(json);
  simdjson::ondemand::parser parser;
  try {
    simdjson::ondemand::document document = parser.iterate(padded);
    for (simdjson::ondemand::object target : document["targets"]) {
      for (simdjson::ondemand::field field : target) {
        if (field.key() == "costumes" || field.key() == "sounds") {
          AddNamedFiles(field.value(), names);
        }
      }
    }
  } catch (const simdjson::simdjson_error&) {
    // The checker says what is wrong with the JSON.
  }
  return names;
}

}  // namespace certiblock
