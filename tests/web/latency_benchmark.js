// Times Optimize over Connect on loopback, for the project of median project.json size in a folder.
// Usage: node tests/web/latency_benchmark.js FOLDER [REQUESTS]
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";

import { unzipSync } from "fflate";

import { sdk } from "./support/sdk.js";
import { serve } from "./support/serve.js";

const WARM_UP = 20;

function medianProject(folder) {
  const projects = readdirSync(folder)
    .filter((name) => /\.sb3$/i.test(name))
    .map((name) => {
      let size = 0;
      const measure = (file) => {
        if (file.name.endsWith("project.json")) size ||= file.originalSize;
        return false;
      };
      unzipSync(readFileSync(join(folder, name)), { filter: measure });
      return { name, size };
    })
    .sort((a, b) => a.size - b.size);
  if (projects.length === 0) throw new Error(`${folder} holds no .sb3 file`);
  return { ...projects[projects.length >> 1], among: projects.length };
}

async function time(label, requests, call) {
  const times = [];
  for (let i = -WARM_UP; i < requests; ++i) {
    const start = performance.now();
    await call();
    if (i >= 0) times.push(performance.now() - start);
  }
  times.sort((a, b) => a - b);
  const at = (share) => times[Math.floor(share * (times.length - 1))].toFixed(2).padStart(7);
  console.log(`${label.padEnd(44)} p50 ${at(0.5)} ms   p99 ${at(0.99)} ms`);
}

const [folder, count = "300"] = process.argv.slice(2);
const requests = Number(count);
if (!folder || !Number.isInteger(requests) || requests < 1) {
  console.error("Usage: node tests/web/latency_benchmark.js FOLDER [REQUESTS]");
  process.exit(2);
}
const { name, size, among } = medianProject(folder);
const file = readFileSync(join(folder, name));
const project = await sdk.readProject(file, { repairEncoding: true });
console.log(
  `${name}: ${size} bytes of JSON and ${project.assets.length} assets, the median of ${among}`,
);

const server = await serve();
const client = new sdk.CertiBlock({ url: server.url });
await time("round trip (GetCapabilities)", requests, () => client.capabilities());
for (const lens of ["debug", "player"]) {
  await time(`optimize and verify the receipt, ${lens} lens`, requests, () =>
    client.optimize(project, { lens }),
  );
}
await time("the same from .sb3 to .sb3, player lens", requests, async () => {
  const result = await client.optimize(await sdk.readProject(file, { repairEncoding: true }));
  await sdk.writeProject(result.project);
});
await server.stop();
