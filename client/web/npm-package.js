// Fills dist/ at the root of the checkout, which is the npm package `certiblock`. Run it after
// build.js, with the folder of the WebAssembly build.
import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import process from "node:process";

import { build } from "esbuild";

const OUT = "../../dist";
const wasm = resolve(process.argv[2]);

/** The terms of the libraries that the modules, the command and the worker have inside them. */
function notices() {
  const sources = readdirSync(join(wasm, "sources")).map((name) => [
    name,
    join(wasm, "sources", name, "debian/copyright"),
  ]);
  const headers = ["emscripten", "libcli11-dev", "librange-v3-dev", "nlohmann-json3-dev"].map(
    (name) => [name, `/usr/share/doc/${name}/copyright`],
  );
  return [...sources, ...headers, ["@noble/hashes", "node_modules/@noble/hashes/LICENSE"]]
    .map(([name, file]) => `===== ${name} =====\n\n${readFileSync(file, "utf8")}`)
    .join("\n");
}

/** @param {string} name */
function copyModule(name) {
  const bytes = readFileSync(join(wasm, name));
  const imports = WebAssembly.Module.imports(new WebAssembly.Module(bytes));
  const unlinked = imports.filter(({ module }) => module === "env").map((it) => it.name);
  if (unlinked.length > 0) throw new Error(`${name} has undefined symbols: ${unlinked.join(" ")}`);
  writeFileSync(join(OUT, name), bytes);
}

process.chdir(import.meta.dirname);
rmSync(OUT, { recursive: true, force: true });
execFileSync("node_modules/.bin/tsc", ["-p", "tsconfig.package.json"], { stdio: "inherit" });
for (const name of ["engine.wasm", "command.wasm"]) copyModule(name);
writeFileSync(join(OUT, "NOTICES"), notices());
// One file starts faster than the SDK's many.
await build({
  entryPoints: ["src/node/main.ts"],
  outfile: join(OUT, "certiblock.js"),
  bundle: true,
  platform: "node",
  format: "esm",
  target: "node20.0",
});
