#include <nlohmann/json.hpp>

#include "checker/check.h"
#include "checker/concat.h"
#include "cli/commands.h"

namespace certiblock::cli {
namespace {

Json StatementsJson(const std::vector<ObligationInfo>& statements) {
  Json list = Json::array();
  for (const ObligationInfo& item : statements) {
    list.push_back({{"name", item.name}, {"statement", item.statement}});
  }
  return list;
}

class FamiliesCommand : public Command {
 public:
  void Declare(Flags& flags) override {
    flags.Switch("--obligations", obligations_, "Also list what is proved and what is assumed");
  }

  absl::StatusOr<Exit> Run(const Output& output) override {
    Json families = Json::array();
    for (const FamilyInfo& family : Families()) {
      families.push_back({{"name", family.name},
                          {"lens", LensName(family.lens)},
                          {"summary", family.summary},
                          {"obligations", StatementsJson(family.obligations)}});
      output.Line(Concat(family.name, " (lens ", LensName(family.lens), ")"));
      output.Line(Concat("  ", family.summary));
      if (obligations_) PrintStatements(family.obligations, output);
    }
    if (obligations_) {
      output.Line("Assumed by every receipt:");
      PrintStatements(Assumptions(), output);
    }
    output.Result({{"checker_version", kCheckerVersion},
                   {"families", families},
                   {"assumptions", StatementsJson(Assumptions())}});
    return Exit::kDone;
  }

 private:
  static void PrintStatements(const std::vector<ObligationInfo>& statements, const Output& output) {
    for (const ObligationInfo& item : statements) {
      output.Line(Concat("  - ", item.name, ": ", item.statement));
    }
  }

  bool obligations_ = false;
};

}  // namespace

std::unique_ptr<Command> MakeFamiliesCommand() { return std::make_unique<FamiliesCommand>(); }

}  // namespace certiblock::cli
