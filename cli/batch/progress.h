// Tells of each project as it ends: with a bar on a terminal, and in lines elsewhere.
#pragma once

#include <chrono>
#include <cstddef>
#include <optional>
#include <string>

#include "cli/batch/record.h"
#include "cli/output.h"
#include "cli/progress_bar.h"

namespace certiblock::cli::batch {

using cli::Terminal;

// For one pass over a list of projects. Use it from one thread at a time.
class Progress {
 public:
  using Clock = std::chrono::steady_clock;

  Progress(const Output& output, Terminal terminal, size_t total, Clock::time_point now);
  Progress(const Progress&) = delete;
  Progress& operator=(const Progress&) = delete;

  void Add(const Record& record, Clock::time_point now);
  // Sends on the lines so far. A pipe gets them in blocks until then.
  void Flush() const;

 private:
  [[nodiscard]] std::optional<std::chrono::seconds> TimeLeft(Clock::time_point now) const;
  void Draw(Clock::time_point now);
  void Erase();

  const Output& output_;
  Terminal terminal_;
  ProgressBar bar_;
  size_t total_;
  size_t done_ = 0;
  size_t failed_ = 0;
  size_t worked_ = 0;  // Those done that were not reused.
  Clock::time_point work_began_;
  std::optional<Clock::time_point> drawn_;
};

}  // namespace certiblock::cli::batch
