#pragma once

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <map>
#include <string>
#include <vector>

#include "client/project/project.h"
#include "tests/client/zip_builder.h"

namespace certiblock::test {

namespace fs = std::filesystem;

inline const std::string kImage = "0123456789abcdef0123456789abcdef.svg";
inline const std::string kSound = "fedcba9876543210fedcba9876543210.wav";
inline const std::string kJson =
    R"({"targets":[{"name":"Кот 🐱","costumes":[{"md5ext":")" + kImage + R"("}]}]})";

inline std::vector<ZipEntry> CleanEntries(const std::string& folder = "") {
  return {{folder + "project.json", kJson}, {folder + kImage, "<svg/>"}, {folder + kSound, "RIFF"}};
}

inline std::vector<ZipEntry> CleanEntriesAnd(const ZipEntry& entry) {
  std::vector<ZipEntry> entries = CleanEntries();
  entries.push_back(entry);
  return entries;
}

inline absl::StatusOr<Project> FromZip(const std::vector<ZipEntry>& entries,
                                       const ReadOptions& options = {}) {
  return Project::FromBytes(BuildZip(entries), options);
}

inline std::vector<std::string> AssetNames(const Project& project) {
  std::vector<std::string> names;
  for (const Asset& asset : project.assets()) names.push_back(asset.name);
  return names;
}

// "OK" for a success, so that a missing error cannot pass as the expected one.
template <typename Value>
std::string ErrorOf(const absl::StatusOr<Value>& result) {
  return result.status().ToString();
}

class InTemporaryFolder : public ::testing::Test {
 protected:
  void SetUp() override {
    std::string pattern = fs::temp_directory_path() / "certiblock-XXXXXX";
    ASSERT_NE(mkdtemp(pattern.data()), nullptr);
    root_ = pattern;
  }
  void TearDown() override { fs::remove_all(root_); }

  fs::path Put(const std::string& name, const std::string& content) {
    fs::create_directories((root_ / name).parent_path());
    std::ofstream(root_ / name, std::ios::binary) << content;
    return root_ / name;
  }

  fs::path PutFolder(const std::string& name) {
    for (const ZipEntry& entry : CleanEntries(name + "/")) Put(entry.name, entry.content);
    return root_ / name;
  }

  // Every file and folder, with its content.
  [[nodiscard]] std::map<std::string, std::string> Snapshot() const {
    std::map<std::string, std::string> files;
    for (const fs::path& path : fs::recursive_directory_iterator(root_)) {
      files[path.lexically_relative(root_)] =
          fs::is_regular_file(path) ? ReadFileBytes(path, 1 << 20).value() : "";
    }
    return files;
  }

  fs::path root_;
};

}  // namespace certiblock::test
