// Pairs the pictures of a folder of projects with those of its results under the debug lens, which
// keeps every costume in its place.
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { basename, join } from "node:path";

import { unzipSync } from "fflate";

function wornIn(path) {
  const entries = Object.entries(unzipSync(readFileSync(path)));
  const files = new Map(entries.map(([name, bytes]) => [basename(name), Buffer.from(bytes)]));
  const { targets } = JSON.parse(new TextDecoder().decode(files.get("project.json")));
  return targets
    .flatMap(({ costumes }) => costumes)
    .map(({ assetId, dataFormat }) => `${assetId}.${dataFormat}`)
    .map((name) => ({ name, bytes: files.get(name) }));
}

/** Gives {name, before, after} once for each PNG and SVG of each project. */
export function* picturePairs(folder, results) {
  for (const project of readdirSync(folder).filter((name) => /\.sb3$/i.test(name))) {
    if (!existsSync(join(results, project))) continue;
    const rewritten = wornIn(join(results, project));
    const seen = new Set();
    for (const [i, { name, bytes }] of wornIn(join(folder, project)).entries()) {
      if (!bytes || !/\.(png|svg)$/.test(name) || seen.has(name)) continue;
      seen.add(name);
      yield { name, before: bytes, after: rewritten[i].bytes };
    }
  }
}
