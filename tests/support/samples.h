// Projects for tests and benchmarks, held in memory with every asset's content attached.
#pragma once

#include <algorithm>
#include <deque>
#include <filesystem>
#include <fstream>
#include <memory>
#include <sstream>
#include <string>
#include <vector>

#include "checker/check.h"
#include "client/project/project.h"
#include "optimizer/explain.h"

namespace certiblock::samples {

inline std::string ReadText(const std::filesystem::path& path) {
  std::ostringstream text;
  text << std::ifstream(path, std::ios::binary).rdbuf();
  return text.str();
}

inline std::vector<std::filesystem::path> SortedFolder(const std::filesystem::path& folder) {
  std::error_code missing;
  std::vector<std::filesystem::path> paths(std::filesystem::directory_iterator(folder, missing),
                                           {});
  std::sort(paths.begin(), paths.end());
  return paths;
}

struct Sample {
  std::string json;
  std::vector<Asset> assets;
  std::shared_ptr<std::deque<std::string>> contents = std::make_shared<std::deque<std::string>>();

  [[nodiscard]] ProgramView view() const { return {json, assets}; }

  void AddFile(const std::string& name, std::string bytes) {
    const std::string& content = contents->emplace_back(std::move(bytes));
    assets.push_back({name, content.size(), Sha256Hex(content), content});
  }

  void AddFiles(const std::filesystem::path& folder) {
    for (const auto& path : SortedFolder(folder)) AddFile(path.filename(), ReadText(path));
  }
};

inline absl::StatusOr<Sample> ReadSample(const std::filesystem::path& path) {
  const absl::StatusOr<Project> project = Project::Read(path, {.role = ProjectRole::kBefore});
  if (!project.ok()) return project.status();
  Sample sample = {.json = project->json()};
  for (const Asset& asset : project->assets()) {
    sample.AddFile(asset.name, project->ReadAsset(asset.name).value());
  }
  return sample;
}

// The verdict on a rewrite that comes with no certificate.
inline Verdict Judge(const ProgramView& before, const ProgramView& after,
                     const std::string& family = "", Lens lens = Lens::kPlayer) {
  return Check(before, after, Explain(before, after, lens, family).value().certificate);
}

inline Certificate Certify(const ProgramView& before, const ProgramView& after,
                           std::vector<Step> steps, Lens lens = Lens::kPlayer) {
  return {std::string(LensName(lens)), ProgramDigest(before), ProgramDigest(after),
          std::move(steps)};
}

// "accepted", or the obligation that failed.
inline std::string Result(const Verdict& verdict) {
  return verdict.accepted() ? "accepted" : verdict.rejection().value_or(Rejection()).obligation;
}

inline std::string Why(const Verdict& verdict) {
  const Rejection rejection = verdict.rejection().value_or(Rejection());
  return rejection.obligation + " " + rejection.sprite + " " + rejection.block + ": " +
         rejection.reason;
}

}  // namespace certiblock::samples
