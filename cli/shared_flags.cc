#include "cli/shared_flags.h"

#include <utility>

#include "checker/check.h"

namespace certiblock::cli {

void Connection::Declare(Flags& flags) {
  Flags group = flags.Group("Services");
  group.Shared(ServiceFlags(options));
  group.Repeated("--key", "FILE", keys,
                 "Take only receipts signed by this public key, instead of the checker's own");
}

absl::StatusOr<Client> Connection::Open() const {
  const absl::StatusOr<Services> services = OpenServices(options);
  if (!services.ok()) return services.status();
  return Open(*services);
}

absl::StatusOr<Client> Connection::Open(const Services& services) const {
  absl::StatusOr<std::vector<PublicKey>> trusted = std::vector<PublicKey>();
  if (!keys.empty()) trusted = LoadPublicKeys(keys);
  if (!trusted.ok()) return trusted.status();
  return Client(services.checker, services.optimizer, *std::move(trusted));
}

void DeclareLens(Flags& flags, std::string& lens) {
  flags.Choice("--lens", {"debug", "player", "final"}, lens,
               "What must stay the same: all that the editor shows too, all that a player sees and "
               "hears, or the last frame");
}

void DeclareOptimizeSettings(Flags& flags, OptimizeSettings& settings) {
  DeclareLens(flags, settings.lens);
  flags.List("--only", "NAME,..", settings.only,
             "Use only these families, or remove only these kinds, such as variable or costume");
  flags.List("--skip", "NAME,..", settings.skip, "Leave out these families or kinds");
  flags.Repeated("--keep", "NAME", settings.keep,
                 "Spare this sprite, costume, sound, variable, list or custom block");
  flags.Switch("--fit", settings.fit,
               "Remove only as much of the author's work as Scratch's limits require");
  flags.Switch("--compact", settings.compact,
               "Make the smallest file; only Scratch and TurboWarp's player are known to read it");
  flags.Switch("--media", settings.media,
               "Also compress pictures without loss, and the archive harder. It is slow, sends "
               "pictures to the checker, and gives them new names");
}

void DeclareAssetsFolder(Flags& flags, std::string& folder) {
  flags.Text("--assets", "DIR", folder, "Where a bare project.json has its images and sounds");
}

absl::StatusOr<Project> ReadProject(const std::string& path, ProjectRole role,
                                    const std::string& assets_folder) {
  absl::StatusOr<Project> project = Project::Read(path, {role, assets_folder});
  if (!project.ok()) return AboutFile(path, project.status());
  return project;
}

absl::Status Blame(const std::string& path, const Project& project, const absl::Status& status) {
  if (!absl::IsInvalidArgument(status)) return status;
  const absl::Status usable = Loadable(project.json());
  return usable.ok() ? status : AboutFile(path, usable);
}

void PairArguments::Declare(Flags& flags) {
  flags.Argument("BEFORE", before, "The original project");
  flags.Argument("AFTER", after, "The edited project");
  DeclareAssetsFolder(flags, assets_folder);
}

absl::StatusOr<ProjectPair> PairArguments::Read() const {
  absl::StatusOr<Project> first = ReadProject(before, ProjectRole::kBefore, assets_folder);
  if (!first.ok()) return first.status();
  absl::StatusOr<Project> second = ReadProject(after, ProjectRole::kAfter, assets_folder);
  if (!second.ok()) return second.status();
  return ProjectPair{*std::move(first), *std::move(second)};
}

}  // namespace certiblock::cli
