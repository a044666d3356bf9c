// Blocks that never run matter only through what loading them does, which RequireRemovable covers.
// An empty hat runs, but only a block that waits for it can tell.
#include "checker/families/edits.h"

namespace certiblock::edits {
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

}  // namespace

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
    CB_REQUIRE(!head.damaged, kIntact, "this hat is not as the editor would save it");
    CB_TRY(RequireNotAwaited(rewriter, target, head));
  }
  const std::vector<int> blocks = rewriter.Subtree(site, true);
  CB_TRY(rewriter.RequireRemovable(site.target, blocks));
  rewriter.EraseBlocks(site.target, blocks);
  return std::nullopt;
}

Outcome RemoveAfterEnd(Rewriter& rewriter, const Edit& edit) {
  Site site;
  CB_TRY(rewriter.Locate(edit, site));
  Block& last = rewriter.program().targets[site.target].blocks[site.block];
  CB_REQUIRE(last.next != kNoBlock, kLocator, "nothing follows this block");
  CB_REQUIRE(!last.damaged, kIntact, "this block is not as the editor would save it");
  CB_REQUIRE(EndsStack(last), kAfterEnd, "the blocks below it can run");
  // As a value, it is run for its effect and the block that holds it carries on.
  CB_REQUIRE(last.holder == kNoBlock || last.in_stack, kIntact, "this block is in a value's place");
  const std::vector<int> blocks = rewriter.Subtree({site.target, last.next}, true);
  CB_TRY(rewriter.RequireRemovable(site.target, blocks));
  rewriter.EraseBlocks(site.target, blocks);
  last.next = kNoBlock;
  *last.node->Find("next") = Json::Null();
  return std::nullopt;
}

}  // namespace certiblock::edits
