// Holds the C++ families to the verdicts of the checker that Lean proves sound, and docs/proofs.md
// to the C++ families.

import assert from 'node:assert/strict';
import {readFileSync} from 'node:fs';
import {after, test} from 'node:test';

import {Driver} from '../campaign/driver.js';
import {assets} from '../oracle/projects.js';
import {EDITED_PROGRAMS, editsOf} from './edits.js';
import {recordedAnswers} from './questions.js';
import {projectJson} from './spelling.js';

/** For each kind of edit, the obligations that are seen to refuse an edit that Lean refuses too. */
const SHARED = {
  'custom_block_names argument_name': ['unambiguous'],
  'custom_block_names custom_block_name': ['name_free'],
  'data_names message_name': ['unambiguous'],
  'data_names variable_name': ['unambiguous'],
  'dead_broadcast statement': ['no_receiver', 'tail_rule'],
  'dead_code script': ['never_runs', 'uncalled', 'not_awaited', 'thread_unseen'],
  'empty_block statement': ['does_nothing', 'tail_rule'],
  'media_names costume_name': ['unambiguous', 'name_free', 'name_unread'],
  'media_names sound_name': ['unambiguous', 'name_free'],
  'short_ids block_ids': ['fresh_id'],
  'short_ids data_ids': ['fresh_id'],
  'sprite_names sprite_name': ['unambiguous'],
  'unreachable_tail tail': ['after_end'],
  'unread_write statement': ['unread', 'tail_rule'],
  'unused_asset costume': ['not_selected', 'selected_by_name', 'not_worn', 'number_unread'],
  'unused_asset merge': ['identical', 'selected_by_name', 'number_unread'],
  'unused_asset sound': ['not_selected', 'selected_by_name'],
  'unused_asset variable': ['unreferenced'],
};

/** Why the checker may refuse what Lean proves safe, and the kinds and obligations that do. */
const STRICTER = {
  "TurboWarp's compiler is outside the model": [
    'dead_broadcast statement body_stays',
    'dead_broadcast statement types_kept',
    'empty_block statement body_stays',
    'empty_block statement effect_free',
    'unreachable_tail tail types_kept',
    'unread_write statement body_stays',
  ],
  'the model has no labels, hit masks, computed names or made-up variables': [
    'data_names variable_name name_hidden',
    'media_names costume_name selected_by_name',
    'unused_asset merge not_touched',
    'unused_asset variable unreferenced',
  ],
  'a name must be free even where nothing uses it': [
    'custom_block_names argument_name unambiguous',
    'data_names message_name unambiguous',
    'media_names costume_name unambiguous',
    'media_names sound_name unambiguous',
    'sprite_names sprite_name unambiguous',
  ],
  'a costume is merged or renamed as if it were worn': [
    'media_names costume_name name_unread',
    'unused_asset merge identical',
    'unused_asset merge name_unread',
    'unused_asset merge number_unread',
  ],
  'an "if" must be empty, not just hold nothing that acts': ['empty_block statement does_nothing'],
  'waits count even in dead scripts, and stops and promises by the sprite': [
    'dead_code script not_awaited',
    'dead_code script thread_unseen',
  ],
};

const driver = new Driver(`${process.env.CERTIBLOCK_BIN}/campaign_driver`);
after(() => driver.close());

const files = Object.fromEntries(Object.keys(assets).map((name) => [name, name]));
const asProject = (program) => ({json: projectJson(program, true), files});

/** Lists the edits by their kind and both verdicts. The checker's is "accepts" or an obligation. */
async function judgeAll() {
  await driver.store(assets);
  const verdicts = recordedAnswers('edits');
  const outcomes = new Map();
  for (let number = 0; number < EDITED_PROGRAMS; number++) {
    const {program, edits} = editsOf(number);
    assert.equal(verdicts[number].length, edits.length);
    const claims = edits.map(({step, after}) => ({
      after: asProject(after),
      lens: 'player',
      steps: [step],
    }));
    const replies = await driver.check(asProject(program), claims);
    edits.forEach(({step}, at) => {
      const kind = `${step.family} ${step.edits[0].kind}`;
      const outcome = {
        kind,
        safe: verdicts[number][at] === '1',
        checker: replies[at].refused ?? 'accepts',
      };
      const key = JSON.stringify(outcome);
      if (!outcomes.has(key))
        outcomes.set(key, {...outcome, count: 0, first: `program ${number}, edit ${at}`});
      outcomes.get(key).count++;
    });
  }
  return [...outcomes.values()].sort((a, b) => a.kind.localeCompare(b.kind));
}

const outcomes = await judgeAll();
const having = (safe, accepted) =>
  outcomes.filter((it) => it.safe === safe && (it.checker === 'accepts') === accepted);
const total = (rows) => rows.reduce((sum, {count}) => sum + count, 0);
const nameOf = ({kind, checker}) => `${kind} ${checker}`;
const names = (rows) => rows.map(nameOf).sort();

test('the checker accepts no edit that Lean refuses', (t) => {
  assert.deepEqual(having(false, true), []);
  t.diagnostic(`${total(having(true, true))} accepted by both`);
  t.diagnostic(`${total(having(false, false))} refused by both`);
});

test('every kind of edit is accepted by both, and refused by both for each of its conditions', () => {
  const kinds = Object.keys(SHARED).sort();
  const often = having(true, true).filter(({count}) => count >= 20);
  assert.deepEqual(often.map(({kind}) => kind).sort(), kinds);
  const needed = kinds.flatMap((kind) => SHARED[kind].map((obligation) => `${kind} ${obligation}`));
  const seen = names(having(false, false));
  for (const refusal of needed) assert.ok(seen.includes(refusal), refusal);
});

test('the checker is stricter than Lean only for known reasons', (t) => {
  const stricter = having(true, false);
  assert.deepEqual(names(stricter), Object.values(STRICTER).flat().sort());
  for (const [reason, known] of Object.entries(STRICTER)) {
    const count = total(stricter.filter((row) => known.includes(nameOf(row))));
    t.diagnostic(`${count} refused by the checker alone: ${reason}`);
  }
});

test('docs/proofs.md has one row for each family', async () => {
  const page = readFileSync(new URL('../../docs/proofs.md', import.meta.url), 'utf8');
  const rows = [...page.matchAll(/^\| `(\w+)` \| (?:Proved|Outside)\b/gm)].map(([, name]) => name);
  const families = await driver.families();
  assert.deepEqual(rows.sort(), families.map(({name}) => name).sort());
});
