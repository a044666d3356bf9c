// Sets --media beside oxipng, on the PNGs that the costumes of a folder of projects hold.
// Usage: node tests/web/media_benchmark.js FOLDER NEW_RESULTS_FOLDER
import { execFileSync, spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, readdirSync, statSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";

import { picturePairs } from "./support/rewritten.js";
import { BIN, TEMP } from "./support/serve.js";

const OXIPNG = "@napi-rs/image@1.15.0";

const [folder, results] = process.argv.slice(2);
if (!results || existsSync(results)) throw new Error("Give a folder of projects, and a new one.");

/** Returns its processor time, and the bytes of the archives that it wrote. */
function batch(output, ...flags) {
  const timed = 'TIMEFORMAT="%U %S"; time "$@" >/dev/null';
  const command = [join(BIN, "certiblock"), "batch", folder, "-o", output, "--lens", "debug"];
  const { stderr } = spawnSync("bash", ["-c", timed, "bash", ...command, ...flags], {
    encoding: "utf8",
    env: { ...process.env, CERTIBLOCK_HOME: TEMP, LC_ALL: "C" },
  });
  if (!existsSync(output)) throw new Error(stderr);
  const [user, system] = stderr.trim().split("\n").at(-1).split(" ").map(Number);
  const archives = readdirSync(output).filter((name) => /\.sb3$/i.test(name));
  const bytes = archives.reduce((sum, name) => sum + statSync(join(output, name)).size, 0);
  return { seconds: user + system, bytes };
}

function pngsIn(name, bytes) {
  if (name.endsWith(".png")) return [bytes];
  const links = bytes.toString("latin1").matchAll(/href=["']data:image\/png;base64,([^"']*)/g);
  return [...links].map(([, text]) => Buffer.from(text.replace(/&#\w+;/g, ""), "base64"));
}

// Only this script needs it, so it is no dependency of the tests.
execFileSync("npm", ["install", "--ignore-scripts", "--prefix", TEMP, OXIPNG]);
const { losslessCompressPngSync } = createRequire(join(TEMP, "index.js"))("@napi-rs/image");

const oxipng = { seconds: 0, saved: 0, sizes: new Map() };

/** Like a batch, it does each distinct picture once. */
function oxipngSize(png) {
  const key = createHash("sha256").update(png).digest("hex");
  if (!oxipng.sizes.has(key)) {
    const start = process.cpuUsage();
    try {
      oxipng.sizes.set(key, Math.min(losslessCompressPngSync(png).length, png.length));
    } catch {
      oxipng.sizes.set(key, png.length);
    }
    const { user, system } = process.cpuUsage(start);
    oxipng.seconds += (user + system) / 1e6;
  }
  return oxipng.sizes.get(key);
}

const media = batch(results, "--media");
const plain = batch(join(TEMP, "plain"));
let [total, saved] = [0, 0];
for (const { name, before, after } of picturePairs(folder, results)) {
  const rewritten = pngsIn(name, after);
  for (const [i, png] of pngsIn(name, before).entries()) {
    total += png.length;
    saved += png.length - rewritten[i].length;
    oxipng.saved += png.length - oxipngSize(png);
  }
}

const seconds = (time) => `${time.toFixed(1)} s`;
console.log(`${oxipng.sizes.size} distinct PNGs, which take ${total} bytes in all projects`);
console.log(`oxipng saves ${oxipng.saved} in ${seconds(oxipng.seconds)}`);
console.log(`--media saves ${saved}, ${((100 * saved) / oxipng.saved).toFixed(1)}% of that`);
console.log(`A batch takes ${seconds(media.seconds)} with it, ${seconds(plain.seconds)} without`);
console.log(`Its archives take ${media.bytes} bytes with it, ${plain.bytes} without`);
