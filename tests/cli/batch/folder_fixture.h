#pragma once

#include <gtest/gtest.h>

#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <string>

#include "client/project/files.h"

namespace certiblock::cli::batch {

// Gives each test an input folder and a place for the output.
class FolderTest : public testing::Test {
 protected:
  FolderTest() {
    std::string name = testing::TempDir() + "certiblock-batch-XXXXXX";
    root_ = std::filesystem::canonical(mkdtemp(name.data()));
    in_ = root_ / "in";
    out_ = root_ / "out";
    std::filesystem::create_directory(in_);
  }
  ~FolderTest() override { std::filesystem::remove_all(root_); }

  static void Write(const std::filesystem::path& file, const std::string& text = "{}") {
    std::filesystem::create_directories(file.parent_path());
    std::ofstream(file) << text;
  }

  static std::string Read(const std::filesystem::path& file) {
    return ReadFileBytes(file, 1 << 20).value_or("(missing)");
  }

  std::filesystem::path root_;
  std::filesystem::path in_;
  std::filesystem::path out_;
};

}  // namespace certiblock::cli::batch
