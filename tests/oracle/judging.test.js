// Outcomes, coverage, isolation between runs, and editor health.

import assert from 'node:assert/strict';
import {describe, test} from 'node:test';

import {compare as compareWith} from '../../oracle/worker/compare.js';
import {BadRequest, checkHealth, compare} from '../../oracle/worker/index.js';
import {trace} from '../../oracle/worker/trace.js';
import {block, flag, forever, goTo, hero, menu, project, request, say, sprite} from './projects.js';

const dice = block('operator_random', {FROM: 1, TO: 1000000});
const greeter = hero([flag, say('hi')]);

describe('not adjudicable', () => {
  async function assertUndecided(promise, reason) {
    const result = await promise;
    assert.equal(result.outcome, 'not_adjudicable');
    assert.match(result.reason, reason);
  }

  test('a pair of which neither loads', () =>
    assertUndecided(compare(request({}, {})), /does not load: scratch-parser refuses it/));

  test('a third-party extension', () => {
    const modded = hero([flag, block('gamepad_rumble')]);
    return assertUndecided(compare(request(modded, modded)), /third-party extension "gamepad"/);
  });

  test('a script that never yields', () => {
    const circular = hero([flag, goTo(1, 1), goTo(2, 2)]);
    circular.targets[1].blocks.b2.next = 'b1';
    // The loader walks the scripts of the first sprite only.
    circular.targets.splice(1, 0, {...hero().targets[1], name: 'First'});
    return assertUndecided(compare(request(circular, circular, {timeoutMs: 300})), /out of time/);
  });

  test('an original that does not repeat itself', () => {
    let drift = 0;
    const drifting = (machine, run) => trace(machine, {...run, seed: run.seed + drift++});
    const random = hero([flag, say(dice)]);
    return assertUndecided(
      compareWith(request(random, random), drifting),
      /does not repeat itself/,
    );
  });
});

test('a rewrite that does not load is a mismatch', async () => {
  const {outcome, mismatch} = await compare(request(greeter, {...greeter, meta: undefined}));
  assert.deepEqual([outcome, mismatch.property], ['mismatch', 'loading']);
});

test('a rewrite that loads where the original does not is a mismatch', async () => {
  const monitors = [{id: 'v', opcode: 'data_variable', mode: 'default', visible: false}];
  const {outcome, mismatch} = await compare(request({...greeter, monitors}, greeter));
  assert.deepEqual([outcome, mismatch.property, mismatch.after], ['mismatch', 'loading', 'loads']);
});

test('a seed gives the same numbers whatever ran before, and another seed gives others', async () => {
  const rolled = async (seed) =>
    (await compare(request(hero([flag, say(dice)]), greeter, {seed}))).mismatch.before;
  const first = await rolled(5);
  await compare(request(hero([flag, forever(say(dice))]), greeter, {vm: '5.0.300'}));
  assert.deepEqual(await Promise.all([rolled(5), rolled(5)]), [first, first]);
  assert.notEqual(await rolled(6), first);
});

test('an id that names a built-in leaves nothing behind', async () => {
  for (const id of ['__proto__', 'constructor']) {
    const monitors = [{id, opcode: 'sensing_timer', params: {}, visible: true}];
    await compare(request({...greeter, monitors}, {...greeter, monitors}));
    assert.equal(Reflect.get({}, id).isMonitored, undefined);
  }
});

test('ids that the VM draws do not shift the random numbers of blocks', async () => {
  const result = await compare(request(hero([flag, say(''), say(dice)]), hero([flag, say(dice)])));
  assert.deepEqual([result.outcome, result.runs], ['agree', 3]);
});

test('an endless warp procedure gets the same turns however many blocks a turn has', async () => {
  const mutation = {tagName: 'mutation', children: [], proccode: 'spin', argumentids: '[]'};
  const header = {...mutation, argumentnames: '[]', argumentdefaults: '[]', warp: 'true'};
  const step = block('motion_turnright', {DEGREES: 1});
  const spinner = (...body) =>
    hero(
      [flag, {...block('procedures_call'), mutation}],
      [
        block('procedures_definition', {
          custom_block: {...block('procedures_prototype'), mutation: header},
        }),
        forever(...body),
      ],
    );
  const padded = await compare(request(spinner(goTo(0, 0), step), spinner(step)));
  assert.equal(padded.outcome, 'agree');
  const {mismatch} = await compare(request(spinner(step), spinner(), {ticks: 1}));
  assert.equal(mismatch.before, String((90 + 4001) % 360));
});

test('runs that could only repeat an earlier one are left out', async () => {
  assert.equal((await compare(request(greeter, greeter))).runs, 2);
});

test('coverage counts the scripts that ran and the edited ones', async () => {
  const never = [menu('event_whenbroadcastreceived', 'BROADCAST_OPTION', 'never'), say('no')];
  const key = [menu('event_whenkeypressed', 'KEY_OPTION', 'a'), say('a')];
  const before = hero([flag, goTo(1, 1), goTo(2, 2)], never, key, [say('loose')]);
  const {outcome, coverage} = await compare(request(before, hero([flag, goTo(2, 2)], key)));
  assert.equal(outcome, 'agree');
  assert.deepEqual(coverage, {
    scripts: 3,
    scriptsRun: 2,
    editedScripts: 2,
    editedScriptsRun: 1,
    editedNotRun: [{sprite: 'Hero', hat: 'event_whenbroadcastreceived'}],
  });
});

test('files that are not supplied are counted', async () => {
  const result = await compare(request(greeter, greeter, {assets: {}}));
  assert.deepEqual([result.outcome, result.missingAssets], ['agree', 2]);
});

test('unusable options are refused by name', async () => {
  for (const options of [
    {lens: 'x'},
    {vm: '1'},
    {ticks: 0},
    {seed: -1},
    {runs: 1.5},
    {after: {}},
  ]) {
    const name = Object.keys(options)[0];
    await assert.rejects(
      compare(request(greeter, greeter, options)),
      (error) => error instanceof BadRequest && error.message.startsWith(name),
    );
  }
});

describe('editor health', () => {
  function damaged(edit) {
    const copy = structuredClone(greeter);
    edit(copy.targets[1]);
    return copy;
  }
  const kinds = (problems) => problems.map(({check, kind}) => `${check}: ${kind}`);

  for (const [edit, kind] of [
    [(it) => (it.blocks.b1.inputs.MESSAGE[1][1] = '<&>'), null],
    [(it) => (it.costumes = []), 'parser: refused'],
    [(it) => (it.blocks.b1.mutation = {tagName: 'mutation'}), 'load: refused'],
    [(it) => delete it.blocks.b0.x, 'workspace: no value for x of a block'],
    [(it) => (it.blocks['a<'] = {...it.blocks.b0, next: null}), 'workspace: malformed XML'],
    [(it) => (it.blocks.b2 = {...it.blocks.b0}), 'workspace: a block id used twice'],
    [(it) => (it.variables.v = ['v', 'HUGE']), 'reload: changed by saving'],
  ]) {
    test(kind ?? 'a sound rewrite has no problems', async () => {
      const pair = request(greeter, damaged(edit));
      pair.after.json = pair.after.json.replace('"HUGE"', '1e999');
      const {healthy, problems} = await checkHealth(pair);
      assert.deepEqual([healthy, kinds(problems)], kind ? [false, [kind]] : [true, []]);
    });
  }

  test('a problem that the original has too is not held against the rewrite', async () => {
    const flawed = damaged((it) => delete it.blocks.b0.x);
    const {healthy, inherited} = await checkHealth(request(flawed, flawed));
    assert.deepEqual([healthy, kinds(inherited)], [true, ['workspace: no value for x of a block']]);
  });
});

test('sprites that exchange their names are compared with their former selves', async () => {
  const game = (first, second, words = 'two') =>
    project([sprite(first, [[flag, say('one')]]), sprite(second, [[flag, say(words)]])]);
  const outcome = async (after) => (await compare(request(game('A', 'B'), after))).outcome;
  assert.equal(await outcome(game('B', 'A')), 'agree');
  assert.equal(await outcome(game('C', 'A')), 'agree');
  assert.equal(await outcome(game('B', 'A', 'three')), 'mismatch');
});
