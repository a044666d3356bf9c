import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";

import { savingsChart } from "./chart.js";

const STRUCTURAL = "comment_cleanup,unused_asset,dead_broadcast,dead_code";
const COLUMNS = ["file", "stock", "turbowarp_bytes", "xeltalliv_bytes"];

/** @param {string} path @returns {Record<string, string>[]} */
function readBaselines(path) {
  const [header, ...rows] = readFileSync(path, "utf8")
    .trim()
    .split(/\r?\n/)
    .map((line) => line.split("\t"));
  const missing = COLUMNS.filter((name) => !header.includes(name));
  if (missing.length > 0) throw new Error(`${path} has no column ${missing.join(", ")}`);
  return rows.map((row) => Object.fromEntries(header.map((name, i) => [name, row[i]])));
}

/** @param {string} program @param {string} scratch @param {string} input */
function measure(program, scratch, input) {
  /** @param {string[]} args */
  const run = (...args) => {
    const env = { ...process.env, CERTIBLOCK_HOME: scratch };
    const done = spawnSync(program, [...args, "--json"], { env, encoding: "utf8", maxBuffer: 1e9 });
    if (done.status !== 0) throw new Error(`${args.join(" ")}: ${done.stderr || done.stdout}`);
    return JSON.parse(done.stdout);
  };
  const output = join(scratch, "output");
  const player = run("optimize", input, "-o", output);
  run("verify", `${output}.receipt.json`, input, output);
  return {
    before: Number(player.before.json_bytes),
    player: Number(player.after.json_bytes),
    debug: Number(run("optimize", input, "--dry-run", "--lens", "debug").after.json_bytes),
    structural: run("optimize", input, "--dry-run", "--only", STRUCTURAL).savings.length > 0,
    settled: !run("optimize", output, "--dry-run").changed,
    limit: Number(player.scratch_json_limit),
  };
}

/** @param {string[]} args */
function main([program, folder, baselines, chart]) {
  if (!baselines) throw new Error("usage: scripts/size-report FOLDER BASELINES.tsv [CHART.svg]");
  const scratch = mkdtempSync(join(tmpdir(), "certiblock-sizes-"));
  process.on("exit", () => rmSync(scratch, { recursive: true }));
  const all = readBaselines(baselines).map((row) => ({
    stock: row.stock === "yes",
    turbowarp: Number(row.turbowarp_bytes),
    xeltalliv: Number(row.xeltalliv_bytes),
    ...measure(program, scratch, resolve(folder, row.file)),
  }));
  const stock = all.filter((row) => row.stock);

  /** @param {string} label @param {"player" | "debug" | "turbowarp" | "xeltalliv"} key */
  const series = (label, key) => ({
    label,
    savings: stock.map((row) => 100 * (1 - row[key] / row.before)).sort((a, b) => a - b),
  });
  const curves = [
    series("CertiBlock", "player"),
    series("CertiBlock --lens debug", "debug"),
    series("TurboWarp", "turbowarp"),
    series("Xeltalliv", "xeltalliv"),
  ];
  for (const { label, savings } of curves) {
    const at = (/** @type {number} */ share) => {
      const place = (savings.length - 1) * share;
      return ((savings[Math.floor(place)] + savings[Math.ceil(place)]) / 2).toFixed(1);
    };
    console.log(`${label}: saves ${at(0.5)}% at the median (${at(0.1)}% to ${at(0.9)}%)`);
  }
  /** @param {string} what @param {typeof all} rows @param {(row: typeof all[0]) => boolean} holds */
  const count = (what, rows, holds) =>
    console.log(`${what}: ${rows.filter(holds).length} of ${rows.length}`);
  count("Verified, and a second run finds nothing", all, (row) => row.settled);
  count("Stock projects that shrink", stock, (row) => row.player < row.before);
  count("Smaller than TurboWarp's result", stock, (row) => row.player < row.turbowarp);
  count("Rewritten by the four structural families", stock, (row) => row.structural);
  for (const row of all.filter(({ before, limit }) => before > limit)) {
    console.log(`Over Scratch's limit: ${row.before} -> ${row.player} (debug ${row.debug})`);
  }
  if (chart) writeFileSync(chart, savingsChart(curves));
}

try {
  main(process.argv.slice(2));
} catch (error) {
  console.error(error instanceof Error ? error.message : error);
  process.exitCode = 2;
}
