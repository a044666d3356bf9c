// Usage: node tests/lean/ask.js traces|edits
// Prints the heading of that file of answers, and then the questions. lean/check runs it.

import {heading, QUESTIONS} from './questions.js';

const questions = QUESTIONS[process.argv[2]]();
process.stdout.write(`${heading(questions)}\n${questions}`);
