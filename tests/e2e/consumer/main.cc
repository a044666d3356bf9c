// Uses the installed libraries: has a project optimized, and checks the result itself.
#include <iostream>

#include "checker/check.h"
#include "client/channel.h"
#include "client/client.h"
#include "wire/convert.h"

namespace {

absl::Status Shrink(const char* path, const char* checker_address, const char* optimizer_address) {
  const auto project = certiblock::Project::Read(path, {certiblock::ProjectRole::kBefore});
  if (!project.ok()) return project.status();
  const auto checker = certiblock::OpenChannel(checker_address);
  if (!checker.ok()) return checker.status();
  const auto optimizer = certiblock::OpenChannel(optimizer_address);
  if (!optimizer.ok()) return optimizer.status();

  const auto result = certiblock::Client(*checker, *optimizer).Optimize(*project);
  if (!result.ok()) return result.status();
  const certiblock::Verdict verdict = certiblock::Check(
      project->view(), result->view(), certiblock::FromProto(result->response.certificate()));
  std::cout << (verdict.accepted() ? "accepted " : "rejected ") << verdict.after().program << "\n";
  return absl::OkStatus();
}

}  // namespace

int main(int argc, char** argv) {
  const absl::Status status = argc == 4
                                  ? Shrink(argv[1], argv[2], argv[3])
                                  : absl::InvalidArgumentError("give PROJECT CHECKER OPTIMIZER");
  if (!status.ok()) std::cerr << status << "\n";
  return status.ok() ? 0 : 2;
}
