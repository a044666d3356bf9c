// Measures one project at a time: what the optimizer removes, what checking it costs, and what
// the VMs make of the result.

import {createHash, generateKeyPairSync} from 'node:crypto';
import {
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import {basename, join} from 'node:path';
import {fileURLToPath} from 'node:url';

const WORKER = fileURLToPath(new URL('../../oracle/worker', import.meta.url));

/**
 * @typedef {object} Settings
 * @property {string} work
 * @property {string} lens
 * @property {string[]} vm
 * @property {string} ticks
 * @property {string} runs
 * @property {string} seconds
 * @property {boolean} untimed
 */

/**
 * @typedef {object} Saving
 * @property {string} family
 * @property {number} edits
 * @property {number} json_bytes
 * @property {number} asset_bytes
 * @property {number} checkMs
 */

/**
 * @typedef {object} Finding
 * @property {string} name
 * @property {string} [failure] Why the project could not be optimized or compared.
 * @property {Saving[]} savings
 * @property {number} checkMs For the whole sequence.
 * @property {any[]} comparisons What `conform --json` said, for each VM.
 */

/** @param {unknown} value */
const digest = (value) => createHash('sha256').update(JSON.stringify(value)).digest('hex');

/** A saved comparison holds only for the worker that made it. */
function workerDigest() {
  const sources = [WORKER, join(WORKER, 'host')].flatMap((folder) =>
    readdirSync(folder)
      .filter((name) => /\.js(on)?$/.test(name))
      .map((name) => readFileSync(join(folder, name), 'utf8')),
  );
  return digest(sources.sort());
}

export class Survey {
  made = 0;
  reused = 0;
  #programs;
  #settings;
  #worker = workerDigest();
  #checker = {grpc: '', metrics: ''};
  #oracle = '';

  /**
   * @param {import('./programs.js').Programs} programs
   * @param {Settings} settings
   */
  constructor(programs, settings) {
    this.#programs = programs;
    this.#settings = settings;
  }

  async start() {
    const {work, seconds} = this.#settings;
    mkdirSync(join(work, 'comparisons'), {recursive: true});
    mkdirSync(join(work, 'optimized'), {recursive: true});
    const key = join(work, 'throwaway-key.pem');
    const pem = generateKeyPairSync('ed25519').privateKey.export({type: 'pkcs8', format: 'pem'});
    writeFileSync(key, pem, {mode: 0o600});
    this.#checker = await this.#programs.start('certiblock-server', '--signing-key', key);
    rmSync(key);
    const limits = ['--worker-seconds', seconds, '--max-call-seconds', this.#callSeconds()];
    const flags = [
      '--workers',
      '1',
      '--worker-dir',
      WORKER,
      '--checker',
      this.#checker.grpc,
      ...limits,
    ];
    this.#oracle = (await this.#programs.start('certiblock-oracle', ...flags)).grpc;
  }

  /**
   * @param {string} path
   * @returns {Promise<Finding>}
   */
  async examine(path) {
    const name = basename(path);
    const output = join(this.#settings.work, 'optimized', name);
    const whole = await this.#optimize(path, '-o', output);
    if (whole.failure)
      return {name, failure: whole.failure, savings: [], checkMs: 0, comparisons: []};

    const savings = [];
    for (const saving of whole.savings) {
      const alone = this.#settings.untimed
        ? {checkMs: NaN}
        : await this.#optimize(path, '--dry-run', '--only', saving.family);
      savings.push({...saving, checkMs: alone.checkMs});
    }
    const comparisons = [];
    for (const vm of this.#settings.vm)
      comparisons.push(await this.#compare(path, output, whole, vm));
    const failure = comparisons.find((comparison) => comparison.failure)?.failure;
    return {
      name,
      failure,
      savings,
      checkMs: this.#settings.untimed ? NaN : whole.checkMs,
      comparisons,
    };
  }

  /** Playing and the editor check may each take the worker's whole time. */
  #callSeconds() {
    return String(2 * Number(this.#settings.seconds) + 60);
  }

  /**
   * @param {string} path
   * @param {string[]} flags
   */
  async #optimize(path, ...flags) {
    const common = ['--lens', this.#settings.lens, '--server', this.#checker.grpc];
    const start = await this.#checksSoFar();
    const result = await this.#programs.certiblock('optimize', path, ...common, ...flags);
    const end = await this.#checksSoFar();
    return {...result, checkMs: (1000 * (end.seconds - start.seconds)) / (end.count - start.count)};
  }

  /** The checker's own account, which leaves out reading files and starting processes. */
  async #checksSoFar() {
    const text = await (await fetch(`http://${this.#checker.metrics}/metrics`)).text();
    const read = (/** @type {string} */ part) =>
      Number(
        new RegExp(`^certiblock_call_seconds_${part}\\{.*/Check"} (.+)`, 'm').exec(text)?.[1] ?? 0,
      );
    return {seconds: read('sum'), count: read('count')};
  }

  /**
   * @param {string} path
   * @param {string} output
   * @param {any} optimized
   * @param {string} vm
   */
  async #compare(path, output, optimized, vm) {
    const {work, lens, ticks, runs} = this.#settings;
    const flags = ['--lens', lens, '--vm', vm, '--ticks', ticks, '--runs', runs, '--editor'];
    const key = digest([optimized.before.digest, optimized.after.digest, flags, this.#worker]);
    const saved = join(work, 'comparisons', `${key}.json`);
    if (existsSync(saved)) {
      this.reused++;
      return JSON.parse(readFileSync(saved, 'utf8'));
    }
    this.made++;
    const service = ['--oracle', this.#oracle, '--timeout', this.#callSeconds()];
    const result = await this.#programs.certiblock('conform', path, output, ...flags, ...service);
    // What depends on the machine is tried again next time.
    if (!result.failure && !/out of time|the worker/.test(JSON.stringify(result))) {
      writeFileSync(`${saved}.part`, JSON.stringify(result));
      renameSync(`${saved}.part`, saved);
    }
    return result;
  }
}
