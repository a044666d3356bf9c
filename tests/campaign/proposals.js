// Every edit that a family can express, for every place in a project, with no thought for safety.

import { isBlock } from "./blocks.js";
import { RENAMINGS } from "./renamings.js";

// Some are taken, some mean something to Scratch or to JavaScript, and most are fine.
const NEW_IDS = ["a", "b", "0", "12", "of", "x<y", "lost", "X", "q"];
const MOST_RENAMED_ALONE = 4;

const edit = (id = "", values = []) => ({ id, values });
const keysOf = (table) => Object.keys(table ?? {});
const longBlocks = (target) => Object.entries(target.blocks).filter(([, it]) => isBlock(it));
const eachKey = (id, holder) => keysOf(holder).map((key) => edit(id, [key]));
const ids = (table) => keysOf(table).map((id) => edit(id));
const names = (list) => list.map(({ name }) => edit(name));
const monitors = ({ project }) => project.monitors ?? [];

/** All ids at once, two random halves, and a few alone: always those that are `notable`. */
function renamings(oldIds, random, notable = []) {
  const unique = [...new Set(oldIds)];
  const prefix = random.pick([..."ghjkmnpr"]);
  const half = () => unique.filter(() => random.chance(0.5));
  const numbered = (ids) => ids.flatMap((id, index) => [id, prefix + index.toString(36)]);
  const singles = [...notable, ...random.shuffled(unique).slice(0, MOST_RENAMED_ALONE)];
  return [
    ...[unique, half(), half()].map((ids) => edit("", numbered(ids))),
    ...singles.map((id) => edit("", [id, random.pick(NEW_IDS)])),
  ];
}

/** All keys in a new order, and the table with just two of them exchanged. */
function reorderings(target, table, random) {
  const keys = keysOf(target[table]);
  if (keys.length < 2) return [];
  const [a, b] = random.shuffled(keys);
  const exchanged = keys.map((key) => (key === a ? b : key === b ? a : key));
  return [edit(table, random.shuffled(keys)), edit(table, exchanged)];
}

// prettier-ignore
const OF_EVERYTHING = [
  "editor_parts", "extension_names", "hashed_argument_ids", "hashed_data_ids", "input_forms",
  "meta", "monitor_facts", "record_keys", "sound_facts", "stale_names", "target_settings",
];

const OF_PROJECT = {
  ...Object.fromEntries(OF_EVERYTHING.map((kind) => [kind, () => [edit()]])),
  file: ({ files }) => ids(files),
  monitor: (it) => monitors(it).map(({ id }) => edit(id)),
  monitor_value: (it) => monitors(it).map(({ id }) => edit(id)),
  monitor_keys: (it) => [
    edit(),
    ...monitors(it).flatMap((monitor) => eachKey(monitor.id, monitor)),
  ],
  project_keys: ({ project }) => [
    edit(),
    ...eachKey("project", project),
    ...eachKey("meta", project.meta),
  ],
  data_ids: ({ project, random }) =>
    renamings(
      project.targets.flatMap((it) => [it.variables, it.lists, it.broadcasts].flatMap(keysOf)),
      random,
    ),
};

const OF_TARGET = {
  ...RENAMINGS,
  comment: (target) => ids(target.comments),
  comment_link: (target) => longBlocks(target).flatMap(([id, it]) => (it.comment ? edit(id) : [])),
  costume: (target) => names(target.costumes),
  merge: ({ costumes }) => costumes.flatMap((a) => costumes.map((b) => edit(a.name, [b.name]))),
  sound: (target) => names(target.sounds),
  variable: (target) => ids(target.variables),
  list: (target) => ids(target.lists),
  message: (target) => ids(target.broadcasts),
  statement: (target, random) =>
    keysOf(target.blocks).map((id) => edit(id, random.pick([[], ["1"], ["2"]]))),
  script: (target) => ids(target.blocks),
  tail: (target) => ids(target.blocks),
  shadows: (target) => [
    edit(),
    ...longBlocks(target).flatMap(([id, it]) => eachKey(id, it.inputs)),
  ],
  positions: (target) => [edit(), ...ids(target.blocks)],
  position_keys: (target) => [edit(), ...ids(target.blocks)],
  table_order: (target, random) =>
    ["blocks", "variables", "lists", "broadcasts", "comments"].flatMap((table) =>
      reorderings(target, table, random),
    ),
  target_keys: (target) => [edit(), ...eachKey("target", target)],
  costume_keys: ({ costumes }) => [edit(), ...costumes.flatMap((it) => eachKey(it.name, it))],
  comment_keys: ({ comments }) => [
    edit(),
    ...Object.entries(comments ?? {}).flatMap(([id, it]) => eachKey(id, it)),
  ],
  block_keys: (target, random) => [
    edit(),
    ...longBlocks(target).map(([id, it]) => random.pick(eachKey(id, { ...it, ...it.fields }))),
  ],
  block_ids: (target, random) =>
    renamings(
      keysOf(target.blocks),
      random,
      longBlocks(target).flatMap(([id, it]) => (it.comment ? [id, id] : [])),
    ),
  comment_ids: (target, random) => renamings(keysOf(target.comments), random),
  argument_ids: (target, random) =>
    renamings(
      longBlocks(target).flatMap(([, it]) => (it.mutation?.proccode ? keysOf(it.inputs) : [])),
      random,
    ),
};

/** Each is {family, lens, edit}, in random order. A kind that this file lacks is an error. */
export function blindProposals(families, project, files, random) {
  const editsOf = (kind) => {
    if (OF_PROJECT[kind]) {
      return OF_PROJECT[kind]({ project, files, random }).map((it) => ({
        kind,
        target: -1,
        ...it,
      }));
    }
    if (!OF_TARGET[kind]) throw new Error(`the campaign cannot propose edits of the kind ${kind}`);
    return project.targets.flatMap((target, index) =>
      OF_TARGET[kind](target, random, project).map((it) => ({ kind, target: index, ...it })),
    );
  };
  return random.shuffled(
    families.flatMap((family) =>
      family.kinds.flatMap(({ name, lens }) =>
        editsOf(name).map((it) => ({ family, lens, edit: it })),
      ),
    ),
  );
}

/** The attempt that makes one edit, at the finest lens that its kind allows. */
export const alone = ({ family, lens, edit }, most) => ({
  steps: [{ family: family.name, edits: [edit] }],
  lens,
  group: family.name,
  most,
});

/** The attempt that makes all the edits that hold at a lens, with one step for each family. */
export const together = (proposals, families, lens) => ({
  steps: families.map((family) => ({
    family: family.name,
    edits: proposals
      .filter((it) => it.family === family && (lens === "player" || it.lens === lens))
      .map((it) => it.edit),
  })),
  lens,
});
