// Generates the messages and the known faults, then bundles the userscript and the page into dist/.
// With --package, it compiles the SDK for `npm pack` in place of the page.
import { execFileSync } from "node:child_process";
import { copyFileSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import process from "node:process";

import { build } from "esbuild";

const PROTO_ROOT = "../../proto";
const EXAMPLE = "star-catcher.sb3";

const BUNDLING = { bundle: true, minify: true, target: "es2022" };

const USERSCRIPT_HEADER = `// ==UserScript==
// @name     CertiBlock
// @description Makes the open project smaller, with proof that it plays the same.
// @match    https://turbowarp.org/*
// @match    https://scratch.mit.edu/projects/*
// @grant    none
// ==/UserScript==
var CERTIBLOCK_OPTIONS = { url: "http://127.0.0.1:7410" };`;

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
    ...BUNDLING,
    entryPoints: ["src/wasm/browser-worker.ts"],
    format: "iife",
    write: false,
  });
  const source = JSON.stringify(outputFiles[0].text);
  writeFileSync("src/gen/engine-worker.ts", `export const ENGINE_WORKER: string = ${source};\n`);
}

/**
 * scratchblocks keeps its styles in a script, and the page may load them only from a file.
 * @type {import("esbuild").Plugin}
 */
const scratchblocksStyles = {
  name: "scratchblocks-styles",
  setup(bundler) {
    const namespace = "scratchblocks";
    bundler.onResolve({ filter: /^scratchblocks\.css$/ }, ({ path }) => ({ path, namespace }));
    bundler.onLoad({ filter: /.*/, namespace }, async () => ({
      contents: (await import("scratchblocks/scratch3/style.css.js")).default,
      loader: "css",
    }));
  },
};

async function bundlePage() {
  await build({
    ...BUNDLING,
    entryPoints: [
      { in: "src/page/main.ts", out: "page" },
      { in: "src/page/page.css", out: "page" },
    ],
    outdir: "dist/page",
    format: "esm",
    define: { EXAMPLE_NAME: JSON.stringify(EXAMPLE) },
    plugins: [scratchblocksStyles],
  });
  for (const name of ["index.html", "icon.svg"])
    copyFileSync(`src/page/${name}`, `dist/page/${name}`);
  copyFileSync(`../../examples/${EXAMPLE}`, "dist/page/example.sb3");
}

async function bundleUserscript() {
  await build({
    ...BUNDLING,
    entryPoints: ["src/plugin/userscript.ts"],
    outfile: "dist/plugin/certiblock.user.js",
    format: "iife",
    // zip.js would find its workers by this; it runs without them here.
    define: { "import.meta.url": '""' },
    banner: { js: USERSCRIPT_HEADER },
  });
}

function compileLibrary() {
  rmSync("dist/lib", { recursive: true, force: true });
  execFileSync("node_modules/.bin/tsc", ["-p", "tsconfig.lib.json"], { stdio: "inherit" });
}

process.chdir(import.meta.dirname);
generate();
await generateWorker();
await bundleUserscript();
if (process.argv.includes("--package")) compileLibrary();
else await bundlePage();
