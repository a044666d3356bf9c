// Replaces the sequencer's two wall-clock budgets by counts, so that a run does not depend on the
// machine. Blocks are never counted: deleting a statement must not move a budget.

import {FRAME_MS} from './world.js';

/** Sweeps of the thread list in a frame in which nothing asks for a redraw. */
const SWEEPS_PER_FRAME = 8;
/** Loop turns, waits and calls that fill the 500 ms for which a warp procedure may run. */
const TURNS_PER_WARP = 4000;
/** After this many turns in a run, each counts for more, which bounds the cost of endless warps. */
const TURNS_AT_FULL_SPEED = 100_000;
const SLOWDOWN = 10;
const WORK_MS = 0.75 * FRAME_MS;
const WARP_MS = 500;
const BLOCKS_BETWEEN_DEADLINE_CHECKS = 256;

/**
 * @param {any} runtime
 * @param {import('./world.js').World} world
 */
export function pace(runtime, world) {
  const {sequencer} = runtime;
  runtime.currentStepTime = FRAME_MS;

  // Time spent in warp mode also counts against the frame, as it does on a real clock.
  let sweeps = 0;
  let turns = 0;
  sequencer.timer = {
    start() {
      sweeps = turns = 0;
    },
    timeElapsed() {
      if (sweeps === SWEEPS_PER_FRAME) return Infinity;
      return (sweeps++ * WORK_MS) / SWEEPS_PER_FRAME + (turns * WARP_MS) / TURNS_PER_WARP;
    },
  };

  let turnsBeforeThread = 0;
  let turnsInRun = 0;
  const warpTimer = {
    timeElapsed() {
      turns += ++turnsInRun > TURNS_AT_FULL_SPEED ? SLOWDOWN : 1;
      return ((turns - turnsBeforeThread) * WARP_MS) / TURNS_PER_WARP;
    },
  };
  const {stepThread} = sequencer;
  sequencer.stepThread = (/** @type {any} */ thread) => {
    // The sequencer makes a timer of its own only for a thread that has none.
    thread.warpTimer = warpTimer;
    turnsBeforeThread = turns;
    stepThread.call(sequencer, thread);
  };

  // The sequencer asks for the profiler before every block, which is the one place that even a
  // script whose blocks form a cycle must pass.
  let blocks = 0;
  Object.defineProperty(runtime, 'profiler', {
    get() {
      if (++blocks % BLOCKS_BETWEEN_DEADLINE_CHECKS === 0) world.checkDeadline();
      return null;
    },
  });
}
