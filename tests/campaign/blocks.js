// Plain edits to a parsed project.json, with no regard for safety.

export const isBlock = (block) => Boolean(block) && !Array.isArray(block);

/** Every block in long form, as {target, index, id, block}; `index` is the target's. */
export const allBlocks = (project) =>
  project.targets.flatMap((target, index) =>
    Object.entries(target.blocks)
      .filter(([, block]) => isBlock(block))
      .map(([id, block]) => ({ target, index, id, block })),
  );

/** Every place that leads to a block, as {holder, key, parent, stack}: `holder[key]` is its id. */
export function links(target) {
  const found = [];
  for (const [parent, block] of Object.entries(target.blocks)) {
    if (!isBlock(block)) continue;
    if (block.next) found.push({ holder: block, key: "next", parent, stack: true });
    for (const [name, input] of Object.entries(block.inputs ?? {})) {
      if (typeof input[1] !== "string") continue;
      found.push({ holder: input, key: 1, parent, stack: name.startsWith("SUBSTACK") });
    }
  }
  return found;
}

const linkTo = (target, id) => links(target).find(({ holder, key }) => holder[key] === id);

/** The ids of a stack, from `id` down. */
export function stackFrom(target, id) {
  const ids = new Set();
  for (let at = id; isBlock(target.blocks[at]) && !ids.has(at); at = target.blocks[at].next) {
    ids.add(at);
  }
  return [...ids];
}

/** The ids of a block and all that it holds; `withRest` adds the blocks below it. */
export function subtree(target, id, withRest = false) {
  const ids = new Set([id]);
  for (const at of ids) {
    const block = target.blocks[at];
    const held = Object.values(block?.inputs ?? {}).flat();
    if (at !== id || withRest) held.push(block?.next);
    for (const part of held) if (typeof part === "string" && target.blocks[part]) ids.add(part);
  }
  return [...ids];
}

export function removeScript(target, id) {
  for (const part of subtree(target, id, true)) delete target.blocks[part];
}

/** Closes the gap with the next block, or with `replacement`. */
export function removeStatement(target, id, replacement = target.blocks[id].next ?? null) {
  const link = linkTo(target, id);
  for (const part of subtree(target, id)) delete target.blocks[part];
  if (!link) return;
  link.holder[link.key] = replacement;
  if (target.blocks[replacement]?.parent) target.blocks[replacement].parent = link.parent;
}

/** Puts a new statement above `below`. Returns false where nothing leads to that block. */
export function insertStatement(target, id, block, below) {
  const link = linkTo(target, below);
  if (!link?.stack) return false;
  const links = { next: below, parent: link.parent, shadow: false, topLevel: false };
  target.blocks[id] = { inputs: {}, fields: {}, ...block, ...links };
  link.holder[link.key] = id;
  target.blocks[below].parent = id;
  return true;
}

/** The ids of the blocks that stand in a stack below another block. */
export const statementIds = (target) =>
  links(target)
    .filter(({ holder, key, stack }) => stack && isBlock(target.blocks[holder[key]]))
    .map(({ holder, key }) => holder[key]);
