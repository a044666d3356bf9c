// Generates src/gen, then bundles the userscript and the page into dist/.
// With --engine FILE, the userscript carries that engine.wasm, and the static page is bundled too.
// With --package, it compiles the SDK for `npm pack` in place of the page.
import { execFileSync } from "node:child_process";
import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import process from "node:process";
import { parseArgs } from "node:util";

import { build } from "esbuild";

import { bundleServedPage, bundleSite, bundleUserscript } from "./bundle.js";
import { writeCatalogues } from "./catalogues.js";

const PROTO_ROOT = "../../proto";

function generate() {
  rmSync("src/gen", { recursive: true, force: true });
  mkdirSync("src/gen", { recursive: true });
  const protos = readdirSync(`${PROTO_ROOT}/certiblock/v1`).map((name) => `certiblock/v1/${name}`);
  const options = [
    `--proto_path=${PROTO_ROOT}`,
    "--plugin=node_modules/.bin/protoc-gen-es",
    "--es_out=target=ts,import_extension=js:src/gen",
  ];
  execFileSync("protoc", [...options, ...protos], { stdio: "inherit" });
  const faults = readFileSync("../../wire/known_faults.json", "utf8");
  writeFileSync("src/gen/known-faults.ts", `export const KNOWN_FAULTS = ${faults}`);
}

/** As text, so that the SDK needs no second file, and a plugin can start it on any origin. */
async function generateWorker() {
  const { outputFiles } = await build({
    bundle: true,
    minify: true,
    target: "es2022",
    entryPoints: ["src/wasm/browser-worker.ts"],
    format: "iife",
    write: false,
  });
  const source = JSON.stringify(outputFiles[0].text);
  writeFileSync("src/gen/engine-worker.ts", `export const ENGINE_WORKER: string = ${source};\n`);
}

function compileLibrary() {
  rmSync("dist/lib", { recursive: true, force: true });
  execFileSync("node_modules/.bin/tsc", ["-p", "tsconfig.lib.json"], { stdio: "inherit" });
}

const { values: flags } = parseArgs({
  options: { engine: { type: "string" }, package: { type: "boolean" } },
});
const engine = flags.engine === undefined ? undefined : readFileSync(flags.engine);

process.chdir(import.meta.dirname);
generate();
await generateWorker();
writeCatalogues();
await bundleUserscript(engine);
if (flags.package) compileLibrary();
else await bundleServedPage();
if (engine) await bundleSite(engine);
