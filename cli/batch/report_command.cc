#include <filesystem>
#include <nlohmann/json.hpp>
#include <system_error>

#include "checker/concat.h"
#include "cli/batch/ledger.h"
#include "cli/batch/report.h"
#include "cli/commands.h"
#include "client/project/files.h"

namespace certiblock::cli {
namespace {

class ReportCommand : public Command {
 public:
  void Declare(Flags& flags) override {
    flags.Argument("OUT_DIR", folder_, "The output folder of one or more batch runs");
    flags.Text("-o,--output", "FILE", page_, "Where the page goes; OUT_DIR/report.html by default");
    flags.Switch("--projects", every_project_, "With --json, first print a line for each project");
  }

  absl::StatusOr<Exit> Run(const Output& output) override {
    if (every_project_ && !output.json()) {
      return absl::InvalidArgumentError("--projects needs --json");
    }
    batch::Report report;
    const absl::StatusOr<uint64_t> damaged =
        batch::Ledger(folder_).ForEach([&](const batch::Record& record) {
          report.Add(record);
          if (every_project_) output.Result(ToJson(record));
        });
    if (!damaged.ok()) return damaged.status();
    if (*damaged > 0) {
      output.Note(Concat("left out ", batch::ProjectCount(*damaged),
                         " with a damaged record; run the batch again to repair that"));
    }

    std::error_code ignored;
    const std::filesystem::path folder = std::filesystem::canonical(folder_, ignored);
    if (page_.empty()) page_ = std::filesystem::path(folder_) / "report.html";
    AtomicWrites writes;
    absl::Status status = writes.AddFile(page_, ReportPage(report, folder.filename()));
    if (status.ok()) status = writes.Commit();
    if (!status.ok()) return status;

    report.summary.Print(output);
    output.Line(Concat("Wrote ", page_));
    output.Result(
        {{"summary", report.summary.ToJson()}, {"damaged_records", *damaged}, {"page", page_}});
    return Exit::kDone;
  }

 private:
  std::string folder_;
  std::string page_;
  bool every_project_ = false;
};

}  // namespace

std::unique_ptr<Command> MakeReportCommand() { return std::make_unique<ReportCommand>(); }

}  // namespace certiblock::cli
