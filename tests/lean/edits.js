// Edits of the generated programs, safe and unsafe alike. Each has the program that results, the
// `step` that tells the C++ checker of it, and the `claim` that tells lean/Edits.lean.

import {Random} from '../campaign/random.js';
import {item, play} from './programs.js';
import {idOf, nameOf, prototypeId} from './spelling.js';
import {name, rewrite, term} from './terms.js';

export const EDITED_PROGRAMS = 1000;

/** In the order of `nameKinds` in lean/Edits.lean. */
const NAME_KINDS = ['sprite', 'script', 'message', 'procedure', 'parameter', 'variable'];
const BRANCHES = {if: [1], ifElse: [1, 2], until: [1], forever: [0]};

const step = (family, kind, target, id, values = []) => ({
  family,
  edits: [{kind, target, id, values}],
});

const replacing = (program, old, replacement) =>
  rewrite(program, (copy, original) => (original === old ? replacement : copy));

const without = (program, list, element) =>
  replacing(
    program,
    list,
    list.filter((it) => it !== element),
  );

const renaming = (program, old, change) =>
  rewrite(program, (it) => (it.kind === old.kind && it.key === old.key ? {...it, ...change} : it));

/** Every script with its sprite's slot, in the model's order. */
const scriptsOf = (program) =>
  program.parts[3].flatMap(({parts: [, slot, list]}) =>
    list.map((script) => ({slot, list, script})),
  );

function* statementsOf(list, above) {
  for (const [at, statement] of list.entries()) {
    yield {list, at, statement, path: [...above, at]};
    for (const [branch, part] of (BRANCHES[statement.tag] ?? []).entries()) {
      yield* statementsOf(statement.parts[part], [...above, at, branch]);
    }
  }
}

/** The family that could remove a statement, and what Lean calls that. */
const REMOVALS = {
  send: ['dead_broadcast', 'idle'],
  sendAndWait: ['dead_broadcast', 'idle'],
  if: ['empty_block', 'idle'],
  ifElse: ['empty_block', 'idle'],
  until: ['empty_block', 'idle'],
  call: ['empty_block', 'idle'],
  set: ['unread_write', 'unread'],
  change: ['unread_write', 'unread'],
};

/** Each yields [weight, a function that makes the edit]. The weights favour close calls. */
function* statementEdits(program) {
  for (const [index, {slot, script}] of scriptsOf(program).entries()) {
    for (const {list, at, statement, path} of statementsOf(script.parts[2], [])) {
      const isLast = at === list.length - 1;
      const [family, claim] = REMOVALS[statement.tag] ?? [];
      const stirs = statement.parts[1]?.tag === 'mix';
      const afterWaiting =
        isLast && ['volume', 'say', 'call', 'if', 'ifElse'].includes(list[at - 1]?.tag);
      if (family) {
        yield [
          stirs ? 0.1 : afterWaiting ? 20 : 1,
          () => ({
            step: step(family, 'statement', slot, statement.id),
            claim: term(claim, index, path),
            after: without(program, list, statement),
          }),
        ];
      }
      if (!isLast) {
        yield [
          /^(stop|forever|until)/.test(statement.tag) ? 1.5 : 0.05,
          () => ({
            step: step('unreachable_tail', 'tail', slot, statement.id),
            claim: term('tail', index, path),
            after: replacing(program, list, list.slice(0, at + 1)),
          }),
        ];
      }
    }
  }
}

function* scriptEdits(program) {
  for (const [index, {slot, list, script}] of scriptsOf(program).entries()) {
    const [id, hat, body] = script.parts;
    yield [
      body.length === 0 && hat.tag !== 'define' ? 30 : 0.7,
      () => ({
        step: step('dead_code', 'script', slot, idOf(id)),
        claim: term('script', index),
        after: without(program, list, script),
      }),
    ];
  }
}

function* itemEdits(program, random) {
  for (const {
    parts: [, slot, , , , ...shelves],
  } of program.parts[3].slice(0, -1)) {
    for (const [isSound, shelf] of shelves.entries()) {
      const kind = isSound ? 'sound' : 'costume';
      for (const entry of shelf) {
        const [old] = entry.parts;
        const other = item(slot, isSound, random.between(1, 5));
        const edit = (family, editKind, claim, values, after) => ({
          step: step(family, editKind, slot, nameOf(old), values),
          claim: term(claim, slot, isSound, old, other),
          after,
        });
        const removed = () => without(program, shelf, entry);
        // Scratch does not load a sprite with no costume.
        if (isSound || shelf.length > 1) {
          yield [0.7, () => edit('unused_asset', kind, 'removeItem', [], removed())];
        }
        if (other.key === old.key) continue;
        yield [
          0.4,
          () =>
            edit(
              'media_names',
              `${kind}_name`,
              'renameItem',
              [nameOf(other)],
              renaming(program, old, other),
            ),
        ];
        if (isSound || other.key > shelf.length) continue;
        yield [
          2,
          () =>
            edit(
              'unused_asset',
              'merge',
              'mergeItem',
              [nameOf(other)],
              renaming(removed(), old, other),
            ),
        ];
      }
    }
  }
}

function* variableEdits(program) {
  const [variables] = program.parts;
  for (const entry of variables) {
    yield [
      0.2,
      () => ({
        step: step('unused_asset', 'variable', 0, idOf(entry.parts[0])),
        claim: term('variable', entry.parts[0]),
        after: without(program, variables, entry),
      }),
    ];
  }
}

/** The new name is often another's. */
function* nameEdits(program, random) {
  const [variables, , , sprites, messages] = program.parts;
  const scripts = scriptsOf(program);
  function* offer(old, keys, part, makeStep) {
    const other = name(old.kind, random.pick(keys.filter((key) => key !== old.key)));
    yield [
      1,
      () => ({
        step: makeStep(other),
        claim: term('rename', NAME_KINDS.indexOf(old.kind), old, other),
        after: renaming(program, old, {key: other.key, [part]: other.key}),
      }),
    ];
  }
  const byName =
    (family, kind, slot, id, ...values) =>
    (other) =>
      step(family, kind, slot, id, [...values, nameOf(other)]);
  const byId = (kind, slot, old) => (other) =>
    step('short_ids', kind, slot, '', [idOf(old), idOf(other)]);

  const [variable] = random.pick(variables).parts;
  yield* offer(
    variable,
    [1, 2, 6, 7],
    'name',
    byName('data_names', 'variable_name', 0, idOf(variable)),
  );
  yield* offer(variable, [1, 2, 6, 7], 'id', byId('data_ids', -1, variable));
  const message = random.pick(messages);
  yield* offer(
    message,
    [1, 2, 5, 6],
    'name',
    byName('data_names', 'message_name', 0, idOf(message)),
  );
  const [sprite, spriteSlot] = random.pick(sprites.slice(0, -1)).parts;
  yield* offer(sprite, [1, 2, 3], 'name', byName('sprite_names', 'sprite_name', spriteSlot, ''));
  const {slot, list, script} = random.pick(scripts);
  const ids = [...list.map(({parts}) => parts[0].key), 998, 999];
  yield* offer(script.parts[0], ids, 'id', byId('block_ids', slot, script.parts[0]));

  const definitions = scripts.filter((it) => it.script.parts[1].tag === 'define');
  if (definitions.length === 0) return;
  const definition = random.pick(definitions);
  const [procedure, parameters] = definition.script.parts[1].parts;
  const byPrototype = (kind, ...values) =>
    byName('custom_block_names', kind, definition.slot, prototypeId(definition.script), ...values);
  const procedures = [1, 2, 3, 4, 5].map((digit) => 10 * definition.slot + digit);
  const alike = procedures.filter((key) => key % 2 === procedure.key % 2);
  yield* offer(procedure, alike, 'name', byPrototype('custom_block_name'));
  const parameter = random.pick(parameters);
  const inputs = [0, 1, 2].map((at) => 10 * procedure.key + at);
  yield* offer(parameter, inputs, 'name', byPrototype('argument_name', nameOf(parameter)));
}

/** A program, and a seeded choice of its edits. */
export function editsOf(number) {
  const [program] = play(number).parts;
  const random = new Random('lean edits', number);
  const edits = [statementEdits, scriptEdits, itemEdits, variableEdits, nameEdits]
    .flatMap((offers) => [...offers(program, random)])
    .filter(([weight]) => random.chance(weight / 5))
    .map(([, make]) => make());
  return {program, edits};
}
