// Draws each picture that `batch --media --lens debug` rewrote, and its original, in the editor.
// Usage: node tests/web/media_drawing.js FOLDER RESULTS
import { isDeepStrictEqual } from "node:util";

import { openEasel } from "./support/costumes.js";
import { picturePairs } from "./support/rewritten.js";

const PAIRS_AT_ONCE = 50;

const [folder, results] = process.argv.slice(2);
const distinct = new Map();
for (const pair of picturePairs(folder, results)) {
  if (!pair.before.equals(pair.after)) distinct.set(pair.name, pair);
}
const pairs = [...distinct.values()];

const easel = await openEasel();
const counts = { same: 0, "of those blank": 0, different: 0, "not loaded": 0 };
while (pairs.length > 0) {
  const some = pairs.splice(0, PAIRS_AT_ONCE);
  const drawings = await easel.draw(some.flatMap(({ before, after }) => [before, after]));
  for (const [i, { name }] of some.entries()) {
    const [was, now] = drawings.slice(2 * i);
    const outcome = !isDeepStrictEqual(was, now) ? "different" : was.broken ? "not loaded" : "same";
    ++counts[outcome];
    if (outcome !== "same") console.log(`${name}: ${outcome}`);
    else if (was.blank) ++counts["of those blank"];
  }
  console.error(`${distinct.size - pairs.length} of ${distinct.size}`);
}
await easel.close();
console.log(counts);
process.exitCode = counts.same > 0 && counts.same === distinct.size ? 0 : 1;
