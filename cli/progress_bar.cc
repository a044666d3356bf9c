#include "cli/progress_bar.h"

#include <sys/ioctl.h>
#include <unistd.h>

#include <algorithm>
#include <cstdlib>
#include <ostream>

#include "checker/concat.h"

namespace certiblock::cli {
namespace {

constexpr size_t kBarWidth = 30;
constexpr const char* kEraseToEnd = "\x1b[K";

}  // namespace

Terminal Terminal::Detect() {
  const char* const kind = std::getenv("TERM");
  if (isatty(STDERR_FILENO) == 0 || (kind != nullptr && std::string_view(kind) == "dumb")) {
    return {};
  }
  winsize size{};
  ioctl(STDERR_FILENO, TIOCGWINSZ, &size);
  return {size.ws_col > 0 ? size.ws_col : size_t{80}, isatty(STDOUT_FILENO) != 0};
}

void ProgressBar::Draw(uint64_t done, uint64_t total, std::string text) {
  if (columns_ == 0 || total == 0) return;
  // A line that wrapped could not be erased.
  const size_t room = columns_ - 1;
  if (room > text.size() + 2) {
    const size_t width = std::min(kBarWidth, room - text.size() - 2);
    const size_t filled = width * done / total;
    text = Concat("[", std::string(filled, '#'), std::string(width - filled, '.'), "]", text);
  }
  if (text == shown_) return;
  output_.err() << Concat("\r", text.substr(0, room), kEraseToEnd) << std::flush;
  shown_ = std::move(text);
}

void ProgressBar::Erase() {
  if (!shown_.empty()) output_.err() << Concat("\r", kEraseToEnd) << std::flush;
  shown_.clear();
}

}  // namespace certiblock::cli
