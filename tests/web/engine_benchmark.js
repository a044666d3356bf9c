// Compares the local engine's processor time with the native services', and weighs the static page.
// Usage, after scripts/package: node tests/web/engine_benchmark.js FOLDER
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";

import { CertiBlock, LocalEngine, readProject } from "../../dist/lib/node/index.js";
import { serveNative } from "../wasm/native.js";
import { launch, newPage } from "./support/browser.js";
import { listen } from "./support/http.js";
import { bundleSources } from "./support/sdk.js";
import { makeKeys, ROOT, WEB } from "./support/serve.js";

const PASSES = 3;
const TICKS_PER_SECOND = 100;

const folder = process.argv[2];
if (!folder) throw new Error("usage: node tests/web/engine_benchmark.js FOLDER");
const files = readdirSync(folder).map((name) => readFileSync(join(folder, name)));
const projects = await Promise.all(files.map((file) => readProject(file)));
const keys = makeKeys("benchmark");

/** The seconds on each clock, for the first pass and for the best. */
async function measure(pass, ...clocks) {
  const read = () => Promise.all(clocks.map((clock) => clock()));
  const passes = [];
  for (let i = 0; i < PASSES; i++) {
    const start = await read();
    await pass();
    passes.push((await read()).map((end, index) => end - start[index]));
  }
  return clocks.map((_, i) => [passes[0][i], Math.min(...passes.map((times) => times[i]))]);
}

const optimizeAll = (engine) => async () => {
  for (const project of projects) await engine.optimize(project);
};

function ownSeconds() {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1e6;
}

async function natively() {
  const server = await serveNative(keys.privateFile);
  const serverSeconds = () => {
    const [user, system] = readFileSync(`/proc/${server.pid}/stat`, "utf8").split(" ").slice(13);
    return (Number(user) + Number(system)) / TICKS_PER_SECOND;
  };
  const both = () => serverSeconds() + ownSeconds();
  const times = await measure(optimizeAll(new CertiBlock(server)), serverSeconds, both);
  await server.stop();
  return times;
}

async function inChromium() {
  const served = {
    "/sdk.js": ["text/javascript", readFileSync(await bundleSources("sdk", "sdk/index.ts"))],
    "/engine.wasm": ["application/wasm", readFileSync(join(ROOT, "dist/engine.wasm"))],
    ...Object.fromEntries(files.map((file, index) => [`/${index}`, ["application/zip", file]])),
  };
  const host = await listen(({ url }, response) => {
    const [type, body] = served[url] ?? ["text/html", ""];
    response.writeHead(200, { "content-type": type }).end(body);
  });
  const browser = await launch();
  const { page } = await newPage(browser);
  await page.goto(host.origin);
  await page.evaluate(async (count) => {
    const sdk = await import("/sdk.js");
    const read = async (_, index) => sdk.readProject(await (await fetch(`/${index}`)).blob());
    const inputs = await Promise.all(Array.from({ length: count }, read));
    const engine = new sdk.LocalEngine({ wasm: "/engine.wasm" });
    window.pass = async () => {
      for (const input of inputs) await engine.optimize(input);
    };
  }, files.length);
  const session = await browser.newBrowserCDPSession();
  const rendererSeconds = async () =>
    (await session.send("SystemInfo.getProcessInfo")).processInfo
      .filter(({ type }) => type === "renderer")
      .reduce((sum, { cpuTime }) => sum + cpuTime, 0);
  const times = await measure(() => page.evaluate(() => window.pass()), rendererSeconds);
  await browser.close();
  host.stop();
  return times;
}

console.log(`| ${projects.length} projects | First pass | Best pass | Times native |`);
console.log("|---|---:|---:|---:|");
const [alone, withSdk] = await natively();
function printRow(name, [first, best]) {
  const cells = [`${first.toFixed(2)} s`, `${best.toFixed(2)} s`, (best / alone[1]).toFixed(1)];
  console.log(`| ${name} | ${cells.join(" | ")} |`);
}
printRow("The native services alone", alone);
printRow("Those and the SDK", withSdk);
const local = new LocalEngine({ signingKey: keys.privateKey });
printRow("The local engine in Node", ...(await measure(optimizeAll(local), ownSeconds)));
printRow("The local engine in Chromium", ...(await inChromium()));

const site = join(WEB, "dist/site");
const gzipped = (path) => gzipSync(readFileSync(path)).length;
const total = readdirSync(site).reduce((sum, name) => sum + gzipped(join(site, name)), 0);
const engine = gzipped(join(ROOT, "dist/engine.wasm"));
console.log(`\nGzipped, the static page is ${total} bytes, of which the engine is ${engine}.`);
