// Plays a loaded project from the green flag and records what can be observed.

import {settle} from './host/world.js';
import {Player} from './player.js';
import {readScreen} from './screen.js';

/**
 * @typedef {object} Run
 * @property {number} seed
 * @property {number} ticks
 * @property {import('./senses.js').Senses} senses
 * @property {boolean} [restart] Whether the player also presses stop and then the flag again.
 * @property {string[]} [cast] The names of the targets in the first project that had this run.
 * @property {string} [layers] Their layers.
 */

/**
 * @typedef {object} Frame
 * @property {import('./screen.js').Screen} screen
 * @property {string | null} prompt
 * @property {object[]} events Sounds, prompts, device requests and cloud writes, in order.
 */

/**
 * @typedef {object} Trace
 * @property {Frame[]} frames
 * @property {number} idleFrames For how many frames at the end no script had work left.
 * @property {boolean} usedRandom
 */

/** @param {any} thread */
const hasWorkLeft = (thread) => !thread.updateMonitor && thread.stack.some(Boolean);

/**
 * A sprite's name is not on the stage, so one that was only renamed goes by its former name.
 * @param {any} runtime
 * @param {Run} run
 * @returns {Map<string, string>}
 */
function formerNames(runtime, run) {
  /** @type {string[]} */
  const names = runtime.targets.map((/** @type {any} */ target) => target.getName());
  const layers = runtime.targets.map((/** @type {any} */ it) => it.getLayerOrder()).join();
  const cast = (run.cast ??= names);
  // One sprite may have taken the name of another, so places count for more than names.
  if (layers === (run.layers ??= layers)) return new Map(names.map((it, at) => [it, cast[at]]));
  const gone = cast.filter((name) => !names.includes(name));
  const added = names.filter((name) => !cast.includes(name));
  return new Map(gone.length === added.length ? added.map((name, at) => [name, gone[at]]) : []);
}

/**
 * @param {import('./host/machine.js').Machine} machine
 * @param {Run} run
 * @returns {Promise<Trace>}
 */
export async function trace(machine, run) {
  const {vm, runtime, renderer, world} = machine;
  world.formerNames = formerNames(runtime, run);
  const player = new Player(machine, run.senses, run);
  const frames = [];
  let idleFrames = 0;

  renderer.draw();
  // The page first hears of the monitors when a step ends.
  /** @type {import('./screen.js').Screen} */
  let screen = {...readScreen(machine), monitors: []};
  world.seedBlocks(run.seed);
  runtime.updateCurrentMSecs();
  world.survive(() => vm.greenFlag());

  for (let frame = 0; frame < run.ticks; frame++) {
    world.checkDeadline();
    await world.advanceTo(frame);
    let resolved = false;
    world.survive(() => {
      resolved = player.act(frame);
    });
    if (resolved) await settle();

    renderer.drew = false;
    world.survive(() => runtime._step());
    if (world.frozen) {
      const last = {screen: {...screen, frozen: true}, prompt: null, events: []};
      while (frames.length < run.ticks) frames.push(last);
      return {frames, idleFrames: 0, usedRandom: world.usedRandom};
    }
    // A step that throws is not drawn, so the previous frame stays up.
    if (renderer.drew) screen = readScreen(machine);
    await settle();

    frames.push({screen, prompt: player.prompt, events: world.events.splice(0)});
    idleFrames = runtime.threads.some(hasWorkLeft) ? 0 : idleFrames + 1;
  }
  return {frames, idleFrames, usedRandom: world.usedRandom};
}
