import assert from 'node:assert/strict';
import {existsSync, readdirSync, readFileSync} from 'node:fs';
import {test} from 'node:test';

import {checkHealth, compare, VM_VERSIONS} from '../../oracle/worker/index.js';
import {assets, filesIn, TRAPS} from './projects.js';

const SCRATCH = ['15.1.1', '5.0.300'];

/** The VMs on which a rejected pair must differ, by the `only` of its case. */
const DIFFERS_ON = {
  undefined: SCRATCH,
  'seeded-replay': SCRATCH,
  'scratch-vm-5': ['5.0.300'],
  'scratch-vm-15': ['15.1.1'],
  turbowarp: ['turbowarp'],
  editor: SCRATCH,
};

for (const name of readdirSync(new URL('cases', TRAPS))) {
  const path = (part) => new URL(`cases/${name}/${part}.json`, TRAPS);
  const read = (part) => readFileSync(path(part), 'utf8');
  const trap = JSON.parse(read('case'));
  const differsOn = trap.evidence === 'vm' ? (DIFFERS_ON[trap.only] ?? []) : [];
  const versions = trap.expect === 'accept' ? VM_VERSIONS : differsOn;
  if (versions.length === 0) continue;

  // The case's `run` hints are not passed on: the worker has to find the input itself.
  test(name, async () => {
    const own = (side) => filesIn(new URL(`cases/${name}/${side}/`, TRAPS));
    const before = {json: read('before'), assets: {...assets, ...own('before')}};
    const kept = Object.entries(assets).filter(([file]) => !trap.files_removed?.includes(file));
    const after = {json: read('after'), assets: {...Object.fromEntries(kept), ...own('after')}};
    const other = existsSync(path('earlier.before'))
      ? {before: {json: read('earlier.before'), assets}, after: {json: read('earlier.after'), assets}}
      : undefined;
    for (const vm of versions) {
      const request = {before, after, other, vm, lens: trap.lens};
      const result = await compare(request);
      const agrees = trap.expect === 'accept' || trap.only === 'editor';
      assert.equal(result.outcome, agrees ? 'agree' : 'mismatch', JSON.stringify(result));
      if (!agrees) continue;
      const {problems} = await checkHealth(request);
      assert.equal(problems.length > 0, trap.only === 'editor', vm + JSON.stringify(problems));
    }
  });
}

// A project that does not load can make the VM leave a promise rejected, which the runner would
// hold against this file. Outside a comparison, one still ends the process.
process.removeAllListeners('unhandledRejection');
