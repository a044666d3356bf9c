// The textbook's view of a store: it knows reads and writes, and nothing of frames, pens, bubbles,
// clones or fences.

// What is written: [the outright write, blocks that read it].
const LOOKS = {
  position: ["motion_gotoxy", /^motion_(xposition|yposition|movesteps|change.by|set[xy]|glide.*)$/],
  direction: ["motion_pointindirection", /^motion_(direction|turn.*|movesteps)$/],
  style: ["motion_setrotationstyle", /^$/],
  size: ["looks_setsizeto", /^looks_(size|changesizeby)$/],
  costume: ["looks_switchcostumeto", /^looks_(costumenumbername|nextcostume)$/],
  effect: ["looks_seteffectto", /^looks_changeeffectby$/],
  visibility: ["looks_show looks_hide", /^$/],
};

/** For an outright write: {key, family, isReadBy(block)}. */
export function storeOf({ opcode, fields }) {
  if (opcode === "data_setvariableto" && fields?.VARIABLE) {
    const id = fields.VARIABLE[1];
    const mentions = (block) =>
      Object.values(block.inputs ?? {}).some((input) => input[1]?.[2] === id) ||
      (block.opcode !== opcode && block.fields?.VARIABLE?.[1] === id);
    return { key: `variable ${id}`, family: "variable_dead_store", isReadBy: mentions };
  }
  const [key, [, readers] = []] =
    Object.entries(LOOKS).find(([, [writers]]) => writers.split(" ").includes(opcode)) ?? [];
  if (!key) return null;
  const isReadBy = (block) => readers.test(block.opcode);
  return { key: key + (fields?.EFFECT?.[0] ?? ""), family: "visual_dead_store", isReadBy };
}

export const removal = (family, target, id) => ({
  steps: [{ family, edits: [{ kind: "statement", target, id, values: [] }] }],
  lens: "player",
});
