// The editor check's next steps: dragging scripts, duplicating and importing sprites, and monitors.

import assert from 'node:assert/strict';
import {readFileSync} from 'node:fs';
import {describe, test} from 'node:test';

import {takeNextSteps} from '../../oracle/worker/author.js';
import {Guesses} from '../../oracle/worker/host/assets.js';
import {checkHealth, VM_VERSIONS} from '../../oracle/worker/index.js';
import {assets, block, call, define, editorCase, flag, project, request, sprite} from './projects.js';

const read = (path) => ({json: readFileSync(path, 'utf8'), assets});
const set = (name, id) => block('data_setvariableto', {VALUE: 1}, {VARIABLE: [name, id]});

for (const vm of VM_VERSIONS) {
  async function problemsOf(pair) {
    const {problems, inherited} = await checkHealth({...pair, vm});
    assert.deepEqual(inherited, []);
    return problems.map(({check, sprite, kind, detail}) => `${check} ${sprite}, ${kind}: ${detail}`);
  }
  const assertFinds = async (pair, problem) => assert.match((await problemsOf(pair))[0], problem);
  const assertFit = async (pair) => assert.deepEqual(await problemsOf(pair), []);

  describe(`on ${vm}`, () => {
    for (const [name, problem] of [
      ['call-dragged-to-duplicate', /^drag Hero, .* to Pal: .*"jump %s" with nothing in place/],
      ['stage-copy-of-local', /^drag Hero, .* to Stage: .*"Stage: n2".* in place .*"Stage: n"/],
      ['sprite-moved-between-projects', /^import Fromb, .*"(lives|go a)".* in place of .*"(speed|go b)"/],
      ['palette-block-of-earlier-project', /^monitor Stage, .*"score": .*"enemies"/],
    ]) {
      test(name, async () => {
        const {other, ...own} = editorCase(name);
        const pair = (paths, second) => ({before: read(paths.before), after: read(paths[second])});
        const both = (second) => ({...pair(own, second), other: other && pair(other, second)});
        await assertFinds(both('after'), problem);
        await assertFit(both('before'));
      });
    }

    const counter = (name, id, variables = {}) =>
      sprite(name, [[flag, set('n', id)]], {variables: {[id]: ['n', 0], ...variables}});

    test('two sprites whose variables come to share an id share its copy on the stage', async () => {
      const game = (first, second) => project([counter('A', first), counter('B', second)]);
      const problems = await problemsOf(request(game('p', 'q'), game('x', 'x')));
      assert.ok(problems.some((it) => it.startsWith('drag B, dragging a script to Stage')));
      await assertFit(request(game('p', 'q'), game('x', 'y')));
    });

    test('an id that two originals share is their own problem, whatever monitors they had', async () => {
      const monitor = {id: 'p', mode: 'default', opcode: 'data_variable', params: {VARIABLE: 'n'}};
      const hidden = {...monitor, spriteName: 'A', value: 0, visible: false};
      const earlier = (monitors) => project([counter('A', 'p')], {monitors});
      const game = (id) => project([], {stage: {lists: {[id]: ['log', []]}}});
      const pair = (id, monitors) => ({
        ...request(game(id), game('p')),
        other: request(earlier([hidden]), earlier(monitors)),
      });
      await assertFit(pair('p', []));
      await assertFinds(pair('q', [hidden]), /^monitor Stage, .*"log": .*"n"/);
    });

    const jumper = (name, defined, called = defined) =>
      project([sprite(name, [[define('jump %s', [defined])], [flag, call('jump %s', {[called]: 9})]])]);

    test('a call is followed into a duplicate', async () => {
      const [first, second] = await problemsOf(request(jumper('A', 'p'), jumper('A', 'x', 'y')));
      assert.match(first, /^duplicate A, duplicating it: .* with nothing/);
      assert.match(second, /^drag A, dragging a script to A2: .* with nothing/);
    });

    test('a call of a sprite that comes from a remix keeps its argument', async () => {
      const pair = (id) => ({
        ...request(jumper('A', 'p'), jumper('A', 'x')),
        other: request(jumper('B', 'p'), jumper('B', id)),
      });
      await assertFinds(pair('y'), /^drag B, dragging a script to A: .* with nothing/);
      await assertFit(pair('x'));
    });

    test('a sprite with many custom blocks has a sample of its scripts dragged', async () => {
      const callers = Array.from({length: 100}, (_, at) => [flag, call(`step ${at}`)]);
      const definitions = Array.from({length: 100}, (_, at) => [define(`step ${at}`, [])]);
      const json = JSON.stringify(project([sprite('A', [...callers, ...definitions])]));
      const setting = {vm, deadline: Infinity, guesses: new Guesses()};
      const {notes} = await takeNextSteps({json, assets}, undefined, setting);
      const count = (action) => [...notes.values()].filter((it) => it.action === action).length;
      assert.equal(count('dragging a script to A2'), 2 * 15);
      assert.equal(count('duplicating it'), 1 + 200);
    });

    test('a call without a definition does not end the check', () => {
      const game = (id) =>
        project([sprite('A', [[flag, call('gone')]]), counter('B', 'p'), counter('C', id)]);
      return assertFinds(request(game('q'), game('p')), /^monitor B/);
    });

    test('what a rewrite has removed is not missed', () => {
      const idle = sprite('B', [[define('jump %s', ['p'])]], {variables: {q: ['n', 0]}});
      const stage = {variables: {StageVarFromLocal_p: ['spare', 0]}};
      const scripts = (id) => [jumper('A', id).targets[1], counter('C', id)];
      return assertFit(
        request(project([...scripts('p'), idle], {stage}), project([...scripts('x'), sprite('B', [])])),
      );
    });
  });
}
