// Builds tiny projects for the worker's tests.

import {existsSync, readdirSync, readFileSync} from 'node:fs';
import {fileURLToPath} from 'node:url';

export const TRAPS = new URL('../traps/', import.meta.url);

/** By name; none if there is no such folder. */
export function filesIn(folder) {
  const names = existsSync(folder) ? readdirSync(folder) : [];
  return Object.fromEntries(names.map((name) => [name, readFileSync(new URL(name, folder))]));
}

export const assets = filesIn(new URL('assets/', TRAPS));

/** The paths of the projects of a trap whose ids go wrong when an author carries on. */
export function editorCase(name) {
  const path = (part) => fileURLToPath(new URL(`cases/short_ids--${name}/${part}.json`, TRAPS));
  const other = {before: path('earlier.before'), after: path('earlier.after')};
  return {before: path('before'), after: path('after'), other: existsSync(other.before) && other};
}

export const RED_SQUARE = '3f36b3731103f6680fa56d14a66a584e';
export const BLUE_SQUARE = '8665872799a8df4d46def8c3ac5d2402';
export const BACKDROP = 'c9ac54ad4f6ac57f66a3f15c3b896569';
export const SOUND = '530169e53b94a74eff3b2c852f2b3c3b';

export const costume = (name, assetId, rotationCenterX = 20, rotationCenterY = 20) => ({
  name,
  assetId,
  dataFormat: 'svg',
  md5ext: `${assetId}.svg`,
  rotationCenterX,
  rotationCenterY,
});

/** An input is a literal, a block, an array of blocks, or `{raw}` as project.json has it. */
export const block = (opcode, inputs = {}, fields = {}) => ({opcode, inputs, fields});
export const flag = block('event_whenflagclicked');
export const say = (MESSAGE) => block('looks_say', {MESSAGE});
export const goTo = (X, Y) => block('motion_gotoxy', {X, Y});
export const wait = (DURATION) => block('control_wait', {DURATION});
export const forever = (...SUBSTACK) => block('control_forever', {SUBSTACK});
export const when = (CONDITION, ...SUBSTACK) => block('control_if', {CONDITION, SUBSTACK});
export const menu = (opcode, name, value) => block(opcode, {}, {[name]: [value]});

const signature = (proccode, ids) => ({
  tagName: 'mutation',
  children: [],
  proccode,
  argumentids: JSON.stringify(ids),
});

/** The arguments have these ids, and are named by their positions. */
export function define(proccode, ids = [], warp = false) {
  const mutation = {
    ...signature(proccode, ids),
    argumentnames: JSON.stringify(ids.map((_, index) => `${index}`)),
    argumentdefaults: JSON.stringify(ids.map(() => '')),
    warp: String(warp),
  };
  return block('procedures_definition', {
    custom_block: {...block('procedures_prototype'), mutation},
  });
}

/** The inputs are by argument id. */
export const call = (proccode, inputs = {}) => ({
  ...block('procedures_call', inputs),
  mutation: signature(proccode, Object.keys(inputs)),
});

function addStack(blocks, stack, parent, prefix) {
  let first = null;
  let previous = null;
  for (const {inputs, ...rest} of stack) {
    const id = `${prefix}${Object.keys(blocks).length}`;
    const above = previous ?? parent;
    blocks[id] = {...rest, inputs: {}, next: null, parent: above, shadow: false, topLevel: !above};
    if (!above) Object.assign(blocks[id], {x: 0, y: 0});
    for (const [name, input] of Object.entries(inputs)) {
      blocks[id].inputs[name] =
        typeof input === 'object'
          ? (input.raw ?? [2, addStack(blocks, [input].flat(), id, prefix)])
          : [1, [10, String(input)]];
    }
    if (previous) blocks[previous].next = id;
    first ??= id;
    previous = id;
  }
  return first;
}

export function sprite(name, scripts, rest = {}, idPrefix = 'b') {
  const blocks = {};
  for (const script of scripts) addStack(blocks, script, null, idPrefix);
  const costumes = [costume('red', RED_SQUARE)];
  return {
    isStage: false,
    name,
    blocks,
    variables: {},
    costumes,
    sounds: [],
    layerOrder: 1,
    ...rest,
  };
}

export function project(sprites, {stage = {}, monitors = []} = {}) {
  const costumes = [costume('day', BACKDROP, 240, 180)];
  const first = {...sprite('Stage', []), isStage: true, layerOrder: 0, costumes, ...stage};
  return {targets: [first, ...sprites], monitors, meta: {semver: '3.0.0'}};
}

/** A project whose one sprite, Hero, has these scripts. */
export const hero = (...scripts) => project([sprite('Hero', scripts)]);

export const request = (before, after, options = {}) => ({
  before: {json: JSON.stringify(before)},
  after: {json: JSON.stringify(after)},
  assets,
  ticks: 30,
  ...options,
});
