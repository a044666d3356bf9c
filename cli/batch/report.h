// What the report shows, gathered from any number of records in bounded memory.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <map>
#include <string>
#include <utility>

#include "cli/batch/record.h"
#include "cli/batch/summary.h"

namespace certiblock::cli::batch {

struct Report {
  // The longest list on the page.
  static constexpr size_t kMaxRows = 200;

  Summary summary;
  // Projects by how much their project.json shrank, in steps of a tenth.
  std::array<uint64_t, 10> shrinkage{};
  uint64_t over_limit_count = 0;  // Before or after.
  // Keyed so that those still largest come first.
  std::map<std::pair<int64_t, std::string>, Record> over_limit;
  std::map<Cause, std::map<std::string, std::string>> failures;  // Messages by path.

  void Add(const Record& record);
};

// One page with no script, that loads nothing.
std::string ReportPage(const Report& report, const std::string& folder_name);

}  // namespace certiblock::cli::batch
