// Generates the messages from the protos, then bundles the page and the plugin into dist/.
import { execFileSync } from "node:child_process";
import { copyFileSync, mkdirSync, readdirSync, rmSync } from "node:fs";
import process from "node:process";

import { build } from "esbuild";

const PROTO_ROOT = "../../proto";
const EXAMPLE = "star-catcher.sb3";

const USERSCRIPT_HEADER = `// ==UserScript==
// @name     CertiBlock
// @description Makes the open project smaller, with proof that it plays the same.
// @match    https://turbowarp.org/*
// @match    https://scratch.mit.edu/projects/*
// @grant    none
// ==/UserScript==
var CERTIBLOCK_OPTIONS = { url: "http://127.0.0.1:7410" };`;

function generate() {
  mkdirSync("src/gen", { recursive: true });
  const protos = readdirSync(`${PROTO_ROOT}/certiblock/v1`).map((name) => `certiblock/v1/${name}`);
  const options = [
    `--proto_path=${PROTO_ROOT}`,
    "--plugin=node_modules/.bin/protoc-gen-es",
    "--es_out=target=ts,import_extension=js:src/gen",
  ];
  execFileSync("protoc", [...options, ...protos], { stdio: "inherit" });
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

async function bundle() {
  const common = { bundle: true, minify: true, target: "es2022" };
  await build({
    ...common,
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

  await build({
    ...common,
    entryPoints: ["src/plugin/userscript.ts"],
    outfile: "dist/plugin/certiblock.user.js",
    format: "iife",
    // zip.js would find its workers by this; it runs without them here.
    define: { "import.meta.url": '""' },
    banner: { js: USERSCRIPT_HEADER },
  });
}

process.chdir(import.meta.dirname);
for (const folder of ["src/gen", "dist/page", "dist/plugin"]) {
  rmSync(folder, { recursive: true, force: true });
}
generate();
await bundle();
