// Both targets take a project.json, a NUL, and a second JSON text: a rewrite, or a certificate.
#include <utility>

#include "checker/concat.h"
#include "checker/json/reader.h"
#include "optimizer/json_writer.h"
#include "optimizer/optimize.h"
#include "optimizer/recorder.h"
#include "tests/fuzz/targets.h"

namespace certiblock::fuzz {
namespace {

const std::vector<Asset>& TrapAssets() {
  static const samples::Sample kFiles = [] {
    samples::Sample files;
    files.AddFiles(kTestsFolder / "traps/assets");
    return files;
  }();
  return kFiles.assets;
}

std::pair<std::string_view, std::string_view> Halves(std::string_view input) {
  const size_t gap = std::min(input.find('\0'), input.size());
  return {input.substr(0, gap), input.substr(std::min(gap + 1, input.size()))};
}

std::string Joined(std::string first, std::string_view second) {
  return std::move(first.append(1, '\0').append(second));
}

std::string Compact(const std::filesystem::path& path) {
  const std::string text = samples::ReadText(path);
  Arena arena;
  const absl::StatusOr<Json> root = ReadJson(text, arena);
  return root.ok() ? WriteJson(*root) : text;
}

std::vector<std::string> ProjectSeeds() {
  std::vector<std::string> seeds = {
      Compact(kTestsFolder / "../examples/star-catcher/project.json")};
  for (const auto& trap : samples::SortedFolder(kTestsFolder / "traps/cases")) {
    seeds.push_back(Joined(Compact(trap / "before.json"), Compact(trap / "after.json")));
  }
  return seeds;
}

bool RunProject(std::string_view input) {
  const auto [before_json, after_json] = Halves(input);
  const ProgramView before = {before_json, TrapAssets()};
  const ProgramView after = {after_json, TrapAssets()};
  if (!Loadable(before_json).ok()) {
    Require(!Check(before, before, samples::Certify(before, before, {})).accepted(),
            "an unreadable project is rejected");
    return false;
  }
  const Lens lens = input.size() % 4 == 0 ? Lens::kDebug : Lens::kPlayer;
  const auto result = Optimize(before, {.lens = lens, .report_kept = true}, StrictGate);
  Require(result.ok(), "a readable project can be optimized");
  const ProgramView optimized = {result->json, result->assets};
  for (const ProgramView& rewrite : {optimized, after}) {
    const Verdict verdict = samples::Judge(before, rewrite, "", lens);
    Require(!verdict.accepted() || Loadable(rewrite.json).ok(), "what is accepted is readable");
  }
  return true;
}

std::string Quoted(std::string_view text) { return WriteJson(Json::String(text)); }

// Each edit is [family, kind, target, id, values...]. Neighbours of one family form a step.
std::string EditList(const std::vector<Step>& steps) {
  std::string list;
  for (const Step& step : steps) {
    for (const Edit& edit : step.edits) {
      list += Concat(list.empty() ? "" : ",", "[", Quoted(step.family), ",", Quoted(edit.kind), ",",
                     edit.target, ",", Quoted(edit.id));
      for (const std::string& value : edit.values) list += "," + Quoted(value);
      list += "]";
    }
  }
  return Concat(R"({"edits":[)", list, "]}");
}

std::vector<Step> ReadEditList(std::string_view text) {
  Arena arena;
  std::vector<Step> steps;
  for (const Json& row : ReadJson(text, arena).value_or(Json())["edits"].items()) {
    const std::string family(row.At(0).text());
    if (steps.empty() || steps.back().family != family) steps.push_back({family});
    const double target = row.At(2).number();
    Edit edit = {std::string(row.At(1).text()),
                 std::abs(target) < 2e9 ? static_cast<int32_t>(target) : INT32_MIN,
                 std::string(row.At(3).text())};
    for (size_t i = 4; i < row.items().size(); ++i) edit.values.emplace_back(row.At(i).text());
    steps.back().edits.push_back(std::move(edit));
  }
  return steps;
}

std::vector<std::string> CertificateSeeds() {
  std::vector<std::string> seeds;
  for (const std::string& pair : ProjectSeeds()) {
    const auto [before_json, after_json] = Halves(pair);
    const ProgramView before = {before_json, TrapAssets()};
    const auto claimed = Explain(before, {after_json, TrapAssets()}, Lens::kPlayer);
    const auto found = Optimize(before, {}, LocalGate());
    if (!claimed.ok() || !found.ok()) continue;
    std::vector<Step> steps = claimed->certificate.steps;
    std::erase_if(steps, [](const Step& step) { return step.side == Side::kAfter; });
    steps.insert(steps.end(), found->certificate.steps.begin(), found->certificate.steps.end());
    seeds.push_back(Joined(std::string(before_json), EditList(steps)));
  }
  return seeds;
}

// Carries on past a refused edit, so that the rest of a certificate is reached too.
bool RunCertificate(std::string_view input) {
  const auto [json, list] = Halves(input);
  const ProgramView before = {json, TrapAssets()};
  const std::vector<Step> steps = ReadEditList(list);
  absl::StatusOr<Program> program = Program::Load(before);
  if (!program.ok() || steps.empty()) return false;

  const bool loads = program->Loads().ok();
  Recorder recorder(*program);
  bool all_hold = true;
  for (const Step& step : steps) {
    const Family* family = FindFamily(step.family);
    all_hold &= family != nullptr;
    if (family == nullptr) continue;
    recorder.BeginStep(*family);
    for (Edit edit : step.edits) all_hold &= !recorder.Try(edit).has_value();
  }
  const std::string rebuilt = WriteJson(program->root);
  std::vector<Asset> assets = TrapAssets();
  std::erase_if(assets, [&](const Asset& asset) { return !program->assets.contains(asset.name); });
  const ProgramView after = {rebuilt, assets};

  const Verdict held = Check(before, after, samples::Certify(before, after, recorder.steps()));
  if (!loads) {
    Require(!held.accepted(), "no edits mend a project that does not load");
    return false;
  }
  Require(held.accepted(),
          "edits that hold give a program that is accepted: " + samples::Why(held));
  Require(Check(before, after, samples::Certify(before, after, steps)).accepted() == all_hold,
          "a certificate is accepted exactly when all its edits hold");
  for (Step& step : recorder.steps()) step.side = Side::kAfter;
  const Verdict reverse = Check(after, before, samples::Certify(after, before, recorder.steps()));
  Require(reverse.accepted(), "the same edits certify the reverse: " + samples::Why(reverse));
  return true;
}

}  // namespace

FuzzTarget ProjectTarget() { return {"project", ProjectSeeds, RunProject}; }
FuzzTarget CertificateTarget() { return {"certificate", CertificateSeeds, RunCertificate}; }

}  // namespace certiblock::fuzz
