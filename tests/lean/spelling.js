// Writes a program of programs.js as a project.json.

import {BACKDROP, BLUE_SQUARE, costume, RED_SQUARE, SOUND} from '../oracle/projects.js';

/** Files of tests/traps/assets, by the number that stands for their content. */
const PICTURES = [null, RED_SQUARE, BLUE_SQUARE, BACKDROP];
const SOUNDS = [
  null,
  SOUND,
  'b14bfc04f559ed5c9a33b3d66ce72cf8',
  'eb761fbba22c94ba606bc780791b0067',
];
export const KEYS = [null, 'a', 'b'];
const FRAME_SECONDS = 1 / 30;

const letter = (number) => String.fromCharCode('a'.charCodeAt(0) + number);

export function nameOf({kind, name}) {
  // Sprites share the names of their custom blocks, whose last digit tells how many inputs they take.
  if (kind === 'procedure') return `do ${letter(name % 10)}${' %s'.repeat(1 + (name % 2))}`;
  if (kind === 'parameter') return `input ${name}`;
  return `${kind === 'text' ? 'costume' : kind.split(' ')[0]} ${letter(name)}`;
}

export const idOf = ({kind, id}) => `${kind[0]}${id}`;

const field = (name) => [nameOf(name), idOf(name)];
const block = (opcode, inputs = {}, fields = {}, rest = {}) => ({opcode, inputs, fields, ...rest});
const menu = (opcode, key, name) =>
  block(opcode, {}, {[key]: [nameOf(name), null]}, {shadow: true});
const mutation = (entries) => ({mutation: {tagName: 'mutation', children: [], ...entries}});
const message = (name) => ({BROADCAST_INPUT: {raw: [1, [11, ...field(name)]]}});
const inputIds = (count) => Array.from({length: count}, (_, at) => `in${at}`);
const arithmetic = (opcode) => (NUM1, NUM2) => block(opcode, {NUM1, NUM2});
const comparison = (opcode) => (OPERAND1, OPERAND2) => block(opcode, {OPERAND1, OPERAND2});
const costumeInfo = (what) => block('looks_costumenumbername', {}, {NUMBER_NAME: [what, null]});

const stop = (option, hasnext) => () =>
  block('control_stop', {}, {STOP_OPTION: [option, null]}, mutation({hasnext}));

const signature = (name, inputs) => ({
  proccode: nameOf(name),
  argumentids: JSON.stringify(inputIds(inputs.length)),
});

/** Each takes a term's parts. An input is a number, a term, a list, a block or `{raw}`. */
const BLOCKS = {
  variable: (name) => ({raw: [3, [12, ...field(name)], [10, '']]}),
  argument: (name) => block('argument_reporter_string_number', {}, {VALUE: [nameOf(name), null]}),
  costumeNumber: () => costumeInfo('number'),
  wearing: (name) => BLOCKS.equal(costumeInfo('name'), {raw: [1, [10, nameOf(name)]]}),
  add: arithmetic('operator_add'),
  mod: arithmetic('operator_mod'),
  times: arithmetic('operator_multiply'),
  less: comparison('operator_lt'),
  equal: comparison('operator_equals'),
  mix: (a, b) => BLOCKS.mod(BLOCKS.add(BLOCKS.times(a, 7), b), 997),

  set: (name, VALUE) => block('data_setvariableto', {VALUE}, {VARIABLE: field(name)}),
  change: (name, VALUE) => block('data_changevariableby', {VALUE}, {VARIABLE: field(name)}),
  point: () => block('motion_pointindirection', {DIRECTION: 90}),
  show: () => block('looks_show'),
  hide: () => block('looks_hide'),
  wait: () => block('control_wait', {DURATION: 0}),
  volume: () => block('sound_setvolumeto', {VOLUME: 100}),
  // With no text there is no bubble, only the promise.
  say: (frames) =>
    block('looks_sayforsecs', {
      MESSAGE: {raw: [1, [10, '']]},
      SECS: (frames + 0.5) * FRAME_SECONDS,
    }),
  send: (name) => block('event_broadcast', message(name)),
  sendAndWait: (name) => block('event_broadcastandwait', message(name)),
  stopOthers: stop('other scripts in sprite', 'true'),
  stopScript: stop('this script', 'false'),
  stopAll: stop('all', 'false'),
  if: (CONDITION, SUBSTACK) => block('control_if', {CONDITION, SUBSTACK}),
  ifElse: (CONDITION, SUBSTACK, SUBSTACK2) =>
    block('control_if_else', {CONDITION, SUBSTACK, SUBSTACK2}),
  until: (CONDITION, SUBSTACK) => block('control_repeat_until', {CONDITION, SUBSTACK}),
  waitUntil: (CONDITION) => block('control_wait_until', {CONDITION}),
  forever: (SUBSTACK) => block('control_forever', {SUBSTACK}),
  call: (name, inputs) => {
    const byId = Object.fromEntries(inputIds(inputs.length).map((id, at) => [id, inputs[at]]));
    return block(
      'procedures_call',
      byId,
      {},
      mutation({...signature(name, inputs), warp: 'false'}),
    );
  },
  wear: (name) => BLOCKS.wearAt(menu('looks_costume', 'COSTUME', name)),
  wearAt: (COSTUME) => block('looks_switchcostumeto', {COSTUME}),
  nextCostume: () => block('looks_nextcostume'),
  play: (name) => BLOCKS.playAt(menu('sound_sounds_menu', 'SOUND_MENU', name)),
  playAt: (SOUND_MENU) => block('sound_play', {SOUND_MENU}),

  flag: () => block('event_whenflagclicked'),
  key: (key) => block('event_whenkeypressed', {}, {KEY_OPTION: [KEYS[key], null]}),
  click: () => block('event_whenthisspriteclicked'),
  receive: (name) => block('event_whenbroadcastreceived', {}, {BROADCAST_OPTION: field(name)}),
  // A first block that is no hat.
  loose: () => BLOCKS.wait(),
  define: (name, parameters, warp) => {
    const head = mutation({
      ...signature(name, parameters),
      argumentnames: JSON.stringify(parameters.map(nameOf)),
      argumentdefaults: JSON.stringify(parameters.map(() => '')),
      warp: String(warp === 1),
    });
    const prototype = block('procedures_prototype', {}, {}, {shadow: true, ...head});
    return block('procedures_definition', {custom_block: prototype});
  },
};

const spelled = (part) => (part.tag ? BLOCKS[part.tag](...part.parts) : part);

/** The blocks in an input take their ids from `stem`, which no edit changes. */
function addBlock(blocks, part, id, parent, stem = id) {
  const {inputs, ...rest} = spelled(part);
  const place = parent ? {topLevel: false} : {topLevel: true, x: 0, y: 0};
  blocks[id] = {shadow: false, ...rest, inputs: {}, next: null, parent, ...place};
  Object.entries(inputs).forEach(([key, input], at) => {
    const written = addInput(blocks, input, `${stem}${letter(at)}`, id, key === 'CONDITION');
    if (written) blocks[id].inputs[key] = written;
  });
}

function addInput(blocks, input, id, parent, isTest) {
  if (typeof input === 'number') return [1, [10, String(input)]];
  if (Array.isArray(input)) return input.length > 0 && [2, addStack(blocks, input, parent)];
  const {raw, shadow} = spelled(input);
  if (raw) return raw;
  addBlock(blocks, input, id, parent);
  return shadow ? [1, id] : isTest ? [2, id] : [3, id, [10, '']];
}

function addStack(blocks, statements, holder) {
  statements.forEach((statement, at) => {
    addBlock(blocks, statement, statement.id, statements[at - 1]?.id ?? holder);
    blocks[statement.id].next = statements[at + 1]?.id ?? null;
  });
  return statements[0]?.id ?? null;
}

export const prototypeId = (script) => `h${script.parts[0].name}a`;

function target({parts: [name, slot, scripts, visible, worn, costumes, sounds]}) {
  const blocks = {};
  for (const {
    parts: [script, hat, body],
  } of scripts) {
    addBlock(blocks, hat, idOf(script), null, `h${script.name}`);
    blocks[idOf(script)].next = addStack(blocks, body, idOf(script));
  }
  return {
    isStage: slot === 0,
    name: slot === 0 ? 'Stage' : nameOf(name),
    variables: {},
    blocks,
    currentCostume: Math.max(
      costumes.findIndex(({parts}) => parts[0].key === worn.key),
      0,
    ),
    costumes: costumes.map(({parts}) => costume(nameOf(parts[0]), PICTURES[parts[1]])),
    sounds: sounds.map(({parts}) => ({
      name: nameOf(parts[0]),
      assetId: SOUNDS[parts[1]],
      dataFormat: 'wav',
      md5ext: `${SOUNDS[parts[1]]}.wav`,
    })),
    layerOrder: slot,
    ...(slot === 0 ? {} : {visible: visible === 1}),
  };
}

/** A sprite's index in "targets" is its slot. */
export function projectJson({parts: [variables, shown, , sprites, messages]}, monitored) {
  const targets = sprites.map(target).reverse();
  targets[0].variables = Object.fromEntries(
    variables.map(({parts: [name, value]}) => [idOf(name), [nameOf(name), value]]),
  );
  targets[0].broadcasts = Object.fromEntries(messages.map((name) => field(name).reverse()));
  const monitor = {
    id: idOf(shown),
    mode: 'default',
    opcode: 'data_variable',
    params: {VARIABLE: nameOf(shown)},
    spriteName: null,
    value: 0,
    x: 5,
    y: 5,
    visible: true,
  };
  return JSON.stringify({targets, monitors: monitored ? [monitor] : [], meta: {semver: '3.0.0'}});
}
