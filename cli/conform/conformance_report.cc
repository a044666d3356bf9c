#include "cli/conform/conformance_report.h"

#include <nlohmann/json.hpp>
#include <string>
#include <vector>

#include "checker/concat.h"

namespace certiblock::cli {
namespace {

constexpr int kUnrunScriptsShown = 5;

std::string Counted(uint64_t count, const char* noun) {
  return Concat(WithCommas(count), " ", noun, count == 1 ? "" : "s");
}

void PrintMismatch(const v1::Mismatch& mismatch, const Output& output) {
  output.Line(Concat("  Frame:    ", mismatch.frame(), " of run ", mismatch.run() + 1, " (seed ",
                     mismatch.seed(),
                     mismatch.run() == 0 ? ", green flag only)" : ", with input)"));
  if (!mismatch.sprite().empty()) output.Line(Concat("  Sprite:   ", mismatch.sprite()));
  output.Line(Concat("  Property: ", mismatch.property()));
  output.Line(Concat("  Before:   ", mismatch.before()));
  output.Line(Concat("  After:    ", mismatch.after()));
}

void PrintCoverage(const v1::Coverage& coverage, const Output& output) {
  if (coverage.scripts() == 0) return;
  output.Line(Concat(WithCommas(coverage.scripts_run()), " of ",
                     Counted(coverage.scripts(), "script"), " ran (",
                     uint64_t{100} * coverage.scripts_run() / coverage.scripts(), "%)."));
  if (coverage.edited_scripts() == 0) return;
  const uint32_t unrun = coverage.edited_scripts() - coverage.edited_scripts_run();
  output.Line(Concat(WithCommas(coverage.edited_scripts_run()), " of ",
                     Counted(coverage.edited_scripts(), "edited or removed script"), " ran",
                     unrun == 0 ? "." : ". Not run:"));
  const int shown = std::min(coverage.edited_not_run_size(), kUnrunScriptsShown);
  for (int index = 0; index < shown; ++index) {
    const v1::ScriptName& script = coverage.edited_not_run(index);
    output.Line(Concat("  ", script.sprite(), ": ", script.hat()));
  }
  if (unrun > static_cast<uint32_t>(shown)) {
    output.Line(Concat("  and ", WithCommas(unrun - shown), " more"));
  }
}

}  // namespace

const char* OutcomeName(const v1::CompareResponse& result) {
  const v1::ConformanceOutcome outcome = result.report().outcome();
  if (outcome == v1::CONFORMANCE_OUTCOME_AGREES) return "agrees";
  return outcome == v1::CONFORMANCE_OUTCOME_MISMATCH ? "mismatch" : "not_adjudicable";
}

Json ConformanceJson(const v1::CompareResponse& result) {
  const v1::ConformanceReport& report = result.report();
  const v1::Mismatch& first = result.mismatch();
  const v1::Coverage& coverage = result.coverage();
  Json mismatch;
  if (result.has_mismatch()) {
    mismatch = {{"run", first.run()},           {"seed", first.seed()},
                {"frame", first.frame()},       {"sprite", first.sprite()},
                {"property", first.property()}, {"before", first.before()},
                {"after", first.after()}};
  }
  Json unrun = Json::array();
  for (const v1::ScriptName& script : coverage.edited_not_run()) {
    unrun.push_back({{"sprite", script.sprite()}, {"hat", script.hat()}});
  }
  Json problems = Json::array();
  for (const v1::EditorProblem& problem : result.editor_problems()) {
    problems.push_back(
        {{"check", problem.check()}, {"sprite", problem.sprite()}, {"detail", problem.detail()}});
  }
  return {{"outcome", OutcomeName(result)},
          {"detail", report.detail()},
          {"mismatch", std::move(mismatch)},
          {"lens", report.lens()},
          {"vm", report.vm()},
          {"ticks", report.ticks()},
          {"seeds", std::vector<uint64_t>(report.seeds().begin(), report.seeds().end())},
          {"coverage",
           {{"scripts", coverage.scripts()},
            {"scripts_run", coverage.scripts_run()},
            {"edited_scripts", coverage.edited_scripts()},
            {"edited_scripts_run", coverage.edited_scripts_run()},
            {"edited_not_run", std::move(unrun)}}},
          {"missing_assets", result.missing_assets()},
          {"editor_problems", std::move(problems)}};
}

void PrintConformance(const v1::CompareResponse& result, const Output& output) {
  const v1::ConformanceReport& report = result.report();
  const std::string conditions = Concat(" on ", report.vm(), " under the ", report.lens(), " lens");
  if (report.outcome() == v1::CONFORMANCE_OUTCOME_AGREES) {
    output.Line(Concat("The projects agree", conditions, ", in ",
                       Counted(report.seeds_size(), "run"), " of ",
                       Counted(report.ticks(), "frame"), "."));
    PrintCoverage(result.coverage(), output);
  } else if (report.outcome() == v1::CONFORMANCE_OUTCOME_MISMATCH) {
    output.Line(Concat("The projects differ", conditions, "."));
    PrintMismatch(result.mismatch(), output);
  } else {
    output.Line(Concat("Not adjudicable on ", report.vm(), ": ", report.detail()));
  }
  for (const v1::EditorProblem& problem : result.editor_problems()) {
    output.Line(Concat("Editor check (", problem.check(), problem.sprite().empty() ? "" : ", ",
                       problem.sprite(), "): ", problem.detail()));
  }
  if (result.missing_assets() > 0) {
    output.Line(Concat("Sizes and lengths were guessed for ",
                       Counted(result.missing_assets(), "missing file"), "; see --assets."));
  }
}

}  // namespace certiblock::cli
