// A remover that applies the textbook dead-store rule, with the VM as the judge of each removal.

import { VM_VERSIONS } from "../../../oracle/worker/index.js";
import { allBlocks, removeStatement, stackFrom, statementIds, subtree } from "../blocks.js";
import { removal, storeOf } from "../stores.js";

const LARGEST_REAL_PROJECT = 1_000_000;
const PLAYED_PER_REAL_PROJECT = 3;
const REAL_TICKS = 120;

/** The writes that a later one in the same stack replaces before any block reads them. */
function* textbookDeadStores(project) {
  const statements = project.targets.map((target) => new Set(statementIds(target)));
  for (const { target, index, id, block } of allBlocks(project)) {
    const store = statements[index].has(id) && storeOf(block);
    for (const later of store ? stackFrom(target, block.next) : []) {
      if (subtree(target, later).some((part) => store.isReadBy(target.blocks[part]))) break;
      if (storeOf(target.blocks[later])?.key !== store.key) continue;
      yield { index, id, family: store.family };
      break;
    }
  }
}

async function ablate(campaign, subject) {
  const { project, program, random, real } = subject;
  const source = real ? "real" : "generated";
  const firings = random.shuffled([...textbookDeadStores(project)]);
  campaign.count("removals", source, "fired", firings.length);
  campaign.count("removals", source, "projects", Math.sign(firings.length));
  for (const { index, id, family } of real ? firings.slice(0, PLAYED_PER_REAL_PROJECT) : firings) {
    const changed = JSON.parse(program.json);
    removeStatement(changed.targets[index], id);
    const after = { ...program, json: JSON.stringify(changed) };
    const claim = { after, ...removal(family, index, id) };
    const [{ refused }] = await campaign.driver.check(program, [claim]);
    const rewrite = { before: program, ...claim };
    const ticks = real ? REAL_TICKS : undefined;
    campaign.count("removals", source, "played");
    if (!refused) {
      await campaign.confirm(subject, rewrite, ["accepted removals", source], { ticks });
      continue;
    }
    const { outcome } = await campaign.referee.judge(rewrite, { ticks, vms: [VM_VERSIONS[0]] });
    campaign.count("rejected removals", source, outcome);
    if (outcome === "mismatch")
      campaign.count("changes, by the obligation that rejects", refused, source);
  }
}

export async function ablation(campaign, count) {
  for await (const subject of campaign.generated((index) => index < count)) {
    await ablate(campaign, subject);
  }
  for await (const subject of campaign.real(LARGEST_REAL_PROJECT)) await ablate(campaign, subject);
}
