// The flaws of real files, which the two VMs put up with or repair in different ways.

import { allBlocks, links, statementIds } from "../blocks.js";

/** Every [name, id] of a variable, list or message, as {parts, at}: the name is `parts[at]`. */
function references(project) {
  return allBlocks(project).flatMap(({ block }) => [
    ...Object.values(block.fields ?? {})
      .filter((parts) => parts[1])
      .map((parts) => ({ parts, at: 0 })),
    ...Object.values(block.inputs ?? {})
      .flat()
      .filter((parts) => parts?.[0] >= 11)
      .map((parts) => ({ parts, at: 1 })),
  ]);
}

/** Each takes the project, the random stream and one of the targets. */
const FLAWS = {
  danglingId(project, random) {
    const { parts, at } = random.pick(references(project));
    parts[at + 1] = random.pick(["lost", "lost", "", "a", null]);
  },
  staleName(project, random) {
    const [{ parts, at }, other] = random.shuffled(references(project));
    parts[at] = other && random.chance(0.7) ? other.parts[other.at] : "old name";
  },
  otherId(project, random) {
    const [{ parts, at }, other] = random.shuffled(references(project));
    if (other) parts[at + 1] = other.parts[other.at + 1];
  },
  lostEntry(_, random, target) {
    const table = target[random.pick(["variables", "lists", "broadcasts"])];
    delete table[random.pick(Object.keys(table))];
  },
  twinEntry(project, random, target) {
    const kind = random.pick(["variables", "lists", "broadcasts"]);
    const [id, entry] = random.pick(Object.entries(project.targets[0][kind])) ?? [];
    if (id) target[kind][random.pick([id, `${id}-twin`])] = structuredClone(entry);
  },
  missingLink(_, random, target) {
    const link = random.pick(links(target));
    if (!link) return;
    if (random.chance(0.5)) delete target.blocks[link.holder[link.key]];
    else link.holder[link.key] = random.pick(["lost", "a", null]);
  },
  // Only a stack's last block is shared, which cannot make a cycle.
  sharedBlock(_, random, target) {
    const last = statementIds(target).filter((id) => {
      const { next, inputs, opcode } = target.blocks[id];
      return (
        !next && !inputs?.SUBSTACK && !inputs?.SUBSTACK2 && !/call|clone|wait|glide/.test(opcode)
      );
    });
    const link = random.pick(links(target).filter(({ stack }) => stack));
    if (last.length > 0) link.holder[link.key] = random.pick(last);
  },
  twinMedia(_, random, target) {
    const [first, second] = random.shuffled(random.pick([target.costumes, target.sounds]));
    if (!second) return;
    second.name = first.name;
    if (second.rate) second.sampleCount++;
    else second.rotationCenterX += 0.5;
  },
  twinSprite(project) {
    project.targets.at(-1).name = project.targets[1].name;
  },
  lostKey(project, random) {
    const { block } = random.pick(allBlocks(project));
    const holder = random.pick([block, block.inputs ?? block, block.fields ?? block]);
    const key = random.pick(Object.keys(holder));
    if (key !== "opcode" && key !== "mutation") delete holder[key];
  },
  wrongFlag(project, random) {
    const { block } = random.pick(allBlocks(project));
    const key = random.pick(["shadow", "topLevel", "parent"]);
    block[key] = key === "parent" ? null : !block[key];
  },
  oddMonitor(project, random) {
    const monitor = random.pick(project.monitors);
    random.pick([
      () => project.monitors.push({ ...monitor, visible: !monitor.visible, x: 77 }),
      () => (monitor.id = "lost"),
      () => (monitor.spriteName = random.pick([null, "Cat", "Nobody"])),
      () =>
        (monitor.params = Object.fromEntries(Object.keys(monitor.params).map((key) => [key, "b"]))),
    ])();
  },
  wornOutOfRange(_, __, target) {
    target.currentCostume = target.costumes.length + 1;
  },
};

export function damage(project, random) {
  random.times(1, 3, () => {
    const usable = references(project).length > 0;
    if (usable) random.pick(Object.values(FLAWS))(project, random, random.pick(project.targets));
  });
}
