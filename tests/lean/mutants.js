// Usage: node tests/lean/mutants.js [PATTERN]
// Changes the model in one place at a time, and fails unless some generated program then plays
// differently in Lean and on both Scratch VMs. Needs `lean` on PATH, and lean/check to have run.

import {spawn} from 'node:child_process';
import {mkdtempSync, readFileSync, rmSync, writeFileSync} from 'node:fs';
import {tmpdir} from 'node:os';
import {join} from 'node:path';
import {createInterface} from 'node:readline';
import {fileURLToPath} from 'node:url';

import {framesOnVm, SCRATCH_VMS} from './frames.js';
import {MUTATIONS} from './mutations.js';
import {play} from './programs.js';
import {QUESTIONS, recordedAnswers} from './questions.js';

const LEAN = fileURLToPath(new URL('../../lean/', import.meta.url));
const MODEL = ['State', 'Segment', 'Stack', 'Roster', 'Scheduler'];

const sourceOf = (path) =>
  readFileSync(join(LEAN, `${path}.lean`), 'utf8').replace(/^import .*/gm, '');

/** The model and the program that plays it, as one file. */
const source = [
  'import CertiBlock.Model.Syntax\nimport CertiBlock.Bridge.Terms',
  ...MODEL.map((name) => sourceOf(`CertiBlock/Model/${name}`)),
  sourceOf('CertiBlock/Bridge/Blocks'),
  sourceOf('Traces'),
].join('\n');

const questions = QUESTIONS.traces();
const traces = recordedAnswers('traces');

/** The recorded traces only say where to look; the VMs decide. */
async function firstDifference(file) {
  const env = {...process.env, LEAN_PATH: join(LEAN, '.lake/check')};
  const lean = spawn('lean', ['--run', file], {env, stdio: ['pipe', 'pipe', 'inherit']});
  lean.stdin.on('error', () => {}).end(questions);
  let number = 0;
  try {
    for await (const line of createInterface({input: lean.stdout})) {
      if (!/^[\d.!+ ]*$/.test(line)) throw new Error(`Lean says: ${line}`);
      let differs = line !== traces[number];
      for (const vm of SCRATCH_VMS) differs &&= line !== (await framesOnVm(play(number), vm));
      if (differs) return number;
      number++;
    }
  } finally {
    lean.kill();
  }
  return null;
}

const folder = mkdtempSync(join(tmpdir(), 'mutants-'));
try {
  const chosen = MUTATIONS.filter(([name]) => new RegExp(process.argv[2] ?? '').test(name));
  let caught = 0;
  for (const [name, from, to] of chosen) {
    if (source.split(from).length !== 2) throw new Error(`${name}: not one place has "${from}"`);
    const file = join(folder, 'Mutant.lean');
    writeFileSync(file, source.replace(from, to));
    const number = await firstDifference(file);
    console.log(`${name}: ${number === null ? 'NOT CAUGHT' : `caught by program ${number}`}`);
    if (number !== null) caught++;
  }
  console.log(`${caught} of ${chosen.length} caught`);
  process.exitCode = caught > 0 && caught === chosen.length ? 0 : 1;
} finally {
  rmSync(folder, {recursive: true});
}
