import assert from 'node:assert/strict';
import {readdirSync, readFileSync} from 'node:fs';
import {test} from 'node:test';

import {checkHealth, compare, VM_VERSIONS} from '../../oracle/worker/index.js';
import {assets, TRAPS} from './projects.js';

const ONLY_ON = {'scratch-vm-5': '5.0.300', 'scratch-vm-15': '15.1.1'};

/** What the VM must show, or null where the case says that it may show nothing. */
function expectedOutcome({expect, evidence, only}, vm) {
  if (expect === 'accept') return 'agree';
  const visible = evidence === 'vm' && (!only || only === 'seeded-replay' || ONLY_ON[only] === vm);
  return visible ? 'mismatch' : null;
}

for (const name of readdirSync(new URL('cases', TRAPS))) {
  const read = (part) => readFileSync(new URL(`cases/${name}/${part}.json`, TRAPS), 'utf8');
  const trap = JSON.parse(read('case'));
  const versions = VM_VERSIONS.filter((vm) => expectedOutcome(trap, vm));
  if (versions.length === 0) continue;

  // The case's `run` hints are not passed on: the worker has to find the input itself.
  test(name, async () => {
    for (const vm of versions) {
      const before = {json: read('before'), assets};
      const kept = Object.entries(assets).filter(([file]) => !trap.files_removed?.includes(file));
      const after = {json: read('after'), assets: Object.fromEntries(kept)};
      const request = {before, after, vm, lens: trap.lens};
      const result = await compare(request);
      assert.equal(result.outcome, expectedOutcome(trap, vm), JSON.stringify(result));
      if (trap.expect === 'accept') assert.deepEqual((await checkHealth(request)).problems, []);
    }
  });
}
