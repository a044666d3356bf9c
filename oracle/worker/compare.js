// One comparison: play both projects under the same conditions, several times, and judge.

import {Coverage} from './coverage.js';
import {firstDifference} from './difference.js';
import {editorView} from './editor-view.js';
import {Guesses} from './host/assets.js';
import {replacesPictures} from './host/likeness.js';
import {boot, LoadFailure} from './host/machine.js';
import {OutOfTime} from './host/world.js';
import {traceDifference} from './lenses.js';
import {readRequest} from './request.js';
import {Senses} from './senses.js';
import {trace} from './trace.js';

/** @typedef {import('./lenses.js').FrameDifference & {run: number, seed: number}} Mismatch */

/**
 * @typedef {object} Verdict
 * @property {'agree' | 'mismatch' | 'not_adjudicable'} outcome
 * @property {Mismatch} [mismatch]
 * @property {string} [reason] Why the pair is not adjudicable.
 */

/**
 * @typedef {object} Conditions
 * @property {string} lens
 * @property {string} vm
 * @property {number} ticks
 * @property {number} seed
 * @property {number} runs How many runs were finished.
 * @property {number} missingAssets Files that were named but not supplied, and so were guessed.
 * @property {import('./coverage.js').CoverageReport} coverage
 */

/** @type {(reason: string) => Verdict} */
const notAdjudicable = (reason) => ({outcome: 'not_adjudicable', reason});

/** @param {unknown} error */
function keepLoadFailure(error) {
  if (error instanceof LoadFailure) return error;
  throw error;
}

class Comparison {
  runs = 0;
  coverage = new Coverage();
  #senses = new Senses();
  #request;
  #trace;

  /**
   * @param {ReturnType<typeof readRequest>} request
   * @param {typeof trace} tracer
   */
  constructor(request, tracer) {
    this.#request = request;
    this.#trace = tracer;
    const deadline = performance.now() + request.timeoutMs;
    const byPixels = replacesPictures(request);
    this.setting = {vm: request.vm, deadline, guesses: new Guesses(), byPixels};
  }

  /** @returns {Promise<Verdict>} */
  async judge() {
    const {lens, ticks, seed, runs} = this.#request;
    while (this.runs < runs) {
      // The first run is the green flag alone. It also finds what the later ones can try.
      const senses = this.runs === 0 ? new Senses() : this.#senses;
      // Every other run is left unbroken, since a stop hides what would have come after it.
      const restart = this.runs % 2 === 1;
      const run = {ticks, seed: (seed + this.runs) >>> 0, senses, restart};
      const before = await this.#play('before', run).catch(keepLoadFailure);
      const after = await this.#play('after', run).catch(keepLoadFailure);
      if (before instanceof LoadFailure && after instanceof LoadFailure) throw before;
      if (before instanceof LoadFailure || after instanceof LoadFailure) {
        const [was, is] = [before, after].map((it) =>
          it instanceof LoadFailure ? it.message : 'loads',
        );
        const change = {property: 'loading', before: was, after: is};
        return this.#mismatch(run, {frame: 0, sprite: '', ...change});
      }

      const inEditor = firstDifference({editor: before.editor}, {editor: after.editor});
      if (inEditor) return this.#mismatch(run, {frame: 0, ...inEditor});
      const difference = traceDifference(lens, before, after);
      if (difference) {
        const drift = traceDifference('player', before, await this.#play('before', run));
        if (!drift) return this.#mismatch(run, difference);
        return notAdjudicable(
          `the original does not repeat itself (${drift.property} at frame ${drift.frame})`,
        );
      }
      this.runs++;
      // With nothing to sense and nothing left to chance, another run would be one of these again.
      if (restart && !this.#senses.any && !before.usedRandom && !after.usedRandom) break;
    }
    return {outcome: 'agree'};
  }

  /**
   * @param {'before' | 'after'} side
   * @param {import('./trace.js').Run} run
   */
  async #play(side, run) {
    const machine = await boot(this.#request[side], this.setting);
    const first = this.runs === 0;
    if (first) this.#senses.add(machine.runtime);
    if (side === 'before') this.coverage.watchOriginal(machine.runtime);
    else if (first) this.coverage.noteRewrite(machine.runtime);
    const editor = first && this.#request.lens === 'debug' ? editorView(machine) : null;
    return {editor, ...(await this.#trace(machine, run))};
  }

  /**
   * @param {import('./trace.js').Run} run
   * @param {import('./lenses.js').FrameDifference} difference
   * @returns {Verdict}
   */
  #mismatch({seed}, difference) {
    return {outcome: 'mismatch', mismatch: {run: this.runs++, seed, ...difference}};
  }
}

/**
 * @param {import('./request.js').Request} input
 * @param {typeof trace} [tracer] Replaced by tests, since no project makes the real one drift.
 * @returns {Promise<Verdict & Conditions>}
 */
export async function compare(input, tracer = trace) {
  const request = readRequest(input);
  const comparison = new Comparison(request, tracer);
  const verdict = await comparison.judge().catch((error) => {
    if (error instanceof LoadFailure) {
      return notAdjudicable(`the original does not load: ${error.message}`);
    }
    if (error instanceof OutOfTime)
      return notAdjudicable(`out of time after ${request.timeoutMs} ms`);
    if (error instanceof RangeError) return notAdjudicable(`too large to trace: ${error.message}`);
    throw error;
  });
  const {lens, vm, ticks, seed} = request;
  return {
    ...verdict,
    lens,
    vm,
    ticks,
    seed,
    runs: comparison.runs,
    missingAssets: comparison.setting.guesses.byAssetId.size,
    coverage: comparison.coverage.report(),
  };
}
