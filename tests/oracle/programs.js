// Runs the built programs for the tests, on loopback and in a scratch folder.

import {execFile, spawn} from 'node:child_process';
import {once} from 'node:events';
import {mkdirSync, mkdtempSync, rmSync, writeFileSync} from 'node:fs';
import {tmpdir} from 'node:os';
import {dirname, join} from 'node:path';
import {createInterface} from 'node:readline';
import {after} from 'node:test';
import {fileURLToPath} from 'node:url';

export const BIN =
  process.env.CERTIBLOCK_BIN ?? fileURLToPath(new URL('../../build/bin', import.meta.url));

const scratch = mkdtempSync(join(tmpdir(), 'certiblock-oracle-'));
const env = {...process.env, HOME: scratch, XDG_CONFIG_HOME: scratch, XDG_DATA_HOME: scratch};
const services = [];

after(async () => {
  for (const child of services) {
    if (child.kill()) await once(child, 'exit');
  }
  rmSync(scratch, {recursive: true});
});

export const scratchPath = (name) => join(scratch, name);

export function write(name, content) {
  const path = scratchPath(name);
  mkdirSync(dirname(path), {recursive: true});
  writeFileSync(path, typeof content === 'string' ? content : JSON.stringify(content));
  return path;
}

/** A worker's folder whose program is this source. */
export function workerFolder(name, source) {
  write(`${name}/node_modules/.package-lock.json`, {});
  write(`${name}/package.json`, {type: 'module'});
  return dirname(write(`${name}/main.js`, source));
}

export const fakeWorker = () =>
  workerFolder('fake', `(await import('${new URL('fake-worker.js', import.meta.url)}')).serve();`);

export const run = (program, args) =>
  new Promise((resolve) => {
    execFile(program, args, {env}, (error, stdout, stderr) => {
      resolve({code: error?.code ?? 0, stdout, stderr});
    });
  });

export const certiblock = (...args) => run(join(BIN, 'certiblock'), args);

/** Resolves to the service's addresses, once it listens. */
export function start(program, ...args) {
  const ports = ['--listen', '--http', '--metrics'].flatMap((flag) => [flag, '127.0.0.1:0']);
  const child = spawn(join(BIN, program), [...ports, ...args], {
    env,
    stdio: ['ignore', 'ignore', 'pipe'],
  });
  services.push(child);
  return new Promise((resolve, reject) => {
    let last = '';
    createInterface({input: child.stderr}).on('line', (line) => {
      last = line;
      if (line.includes('"event":"listening"')) resolve(JSON.parse(line));
    });
    child.on('close', () => reject(new Error(`${program} ended: ${last}`)));
  });
}

export const metricsOf = async (service) =>
  (await fetch(`http://${service.metrics}/metrics`)).text();
