#include "checker/check.h"

#include <algorithm>
#include <exception>
#include <utility>

#include "checker/analysis/id_forms.h"
#include "checker/concat.h"
#include "checker/families/registry.h"
#include "checker/json/reader.h"
#include "checker/limits.h"
#include "checker/model/program.h"
#include "checker/model/schema.h"
#include "checker/rewriter.h"
#include "checker/text.h"

namespace certiblock {
namespace {

constexpr size_t kEditsBetweenPolls = 64;

Rejection Reject(Obligation obligation, std::string_view reason) {
  return {.obligation = std::string(Describe(obligation).name), .reason = Printable(reason)};
}

std::optional<Rejection> RunStep(Rewriter& rewriter, const Step& step, Lens lens,
                                 const Cancelled& cancelled) {
  const Family* family = FindFamily(step.family);
  if (family == nullptr) {
    return Reject(Obligation::kKnownFamily, Concat("there is no family \"", step.family, "\""));
  }
  if (lens < family->lens) {
    return Reject(Obligation::kLens,
                  Concat(family->name, " changes what an author sees, so it needs the ",
                         LensName(family->lens), " lens"));
  }
  rewriter.BeginStep();
  for (size_t i = 0; i < step.edits.size(); ++i) {
    // An edit that reads files can take as long as thousands of others.
    const bool due = i % kEditsBetweenPolls == 0 || !rewriter.files_read().empty();
    if (due && cancelled && cancelled()) {
      return Reject(Obligation::kLimits, "the check was cancelled");
    }
    const Outcome refusal = lens < family->LensOf(step.edits[i].kind)
                                ? Refusal{Obligation::kLens,
                                          "this can change what an author sees or does next in the "
                                          "editor, so it needs the player lens"}
                                : rewriter.Apply(*family, step.edits[i]);
    if (refusal) {
      Rejection rejection = ToRejection(rewriter.program(), step.edits[i], *refusal);
      rejection.edit = static_cast<int>(i);
      if (step.side == Side::kAfter) rejection.reason.insert(0, "in the new project, ");
      return rejection;
    }
  }
  return std::nullopt;
}

Rejection RejectDifference(const Program& rebuilt, const std::string& path) {
  Rejection rejection = Reject(
      Obligation::kSingleDelta,
      Concat("the new project also differs at ", path, ", which no certified edit accounts for"));
  for (size_t i = 0; i < rebuilt.targets.size(); ++i) {
    if (!path.starts_with(Concat("/targets/", i, "/"))) continue;
    const Target& target = rebuilt.targets[i];
    rejection.sprite = Printable(target.name);
    const std::string blocks = Concat("/targets/", i, "/blocks/");
    if (!path.starts_with(blocks)) break;
    // An id may hold slashes of its own.
    std::string_view id = std::string_view(path).substr(blocks.size());
    while (!target.block_index.contains(id) && id.rfind('/') < id.size())
      id = id.substr(0, id.rfind('/'));
    if (target.block_index.contains(id)) rejection.block = Printable(id);
  }
  return rejection;
}

std::optional<Rejection> RequireSame(const Program& rebuilt, const Json& root,
                                     std::span<const Asset> assets) {
  if (const std::optional<std::string> path = FirstDifference(rebuilt.root, root)) {
    return RejectDifference(rebuilt, *path);
  }
  auto expected = rebuilt.assets;
  for (const Asset& asset : assets) {
    const auto found = expected.find(asset.name);
    if (found == expected.end() || found->second->sha256 != asset.sha256 ||
        found->second->size != asset.size) {
      return Reject(Obligation::kSingleDelta,
                    Concat("the file ", asset.name, " is new or changed"));
    }
    expected.erase(found);
  }
  if (expected.empty()) return std::nullopt;
  std::string_view lost = expected.begin()->first;
  for (const auto& [name, asset] : expected) lost = std::min(lost, name);
  return Reject(Obligation::kSingleDelta, Concat("the file ", lost, " is missing"));
}

// With no step on its side, the second program is only read.
std::optional<Rejection> RequireRebuilt(Program& rebuilt, const ProgramView& after) {
  // Only the JSON is compared, so the rest makes room.
  for (Target& target : rebuilt.targets) {
    target.blocks = std::vector<Block>();
    target.inputs = std::vector<Input>();
    target.references = std::vector<Reference>();
  }
  Arena arena(ArenaBytesFor(after.json));
  const absl::StatusOr<Json> claimed = ReadJsonInPlace(after.json, arena);
  const absl::Status status = claimed.ok() ? CheckSchema(*claimed) : claimed.status();
  if (!status.ok()) return Reject(Obligation::kReadable, Concat("after: ", status.message()));
  return RequireSame(rebuilt, *claimed, after.assets);
}

std::optional<Rejection> RequireLoads(const absl::StatusOr<Program>& program,
                                      std::string_view side) {
  const absl::Status loads = program.ok() ? program->Loads() : program.status();
  if (loads.ok()) return std::nullopt;
  return Reject(Obligation::kReadable, Concat(side, ": ", loads.message()));
}

// A step may take away what troubles the VM or the editor, so its reverse must not bring that in.
std::optional<Rejection> RequireNoNewTrouble(const Program& first, const Program& second) {
  for (size_t t = 0; t < std::min(first.targets.size(), second.targets.size()); ++t) {
    const Target& was = first.targets[t];
    const Target& now = second.targets[t];
    const auto refuse = [&](Obligation obligation, std::string_view what) {
      return Reject(obligation, Concat("in the new project, ", Printable(now.name), " has ", what));
    };
    if (now.depth > std::max(was.depth, kMaxGrownDepth)) {
      return refuse(Obligation::kLimits,
                    Concat("a script that has grown to over ", kMaxGrownDepth,
                           " blocks from top to bottom, which can crash Scratch"));
    }
    for (const char* table : {"blocks", "comments"}) {
      for (const auto& [id, value] : (*now.node)[table].members()) {
        if (ConfusesEditor(id) && !was.block_index.contains(id) &&
            !was.comment_index.contains(id)) {
          return refuse(Obligation::kFreshId, "a new id that confuses the editor");
        }
      }
    }
  }
  return std::nullopt;
}

// Without a second program, no step is on its side.
std::optional<Rejection> RunSteps(Program& first, Program* second,
                                  std::span<const Asset> second_files,
                                  const Certificate& certificate, Lens lens,
                                  const Cancelled& cancelled) {
  Rewriter before(first);
  Rewriter after(second != nullptr ? *second : first);
  for (const Asset& file : second_files) {
    // Content is sent only once.
    const auto own = file.content ? first.assets.end() : first.assets.find(file.name);
    const bool shared = own != first.assets.end() && own->second->sha256 == file.sha256;
    before.Offer(shared ? *own->second : file);
  }
  if (second != nullptr) {
    for (const auto& [name, file] : first.assets) after.Offer(*file);
  }
  for (size_t i = 0; i < certificate.steps.size(); ++i) {
    const Step& step = certificate.steps[i];
    if (std::optional<Rejection> rejection =
            RunStep(step.side == Side::kAfter ? after : before, step, lens, cancelled)) {
      rejection->step = static_cast<int>(i);
      return rejection;
    }
  }
  return std::nullopt;
}

std::optional<Rejection> Decide(const ProgramView& before, const ProgramView& after,
                                const Certificate& certificate, const Cancelled& cancelled) {
  const std::optional<Lens> lens = ParseLens(certificate.lens);
  if (!lens)
    return Reject(Obligation::kLens, Concat("there is no lens \"", certificate.lens, "\""));
  if (certificate.steps.size() > kMaxSteps) {
    return Reject(Obligation::kLimits, Concat("the certificate has over ", kMaxSteps, " steps"));
  }
  absl::StatusOr<Program> first = Program::LoadInPlace(before);
  if (auto rejection = RequireLoads(first, "before")) return rejection;
  if (std::ranges::count(certificate.steps, Side::kAfter, &Step::side) == 0) {
    if (auto rejection = RunSteps(*first, nullptr, after.assets, certificate, *lens, cancelled)) {
      return rejection;
    }
    return RequireRebuilt(*first, after);
  }

  const std::vector<Asset> files = WithContentOf(*first, after.assets);
  absl::StatusOr<Program> second = Program::LoadInPlace({after.json, files});
  if (auto rejection = RequireLoads(second, "after")) return rejection;
  if (auto rejection = RequireNoNewTrouble(*first, *second)) return rejection;
  if (auto rejection = RunSteps(*first, &*second, files, certificate, *lens, cancelled)) {
    return rejection;
  }
  std::vector<Asset> left;
  for (const auto& [name, file] : second->assets) left.push_back(*file);
  std::ranges::sort(left, {}, &Asset::name);
  return RequireSame(*first, second->root, left);
}

std::vector<StepResult> StepResults(const Certificate& certificate,
                                    const std::optional<Rejection>& rejection) {
  const std::string_view delta = Describe(Obligation::kSingleDelta).name;
  size_t held = certificate.steps.size();
  if (rejection && rejection->obligation != delta) held = std::max(rejection->step, 0);
  const size_t decided = rejection && rejection->step >= 0 ? held + 1 : held;

  std::vector<StepResult> results;
  for (size_t i = 0; i < decided; ++i) {
    const Step& step = certificate.steps[i];
    results.push_back(
        {.family = Printable(step.family), .edits = step.edits.size(), .side = step.side});
    const Family* known = FindFamily(step.family);
    results.back().adds =
        step.side == Side::kAfter && !step.edits.empty() && known != nullptr && !known->respells;
    for (const FamilyInfo& family : Families()) {
      if (family.name != step.family) continue;
      for (const ObligationInfo& obligation : family.obligations) {
        const bool failed = rejection && rejection->obligation == obligation.name &&
                            (i == held || obligation.name == delta);
        // The programs are compared once, after the last step.
        const bool proved = i < held && (!rejection || obligation.name != delta);
        if (proved || failed) results.back().obligations.push_back({obligation.name, proved});
      }
    }
  }
  return results;
}

}  // namespace

Verdict Check(const ProgramView& before, const ProgramView& after, const Certificate& certificate,
              const Cancelled& cancelled) {
  Verdict verdict;
  try {
    verdict.before_ = DigestProgram(before);
    verdict.after_ = DigestProgram(after);
    std::optional<Rejection> rejection =
        verdict.before_.program == certificate.before_digest &&
                verdict.after_.program == certificate.after_digest
            ? Decide(before, after, certificate, cancelled)
            : Reject(Obligation::kDigests, "the certificate is for other files");
    verdict.steps_ = StepResults(certificate, rejection);
    verdict.rejection_ = std::move(rejection);
  } catch (const std::exception& error) {
    verdict.rejection_ = Reject(Obligation::kLimits, Concat("the check failed: ", error.what()));
  }
  return verdict;
}

absl::Status Readable(std::string_view json) {
  Arena arena;
  const absl::StatusOr<Json> root = ReadJson(json, arena);
  return root.ok() ? CheckSchema(*root) : root.status();
}

absl::Status Loadable(std::string_view json) {
  const absl::StatusOr<Program> program = Program::Load({.json = json});
  return program.ok() ? program->Loads() : program.status();
}

}  // namespace certiblock
