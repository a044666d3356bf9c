// Runs the built programs.

import {execFile, spawn} from 'node:child_process';
import {join} from 'node:path';
import {createInterface} from 'node:readline';

export class Programs {
  #bin;
  /** @type {import('node:child_process').ChildProcess[]} */
  #services = [];

  /** @param {string} bin */
  constructor(bin) {
    this.#bin = bin;
  }

  /**
   * @param {string[]} args
   * @returns {Promise<any>} What the command prints under --json, or `{failure}` with the cause.
   */
  certiblock(...args) {
    const options = {maxBuffer: 1 << 30};
    return new Promise((resolve) => {
      execFile(join(this.#bin, 'certiblock'), [...args, '--json'], options, (error, stdout) => {
        const answered = stdout.startsWith('{');
        const result = answered ? JSON.parse(stdout) : {};
        const failed = !answered || error?.code === 2;
        resolve(failed ? {failure: result.error ?? `${error}`} : result);
      });
    });
  }

  /**
   * Starts a service on loopback.
   * @param {string} program
   * @param {string[]} args
   * @returns {Promise<{grpc: string, metrics: string}>}
   */
  start(program, ...args) {
    const ports = ['--listen', '127.0.0.1:0', '--metrics', '127.0.0.1:0'];
    const child = spawn(join(this.#bin, program), [...ports, ...args], {
      stdio: ['ignore', 'ignore', 'pipe'],
    });
    this.#services.push(child);
    return new Promise((resolve, reject) => {
      let last = '';
      createInterface({input: child.stderr}).on('line', (line) => {
        last = line;
        if (line.includes('"event":"listening"')) resolve(JSON.parse(line));
      });
      child.on('error', reject).on('close', () => reject(new Error(`${program} ended: ${last}`)));
    });
  }

  stop() {
    for (const child of this.#services) child.kill();
  }
}
