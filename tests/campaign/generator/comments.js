// Comments: plain notes, and those that TurboWarp reads.

const SETTINGS = [
  { framerate: 60 },
  { runtimeOptions: { fencing: false, miscLimits: false } },
  { width: 300, height: 200 },
  { width: 200, height: 480 },
];
const NOTES = ["note", "note", "twice as fast", "{} // _twconfig_"];
const DIRECTIVES = ["tw nocompile", "tw nocompile", "why:\ntw nocompile", "tw stuck"];

const settings = (random) => `${JSON.stringify(random.pick(SETTINGS))} // _twconfig_`;

function words(random, has, isStage) {
  if (has.settings && isStage) return { text: settings(random) };
  if (!has.directives || random.chance(0.2)) return { text: random.pick(NOTES) };
  const text = isStage && random.chance(0.6) ? settings(random) : random.pick(DIRECTIVES);
  // TurboWarp saves the end of a long comment under a key of its own.
  return random.chance(0.2) ? { text: text.slice(0, 4), extraText: text.slice(4) } : { text };
}

/** Makes a target's table of comments, and links `blocks` to those that are attached. */
export function makeComments({ random, has, newId }, blocks, isStage) {
  const comments = {};
  const hosts = Object.keys(blocks).filter((id) => blocks[id].opcode);
  const tops = hosts.filter((id) => blocks[id].topLevel);
  random.times(has.settings ? 1 : 0, has.directives || has.namedComments ? 4 : 2, () => {
    const host = random.pick(random.chance(0.6) ? tops : hosts);
    const blockId = host && !blocks[host].comment && random.chance(0.65) ? host : null;
    // The newer editor names a comment after its block, which may since have gone.
    const named = has.namedComments && random.chance(0.7);
    const id = named ? `${blockId ?? random.pick([host, "q", "X"])}_comment` : newId();
    if (id in comments) return;
    if (blockId) blocks[blockId].comment = id;
    const box = { x: 10, y: 20, width: 200, height: 200, minimized: random.chance(0.3) };
    comments[id] = { blockId, ...box, ...words(random, has, isStage) };
  });
  return comments;
}
