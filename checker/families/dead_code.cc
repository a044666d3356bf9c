// Blocks that never run matter only through what loading them does, which RequireRemovable covers.
//
// An empty hat does run. Its thread is in the VM's list for one sweep, and three things can tell:
// a block that waits for it; video sensing, which starts afresh when an idle project wakes; and the
// sweep itself, which drops stopped threads only if some thread ends. A stopped thread that stays
// listed is still waited for, restarts in its old place, and can make its key do nothing.
#include "checker/rewriter.h"

namespace certiblock::families {
namespace {

Outcome RequireNotAwaited(Rewriter& rewriter, const Target& target, const Block& hat) {
  const Usage& usage = rewriter.usage();
  if (hat.op->role == Role::kPlayerHat) return std::nullopt;
  Witness waiter = usage.foreign;
  if (hat.op->role == Role::kBackdropHat && !waiter) waiter = usage.backdrop_awaited;
  if (hat.op->role == Role::kReceiverHat && !waiter) {
    waiter = usage.any_awaited;
    for (const std::string& key : MessagesOf(rewriter.program(), target, hat).keys) {
      if (const auto found = usage.awaited.find(key); found != usage.awaited.end()) {
        waiter = found->second;
      }
    }
  }
  CB_FORBID(waiter, kNotAwaited, "this block can wait for the empty script, which takes time");
  return std::nullopt;
}

Outcome RequireThreadUnseen(Rewriter& rewriter) {
  const Usage& usage = rewriter.usage();
  CB_FORBID(usage.foreign, kThreadUnseen,
            "this block is not part of Scratch and could notice the empty script start");
  CB_FORBID(rewriter.liveness().StopsRestartable(), kThreadUnseen,
            "the scripts that this block stops are cleared away sooner when the empty script ends");
  CB_REQUIRE(!usage.extensions.contains(kExtensionThatWatchesThreads), kThreadUnseen,
             "video sensing forgets what it saw when the empty script starts");
  return std::nullopt;
}

Outcome RemoveScript(Rewriter& rewriter, const Edit& edit) {
  Site site;
  CB_TRY(rewriter.Locate(edit, site));
  const Target& target = rewriter.program().targets[site.target];
  const Block& head = target.blocks[site.block];
  CB_REQUIRE(head.holder == kNoBlock, kUnshared, "this block leads to it",
             Site{site.target, head.holder});
  if (rewriter.liveness().CanRun(site) && head.op->shape != Shape::kProcedure) {
    const bool empty_hat =
        head.op->shape == Shape::kHat && head.op->role != Role::kEdgeHat && head.next == kNoBlock;
    CB_REQUIRE(empty_hat, kNeverRuns, "this script can run");
    CB_TRY(RequireNotAwaited(rewriter, target, head));
    CB_TRY(RequireThreadUnseen(rewriter));
  }
  const std::vector<int> blocks = rewriter.Subtree(site, true);
  CB_TRY(rewriter.RequireRemovable(site.target, blocks));
  rewriter.EraseBlocks(site.target, blocks);
  return std::nullopt;
}

}  // namespace

Family DeadCode() {
  using enum Obligation;
  return {
      .name = "dead_code",
      .lens = Lens::kPlayer,
      .summary =
          "Removes loose blocks, empty hats, and scripts and custom blocks that nothing starts.",
      .kinds = {{"script", Scope::kTarget, RemoveScript}},
      .obligations = Joined({kUnshared, kUncalled, kNeverRuns, kNotAwaited, kThreadUnseen},
                            kRemovalObligations)};
}

}  // namespace certiblock::families
