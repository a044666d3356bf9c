// What Lean is asked, and the answers that lean/check has recorded.

import {createHash} from 'node:crypto';
import {readFileSync} from 'node:fs';

import {EDITED_PROGRAMS, editsOf} from './edits.js';
import {play, PROGRAMS} from './programs.js';
import {print, term} from './terms.js';

const lines = (length, make) => Array.from({length}, (_, at) => `${print(make(at))}\n`).join('');

/** By the name of the file in lean/ that holds the answers, one line for each line. */
export const QUESTIONS = {
  traces: () => lines(PROGRAMS, play),
  edits: () =>
    lines(EDITED_PROGRAMS, (number) => {
      const {program, edits} = editsOf(number);
      return term(
        'edits',
        program,
        edits.map(({claim, after}) => term('edit', claim, after)),
      );
    }),
};

/** The first line of the answers. */
export const heading = (questions) =>
  `answers to ${createHash('sha256').update(questions).digest('hex')}`;

/** Throws if the generator no longer asks what Lean answered. */
export function recordedAnswers(topic) {
  const text = readFileSync(new URL(`../../lean/${topic}.txt`, import.meta.url), 'utf8');
  const [first, ...answers] = text.split('\n').slice(0, -1);
  if (first !== heading(QUESTIONS[topic]())) {
    throw new Error(`lean/${topic}.txt answers other programs than today's. Run lean/check.`);
  }
  return answers;
}
