// Which file Scratch would load under which name.
//
// It takes the first project.json at the root or one folder deep. It looks for an asset at the
// root and then in every folder one deep, with the name used as a regular expression, so that the
// dot matches any one UTF-16 unit but a line end. A sound without an md5ext is the file
// "undefined".
#pragma once

#include <cstddef>
#include <map>
#include <optional>
#include <set>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "absl/status/statusor.h"
#include "client/project/source.h"

namespace certiblock {

inline constexpr std::string_view kProjectJsonName = "project.json";

// Letters, digits and dots that do not start with a dot, as Scratch names its files. Every reader
// takes such a path in the same way.
bool IsBareName(std::string_view path);

// "project.json", or the name of the asset that Scratch would find in this file, or nothing.
std::optional<std::string> LookupName(std::string_view path);

// The same, for the rare path that answers to more than one name.
std::vector<std::string> LookupNames(std::string_view path);

// The path under which JSZip files an entry: without ".", ".." and empty steps inside it.
std::string TidyPath(std::string_view path);

// What an operating system leaves in folders and archives, and Scratch cannot load.
bool IsLitter(std::string_view path);

bool EscapesFolder(std::string_view path);

// Older versions of JSZip do not tidy a path, so may disagree on whether a file is within reach.
bool DependsOnZipLibrary(std::string_view path);

// Indexes into the source's entries.
struct Manifest {
  size_t json = 0;
  std::map<std::string, size_t> assets;
};

// Covers every file but litter; one that Scratch cannot find keeps its path as its name. Refuses
// two files under one name, where what Scratch loads depends on their order.
absl::StatusOr<Manifest> FindManifest(std::span<const SourceEntry> entries);

// The same, but reads such files, and lets them pass if their bytes are equal.
absl::StatusOr<Manifest> FindManifest(const ProjectSource& source);

// The files that the costumes and sounds of a project.json name, as far as it can be read.
std::set<std::string> NamedAssets(std::string_view json);

}  // namespace certiblock
