// What takes gRPC, threads or other processes. Each says where to find it.
#include "checker/concat.h"
#include "cli/commands.h"
#include "cli/conform/conformance.h"
#include "client/channel.h"

namespace certiblock {
namespace {

absl::Status NativeOnly(std::string_view what) {
  return absl::UnimplementedError(
      Concat(what, " needs the native certiblock command, and this is the npm package's"));
}

class NativeCommand : public cli::Command {
 public:
  explicit NativeCommand(std::string_view name) : name_(name) {}

  void Declare(cli::Flags& flags) override { flags.AllowAnything(); }
  absl::StatusOr<cli::Exit> Run(const cli::Output&) override { return NativeOnly(name_); }

 private:
  std::string_view name_;
};

}  // namespace

absl::StatusOr<std::shared_ptr<Channel>> OpenChannel(const std::string&, const ChannelOptions&) {
  return NativeOnly("--server");
}

namespace cli {

std::unique_ptr<Command> MakeBatchCommand() { return std::make_unique<NativeCommand>("batch"); }
std::unique_ptr<Command> MakeConformCommand() { return std::make_unique<NativeCommand>("conform"); }
std::unique_ptr<Command> MakeReportCommand() { return std::make_unique<NativeCommand>("report"); }
std::unique_ptr<Command> MakeServeCommand() { return std::make_unique<NativeCommand>("serve"); }

absl::StatusOr<Conformance> Conformance::Open(const ConformSettings&, const ServiceOptions&,
                                              const Services&) {
  return NativeOnly("--conform");
}

absl::StatusOr<v1::CompareResponse> Conformance::Compare(const Project&, const Optimized&,
                                                         const CallContext&) const {
  return NativeOnly("--conform");
}

}  // namespace cli
}  // namespace certiblock
