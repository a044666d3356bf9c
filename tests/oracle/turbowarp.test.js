// TurboWarp's VM: that it compiles, and that compiled scripts keep to the oracle's clock and pace.

import assert from 'node:assert/strict';
import {test} from 'node:test';

import {Guesses} from '../../oracle/worker/host/assets.js';
import {boot} from '../../oracle/worker/host/machine.js';
import {compare} from '../../oracle/worker/index.js';
import * as make from './projects.js';
import {assertAgrees, assertDiffers} from './verdicts.js';

const {block, call, define, flag, forever, goTo, hero, project, request, say, sprite, wait} = make;
const TW = {vm: 'turbowarp'};
const BUBBLE = 'layers.2.bubble.text';

const set = (VALUE) => block('data_setvariableto', {VALUE}, {VARIABLE: ['n', 'v']});
const count = block('data_changevariableby', {VALUE: 1}, {VARIABLE: ['n', 'v']});
const n = {raw: [3, [12, 'n', 'v'], [10, '']]};
const withN = (scripts, rest) =>
  project([sprite('Hero', scripts, {variables: {v: ['n', 0]}, ...rest})]);

/** Puts a comment on the first block of Hero's first script. */
function commented(game, text) {
  const copy = structuredClone(game);
  copy.targets[1].blocks.b0.comment = 'c';
  copy.targets[1].comments = {c: {blockId: 'b0', text, x: 0, y: 0, width: 9, height: 9}};
  return copy;
}

test('scripts run compiled', async () => {
  const json = JSON.stringify(hero([flag, forever(goTo(1, 1))]));
  const setting = {...TW, deadline: Infinity, guesses: new Guesses()};
  const {vm, runtime} = await boot({json, assets: make.assets}, setting);
  vm.greenFlag();
  runtime._step();
  assert.deepEqual(
    runtime.threads.map(({isCompiled, target}) => [isCompiled, target.x]),
    [[true, 1]],
  );
});

// The compiler makes a number of numeric text, and a number is said with two decimals.
const decimals = [[flag, set('1.2345'), say(n)]];
const ROUNDED = {property: BUBBLE, before: '"1.2345"', after: '"1.23"'};

test('"tw nocompile" keeps a script in the interpreter', async () => {
  const pair = [commented(withN(decimals), 'tw nocompile'), withN(decimals)];
  await assertDiffers(...pair, ROUNDED, TW);
  await assertAgrees(...pair);
});

test('the name of an unused costume keeps a constant as text', async () => {
  const costumes = [make.costume('red', make.RED_SQUARE), make.costume('1.2345', make.BLUE_SQUARE)];
  const pair = [withN(decimals, {costumes}), withN(decimals)];
  await assertDiffers(...pair, ROUNDED, TW);
  await assertAgrees(...pair);
});

const spinner = (...body) =>
  withN([
    [define('spin', [], true), forever(...body)],
    [flag, call('spin')],
    [flag, forever(say(n))],
  ]);

test('an endless warp loop hangs the page, unless it has "tw stuck"', async () => {
  const stuck = commented(spinner(), 'tw stuck');
  await assertDiffers(stuck, spinner(), {frame: 0, property: 'layers.2'}, TW);
  const silent = hero([define('spin', [], true), forever()], [flag, call('spin')]);
  await assertDiffers(commented(silent, 'tw stuck'), silent, {property: 'frozen'}, TW);
  await assertAgrees(silent, silent, TW);
});

test('a warp loop gets the same turns however many blocks a turn has', async () => {
  const stuck = (...body) => commented(spinner(...body), 'tw stuck');
  await assertAgrees(stuck(goTo(0, 0), goTo(0, 0), count), stuck(count), TW);
  await assertDiffers(stuck(count), stuck(), {frame: 0, before: '"4000"'}, TW);
});

test('a wait in a warp procedure ends', () => {
  const game = (...last) => hero([define('p', [], true), wait(0.1), ...last], [flag, call('p')]);
  return assertDiffers(game(say('!')), game(), {frame: 3, property: 'layers.2'}, TW);
});

test('compiled scripts have the seeded numbers and the clock of the other VMs', async () => {
  const dice = block('operator_random', {FROM: 1, TO: 1000000});
  for (const reporter of [dice, block('sensing_dayssince2000')]) {
    const said = async (vm) =>
      (await compare(request(hero([flag, say(reporter)]), hero([flag, say('?')]), {vm}))).mismatch;
    assert.equal((await said('turbowarp')).before, (await said('15.1.1')).before);
  }
});

test('a reporter call gives what `return` returns, and counts as run', async () => {
  const reporter = call('answer');
  reporter.mutation.return = '1';
  const game = (VALUE) =>
    hero([define('answer'), block('procedures_return', {VALUE})], [flag, say(reporter)]);
  await assertDiffers(game('a'), game('b'), {property: BUBBLE, before: '"a"', after: '"b"'}, TW);
  assert.equal((await compare(request(game('a'), game('a'), TW))).coverage.scriptsRun, 2);
});

test('an item that changes in a long list is seen', () => {
  const monitors = [
    {id: 'l', mode: 'list', opcode: 'data_listcontents', params: {LIST: 'long'}, visible: true},
  ];
  const stage = {lists: {l: ['long', Array(50).fill(0)]}};
  const put = (ITEM) => block('data_replaceitemoflist', {INDEX: 40, ITEM}, {LIST: ['long', 'l']});
  const game = (last) => project([sprite('Hero', [[flag, wait(0.1), put(last)]])], {stage, monitors});
  return assertDiffers(game(1), game(2), {property: 'monitors.0.value.digest'}, TW);
});

test('a monitor is read anew in every frame', () => {
  const monitors = [{id: 'v', opcode: 'data_variable', params: {VARIABLE: 'n'}, visible: true}];
  const stage = {variables: {v: ['n', 0]}};
  const game = (last) => project([sprite('Hero', [[flag, wait(0.1), set(last)]])], {stage, monitors});
  return assertDiffers(game(1), game(2), {property: 'monitors.0.value'}, TW);
});

test('the frame rate comes from the settings comment', () => {
  const game = (text) =>
    project([sprite('Hero', [[flag, wait(0.2), say('!')]])], {
      stage: {comments: {c: {blockId: null, text, x: 0, y: 0, width: 9, height: 9}}},
    });
  return assertDiffers(game('{"framerate":10,"hq":true} // _twconfig_'), game(''), {frame: 2}, TW);
});

test('bitmaps load with their sizes, and an unreadable one does not hold up the load', async () => {
  const png = Buffer.alloc(24);
  png.write('\x89PNG\r\n\x1a\n\0\0\0\rIHDR\0\0\0\x08\0\0\0\x06', 'latin1');
  const [good, bad] = ['a', 'b'].map((digit) => digit.repeat(32));
  const assets = {...make.assets, [`${good}.png`]: png, [`${bad}.png`]: Buffer.from('no image')};
  const game = (assetId, bitmapResolution) => {
    const costume = {...make.costume('c', assetId), dataFormat: 'png', md5ext: `${assetId}.png`};
    return project([sprite('Hero', [], {costumes: [{...costume, bitmapResolution}]})]);
  };
  const sizes = {property: 'layers.1.costumeSize.0', before: '8', after: '4'};
  await assertDiffers(game(good, 1), game(good, 2), sizes, {...TW, assets});
  await assertAgrees(game(bad, 2), game(bad, 2), {...TW, assets});
});

test('a third-party extension is not fetched', async () => {
  const modded = {...hero([flag, block('mod_go')]), extensionURLs: {mod: 'data:text/javascript,'}};
  const {outcome, reason} = await compare(request(modded, modded, TW));
  assert.equal(outcome, 'not_adjudicable');
  assert.match(reason, /third-party extension "mod"/);
});
