// Plays a generated program on a Scratch VM in the oracle's host, and spells its frames as
// lean/Traces.lean does.

import {Guesses} from '../../oracle/worker/host/assets.js';
import {boot} from '../../oracle/worker/host/machine.js';
import {settle} from '../../oracle/worker/host/world.js';
import {assets} from '../oracle/projects.js';
import {idOf, KEYS, nameOf, projectJson} from './spelling.js';

export const SCRATCH_VMS = ['15.1.1', '5.0.300'];
const TIME_LIMIT_MS = 60_000;
const STATUS_YIELD = 2;

/**
 * Replaces the oracle's one speed by clocks that run out when `speed` says: after so many sweeps of
 * a frame, and after so many looks at the warp timer in a turn.
 */
function setClocks(sequencer, speed) {
  const {stepThread, stepToProcedure} = Object.getPrototypeOf(sequencer);
  let sweeps = 0;
  let looks = 0;
  sequencer.timer = {
    start: () => (sweeps = 0),
    timeElapsed: () => (sweeps++ < speed.sweeps ? 0 : Infinity),
  };
  sequencer.stepThread = (thread) => {
    looks = 0;
    thread.warpTimer = {timeElapsed: () => (looks++ < speed.skips ? 0 : Infinity)};
    stepThread.call(sequencer, thread);
  };
  // A call that yields looks twice, with no time between.
  sequencer.stepToProcedure = (thread, name) => {
    const earlier = looks;
    stepToProcedure.call(sequencer, thread, name);
    if (thread.status === STATUS_YIELD) looks = earlier;
  };
}

const INPUTS = {
  flag: (vm) => vm.greenFlag(),
  stop: (vm) => vm.stopAll(),
  key: (vm, key) => vm.postIOData('keyboard', {key: KEYS[key], isDown: true}),
  click: ({runtime}, slot) => runtime.ioDevices.mouse._activateClickHats(runtime.targets[slot]),
};

const isUnderWay = (thread) =>
  !thread.updateMonitor && thread.stack.length > 0 && thread.blockGlowInFrame !== null;

/** The number that stands for the content of a sprite's costume or sound of this name. */
function contentOf(sprites, spriteName, itemName) {
  const [costumes, sounds] = sprites
    .find(({parts}) => nameOf(parts[0]) === spriteName)
    .parts.slice(-2);
  return [...costumes, ...sounds].find(({parts}) => nameOf(parts[0]) === itemName).parts[1];
}

export async function framesOnVm({parts: [program, ticks]}, version) {
  const [, shown, slider, sprites] = program.parts;
  const json = projectJson(program, ticks[0].parts[2] === 1);
  const deadline = performance.now() + TIME_LIMIT_MS;
  const {vm, runtime, world} = await boot(
    {json, assets},
    {vm: version, deadline, guesses: new Guesses()},
  );
  const [stage, back, front] = runtime.targets;
  const pictureOf = (target) =>
    target.visible ? contentOf(sprites, target.getName(), target.getCurrentCostume().name) : 0;
  const speed = {};
  setClocks(runtime.sequencer, speed);

  const frames = [];
  for (const {
    parts: [inputs, slid, , sweeps, skips],
  } of ticks) {
    await world.advanceTo(frames.length);
    Object.assign(speed, {sweeps, skips});
    if (slid) stage.variables[idOf(slider)].value = slid;
    for (const {tag, parts} of inputs) INPUTS[tag](vm, ...parts);
    runtime._step();

    const sounds = world.events.splice(0).filter(({event}) => event === 'sound starts');
    const seen = [pictureOf(front), pictureOf(back), stage.variables[idOf(shown)].value];
    frames.push(
      sounds.map(({sprite, label}) => `${contentOf(sprites, sprite, label)}!`).join('') +
        seen.join('.') +
        (runtime.threads.some(isUnderWay) ? '+' : ''),
    );
    await settle();
  }
  return frames.join(' ');
}
