#include <filesystem>
#include <nlohmann/json.hpp>
#include <optional>

#include "checker/concat.h"
#include "cli/certificate_file.h"
#include "cli/commands.h"
#include "cli/conform/conformance.h"
#include "cli/conform/conformance_report.h"
#include "cli/optimize_report.h"
#include "cli/progress_bar.h"
#include "cli/shared_flags.h"
#include "wire/convert.h"

namespace certiblock::cli {
namespace {

absl::StatusOr<uint64_t> SizeIfWritten(const Project& before, const Optimized& result) {
  const ProgramView after = result.view();
  if (before.form() == ProjectForm::kFolder) {
    uint64_t size = after.json.size();
    for (const Asset& asset : after.assets) size += asset.size;
    return size;
  }
  const absl::StatusOr<std::string> bytes = before.Pack(after, result.packing);
  if (!bytes.ok()) return bytes.status();
  return bytes->size();
}

class OptimizeCommand : public Command {
 public:
  void Declare(Flags& flags) override {
    flags.Argument("IN", input_, "The project; it is never changed");
    flags.Text("-o,--output", "OUT", output_,
               "Where the result goes; game.sb3 gives game.optimized.sb3 by default");
    DeclareOptimizeSettings(flags, settings_);
    flags.Switch("--dry-run", dry_run_, "Say what would go, and write nothing");
    flags.Switch("--why-kept", settings_.report_kept, "Also say what had to stay, and why");
    flags.Switch("--all", every_change_, "List every change, however many a sprite has");
    DeclareAssetsFolder(flags, assets_folder_);
    flags.Text("--write-certificate", "FILE", certificate_out_, "Also save the certificate");
    flags.Switch("--conform", conform_,
                 "Also play both versions on the Scratch VM, and write nothing if they differ");
    oracle_.Declare(flags);
    connection_.Declare(flags);
  }

  absl::StatusOr<Exit> Run(const Output& output) override {
    const absl::StatusOr<Project> before =
        ReadProject(input_, ProjectRole::kBefore, assets_folder_);
    if (!before.ok()) return before.status();
    if (output_.empty()) output_ = DefaultOutputPath(input_, before->form()).string();
    if (absl::Status apart = before->RefuseOverlap(output_); !apart.ok()) return apart;
    if (!conform_ && !oracle_.oracle.empty()) {
      return absl::InvalidArgumentError("--oracle needs --conform");
    }

    const absl::StatusOr<Services> services = OpenServices(connection_.options);
    if (!services.ok()) return services.status();
    const absl::StatusOr<Client> client = connection_.Open(*services);
    if (!client.ok()) return client.status();
    const absl::StatusOr<Optimized> result = Optimize(*client, *before, output);
    if (!result.ok()) return Blame(input_, *before, result.status());

    if (conform_) {
      if (absl::Status played = Play(*services, *before, *result); !played.ok()) return played;
    }
    if (played_ && IsMismatch(*played_)) {
      output.Result(
          {{"input", input_}, {"output", nullptr}, {"conformance", ConformanceJson(*played_)}});
      PrintConformance(*played_, output);
      output.Line("The checker had accepted this result, so it is at fault. Nothing was written.");
      return Exit::kRefused;
    }

    std::error_code unknown;
    const bool replaces = !dry_run_ && std::filesystem::exists(output_, unknown);
    const absl::StatusOr<uint64_t> size =
        dry_run_ ? SizeIfWritten(*before, *result) : Write(*before, *result);
    if (!size.ok()) return size.status();
    const OptimizeReport report{*before, *result, settings_, input_, dry_run_ ? "" : output_,
                                *size,   replaces};
    if (output.json()) {
      Json json = report.ToJson();
      if (played_) json["conformance"] = ConformanceJson(*played_);
      output.Result(json);
    } else {
      report.Print(output, every_change_);
      if (played_) PrintConformance(*played_, output);
    }
    return Exit::kDone;
  }

 private:
  absl::StatusOr<Optimized> Optimize(const Client& client, const Project& before,
                                     const Output& output) const {
    ProgressBar bar(output, Terminal::Detect().columns);
    const auto progress = [&](uint64_t done, uint64_t total) {
      bar.Draw(done, total,
               Concat(" ", 100 * done / std::max<uint64_t>(total, 1), "% of the pictures"));
    };
    return client.Optimize(before, settings_, {.progress = progress});
  }

  absl::Status Play(const Services& services, const Project& before, const Optimized& result) {
    const absl::StatusOr<Conformance> oracle =
        Conformance::Open(oracle_, connection_.options, services);
    if (!oracle.ok()) return oracle.status();
    absl::StatusOr<v1::CompareResponse> played = oracle->Compare(before, result);
    if (played.ok()) played_ = *played;
    return played.status();
  }

  absl::StatusOr<uint64_t> Write(const Project& before, const Optimized& result) const {
    AtomicWrites writes;
    absl::StatusOr<uint64_t> size = StageOptimized(before, result, output_, writes);
    absl::Status status = size.status();
    if (status.ok() && played_) status = before.RefuseOverlap(EvidencePath(output_));
    if (status.ok() && played_) status = StageEvidence(*played_, output_, writes);
    if (status.ok() && !certificate_out_.empty()) {
      const absl::StatusOr<std::string> text =
          CertificateText(FromProto(result.response.certificate()));
      status = text.ok() ? before.RefuseOverlap(certificate_out_) : text.status();
      if (status.ok()) status = writes.AddFile(certificate_out_, *text);
    }
    if (status.ok()) status = writes.Commit();
    if (!status.ok()) return status;
    return size;
  }

  std::string input_;
  std::string output_;
  std::string assets_folder_;
  std::string certificate_out_;
  OptimizeSettings settings_;
  bool dry_run_ = false;
  bool every_change_ = false;
  bool conform_ = false;
  ConformSettings oracle_;
  std::optional<v1::CompareResponse> played_;
  Connection connection_;
};

}  // namespace

std::unique_ptr<Command> MakeOptimizeCommand() { return std::make_unique<OptimizeCommand>(); }

}  // namespace certiblock::cli
