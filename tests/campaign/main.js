// The long form of the campaign; scripts/campaign builds the driver and starts this.

import { existsSync } from "node:fs";
import { parseArgs } from "node:util";

import { Campaign } from "./campaign.js";
import { ablation } from "./parts/ablation.js";
import { differential } from "./parts/differential.js";
import { perturbation } from "./parts/perturbation.js";
import { seeded } from "./parts/seeded.js";
import { sharpness } from "./parts/sharpness.js";

// Each with its default count.
const PARTS = {
  perturbation: [perturbation, 50_000],
  differential: [differential, 50_000],
  sharpness: [sharpness, 2_000],
  ablation: [ablation, 1_000],
  seeded: [seeded, 5],
};

function readOptions() {
  const text = { type: "string" };
  const { values, positionals } = parseArgs({
    options: { driver: text, weakened: text, work: text, corpus: text, seed: text, count: text },
    allowPositionals: true,
  });
  if (positionals.length !== 1 || !Object.hasOwn(PARTS, positionals[0])) {
    throw new Error(`name one part: ${Object.keys(PARTS).join(", ")}`);
  }
  const [part, defaultCount] = PARTS[positionals[0]];
  const whole = (name, otherwise) => {
    if (!/^\d+$/.test(values[name] ?? "0")) throw new Error(`--${name} takes a whole number`);
    return Number(values[name] ?? otherwise);
  };
  if (values.corpus ? !existsSync(values.corpus) : part === seeded) {
    throw new Error("--corpus must name a folder of projects");
  }
  return { ...values, part, seed: whole("seed", 1), count: whole("count", defaultCount) };
}

function printTables(campaign) {
  for (const [title, table] of Object.entries(campaign.tables)) {
    const columns = [...new Set(Object.values(table).flatMap(Object.keys))];
    const rows = Object.entries(table).sort(([a], [b]) => Number(a > b) - Number(a < b));
    const lines = [
      [title, ...columns],
      ["---", ...columns.map(() => "---:")],
      ...rows.map(([name, row]) => [name, ...columns.map((it) => row[it] ?? 0)]),
      ["all", ...columns.map((it) => campaign.total(title, it))],
    ];
    const cell = (value) => value.toLocaleString("en-US");
    console.log(`${lines.map((line) => `| ${line.map(cell).join(" | ")} |`).join("\n")}\n`);
  }
}

let options;
try {
  options = readOptions();
} catch (error) {
  console.error(`campaign: ${error.message}`);
  process.exit(2);
}
const campaign = await Campaign.start(options);
const progress = () => console.error(JSON.stringify(campaign.tables.projects));
setInterval(progress, 60_000).unref();
try {
  await options.part(campaign, options.count);
} catch (error) {
  progress();
  console.error(error);
  campaign.failures.push(error.message);
}
campaign.driver.close();
printTables(campaign);
const { user, system } = process.cpuUsage();
console.log(
  `${campaign.failures.length} failures; ${Math.round((user + system) / 1e6)} s of CPU in Node`,
);
process.exitCode = campaign.failures.length > 0 ? 1 : 0;
