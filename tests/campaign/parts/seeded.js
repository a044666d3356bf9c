// Plants writes in real projects a little above a write to the same thing. Whether one is dead
// depends on the project's own blocks in between, so the checker has something to decide.

import { allBlocks, insertStatement, links } from "../blocks.js";
import { removal, storeOf } from "../stores.js";

const LARGEST_REAL_PROJECT = 1_000_000;
const TICKS = 120;
const FURTHEST_ABOVE = 3;

/** The same kind of write, with values that would show. */
function decoyOf({ opcode, inputs, fields }) {
  const values = Object.keys(inputs ?? {}).map((name) => [name, [1, [10, "137"]]]);
  return { opcode, inputs: Object.fromEntries(values), fields: structuredClone(fields ?? {}) };
}

/** Returns {id, index, family} for each decoy. */
function plant(project, random, most) {
  const stores = random.shuffled(allBlocks(project)).flatMap((site) => {
    const store = storeOf(site.block);
    return store ? { ...site, family: store.family } : [];
  });
  const chosen = ["variable_dead_store", "visual_dead_store"].flatMap((name) =>
    stores.filter(({ family }) => family === name).slice(0, most),
  );
  return chosen.flatMap(({ target, index, id, block, family }, number) => {
    const above = new Map(
      links(target).map(({ holder, key, parent }) => [holder[key], key === "next" && parent]),
    );
    let below = id;
    random.times(0, FURTHEST_ABOVE, () => {
      if (above.has(above.get(below))) below = above.get(below);
    });
    const decoy = `planted-${number}`;
    return insertStatement(target, decoy, decoyOf(block), below)
      ? { id: decoy, index, family }
      : [];
  });
}

/** `count` is the most writes of each family to plant in one project. */
export async function seeded(campaign, count) {
  const { driver } = campaign;
  for await (const subject of campaign.real(LARGEST_REAL_PROJECT)) {
    const decoys = plant(subject.project, subject.random, count);
    if (decoys.length === 0) continue;
    const before = { ...subject.program, json: JSON.stringify(subject.project) };
    const attempts = decoys.map(({ family, index, id }) => removal(family, index, id));
    for (const [index, { refused }] of (await driver.apply(before, attempts)).entries()) {
      campaign.count("stores", decoys[index].family, "planted");
      if (refused) campaign.count("refusals", refused, decoys[index].family);
      else campaign.count("stores", decoys[index].family, "accepted");
    }

    const steps = attempts.flatMap((attempt) => attempt.steps);
    const [rewrite] = await driver.apply(before, [{ steps, lens: "player" }]);
    if (rewrite.refused) continue;
    const row = ["projects with accepted stores", "all"];
    const { ran } = await campaign.confirm(subject, rewrite, row, { ticks: TICKS, covered: true });
    if (ran) campaign.count(...row, "an edited script ran");
  }
}
