// What each lens makes of two traces.

import {firstDifference} from './difference.js';

/** @typedef {import('./trace.js').Trace} Trace */
/** @typedef {import('./difference.js').Difference & {frame: number}} FrameDifference */

export const LENSES = ['debug', 'player', 'final'];

/**
 * An empty script can keep the green flag lit for one frame more, and the lenses leave the light
 * out. So a project has outlasted another only if that one ended before the last frame.
 * @param {Trace} before
 * @param {Trace} after
 * @returns {FrameDifference | null}
 */
function terminationDifference(before, after) {
  const idle = [before.idleFrames, after.idleFrames];
  if (Math.min(...idle) > 0 || Math.max(...idle) < 2) return null;
  const [was, is] = idle.map((frames) => (frames > 0 ? 'ended' : 'still running'));
  const frame = before.frames.length - Math.max(...idle);
  return {frame, sprite: '', property: 'termination', before: was, after: is};
}

/**
 * The editor's part of the debug lens is compared apart, before anything runs.
 * @param {string} lens
 * @param {Trace} before
 * @param {Trace} after
 * @returns {FrameDifference | null}
 */
export function traceDifference(lens, before, after) {
  const final = lens === 'final';
  /** @param {import('./trace.js').Frame} frame */
  const seen = ({screen, prompt, events}) =>
    final ? {...screen, prompt} : {...screen, prompt, events};
  const count = before.frames.length;
  for (let frame = final ? count - 1 : 0; frame < count; frame++) {
    const difference = firstDifference(seen(before.frames[frame]), seen(after.frames[frame]));
    if (difference) return {frame, ...difference};
  }
  return terminationDifference(before, after);
}
