#include "cli/batch/progress.h"

#include <ostream>

#include "checker/concat.h"
#include "cli/batch/record_json.h"
#include "cli/batch/summary.h"
#include "client/project/files.h"

namespace certiblock::cli::batch {
namespace {

constexpr auto kRedrawInterval = std::chrono::milliseconds(100);

std::string RecordLine(const Record& record) {
  std::string line = record.path + ": ";
  if (record.failure) {
    line += "failed: " + record.failure->message;
  } else if (record.changed) {
    line += Concat(HumanBytes(record.before.stored_bytes), " to ",
                   HumanBytes(record.after.stored_bytes), ", ",
                   SizeChange(record.before.stored_bytes, record.after.stored_bytes));
  } else {
    line += "nothing to remove";
  }
  return record.reused ? line + " (done before)" : line;
}

std::string DurationText(std::chrono::seconds duration) {
  const int64_t seconds = duration.count();
  if (seconds < 60) return Concat(seconds, " s");
  if (seconds < 3600) return Concat(seconds / 60, " min ", seconds % 60, " s");
  return Concat(seconds / 3600, " h ", seconds % 3600 / 60, " min");
}

}  // namespace

Progress::Progress(const Output& output, Terminal terminal, size_t total, Clock::time_point now)
    : output_(output),
      terminal_(terminal),
      bar_(output, terminal.columns),
      total_(total),
      work_began_(now) {
  Draw(now);
}

void Progress::Add(const Record& record, Clock::time_point now) {
  ++done_;
  failed_ += record.failure.has_value();
  worked_ += !record.reused;
  // A resumed run races through what was done before, which says nothing of the rest.
  if (worked_ == 0) work_began_ = now;

  if (output_.json() || record.failure || !terminal_.shows_output) {
    if (terminal_.shows_output) Erase();
    if (output_.json()) {
      output_.out() << JsonText(record) + '\n';
    } else {
      output_.Line(RecordLine(record));
    }
    if (terminal_.shows_output) Flush();
  }
  if (!drawn_ || now - *drawn_ >= kRedrawInterval) Draw(now);
}

void Progress::Flush() const { output_.out().flush(); }

std::optional<std::chrono::seconds> Progress::TimeLeft(Clock::time_point now) const {
  if (worked_ == 0) return std::nullopt;
  const std::chrono::duration<double> spent = now - work_began_;
  return std::chrono::ceil<std::chrono::seconds>(spent * (total_ - done_) / worked_);
}

void Progress::Draw(Clock::time_point now) {
  if (terminal_.columns == 0 || total_ == 0) return;
  std::string text = Concat(" ", WithCommas(done_), "/", WithCommas(total_));
  if (failed_ > 0) text += Concat(", ", WithCommas(failed_), " failed");
  if (const auto left = TimeLeft(now)) text += Concat(", ", DurationText(*left), " left");
  bar_.Draw(done_, total_, std::move(text));
  drawn_ = now;
}

void Progress::Erase() {
  bar_.Erase();
  drawn_.reset();
}

}  // namespace certiblock::cli::batch
