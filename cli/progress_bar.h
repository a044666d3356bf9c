#pragma once

#include <cstddef>
#include <cstdint>
#include <string>

#include "cli/output.h"

namespace certiblock::cli {

struct Terminal {
  size_t columns = 0;         // Of standard error; 0 where that is no terminal.
  bool shows_output = false;  // Standard output is a terminal too.

  static Terminal Detect();
};

// One line of standard error, drawn over itself and erased at the end.
class ProgressBar {
 public:
  // With no columns, nothing is drawn.
  ProgressBar(const Output& output, size_t columns) : output_(output), columns_(columns) {}
  ProgressBar(const ProgressBar&) = delete;
  ProgressBar& operator=(const ProgressBar&) = delete;
  ~ProgressBar() { Erase(); }

  void Draw(uint64_t done, uint64_t total, std::string text);
  void Erase();

 private:
  const Output& output_;
  size_t columns_;
  std::string shown_;
};

}  // namespace certiblock::cli
