// Holds the Lean model to both Scratch VMs, frame by frame.

import assert from 'node:assert/strict';
import {test} from 'node:test';

import {framesOnVm, SCRATCH_VMS} from './frames.js';
import {play, PROGRAMS} from './programs.js';
import {recordedAnswers} from './questions.js';
import {print} from './terms.js';

const traces = recordedAnswers('traces');

test('Lean played every program, and most of them do something', () => {
  assert.equal(traces.length, PROGRAMS);
  const changing = traces.filter((trace) => new Set(trace.split(' ')).size > 1);
  assert.ok(changing.length > PROGRAMS / 2, `only ${changing.length} traces change`);
});

for (const version of SCRATCH_VMS) {
  test(`${PROGRAMS} programs give Lean's frames on VM ${version}`, async () => {
    for (let number = 0; number < PROGRAMS; number++) {
      const frames = await framesOnVm(play(number), version);
      const detail = `program ${number}\n${print(play(number))}\nVM:   ${frames}\nLean: ${traces[number]}`;
      assert.equal(frames, traces[number], detail);
    }
  });
}
