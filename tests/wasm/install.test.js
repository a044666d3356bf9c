import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { test } from "node:test";

import { BIN, ROOT, Workspace } from "../cli/workspace.js";

const manifest = (folder) => JSON.parse(fs.readFileSync(path.join(folder, "package.json")));

// The package's script takes this build, so that nothing is compiled twice.
process.env.CERTIBLOCK_WASM_DIR = path.join(BIN, "../wasm");

/** Installs into a new folder, optimizes the example there, and gives the package's files. */
async function install(t, source) {
  const work = new Workspace(t);
  work.write("package.json", '{"type": "module"}');
  await work.tool("npm", "install", "--prefer-offline", "--no-audit", "--no-fund", source);
  work.bin = work.path("node_modules/.bin");
  assert.equal((await work.json(0, "optimize", "game.sb3")).changed, true);

  const docs = fs.readFileSync(path.join(ROOT, "docs/editor.md"), "utf8");
  const examples = Array.from(docs.matchAll(/```js\n(.*?)```/gs), ([, code]) => code);
  work.write("example.js", examples.find((code) => code.includes("new LocalEngine()")));
  await work.tool(process.execPath, "example.js");
  await work.text(0, "verify", "small.sb3.receipt.json", "game.sb3", "small.sb3");

  const folder = work.path("node_modules/certiblock");
  const files = fs.readdirSync(folder, { recursive: true }).sort();
  const isFile = (name) => fs.statSync(path.join(folder, name)).isFile();
  const read = (name) => [name, fs.readFileSync(path.join(folder, name))];
  return { work, files: new Map(files.filter(isFile).map(read)) };
}

test("a git URL and the packed tarball give one package, which works anywhere", async (t) => {
  const source = new Workspace(t);
  const git = (...args) => source.tool("git", "-C", "repository", ...args);
  // A repository of the files as they are now, committed or not.
  const listed = await source.tool("git", "-C", ROOT, "ls-files", "-coz", "--exclude-standard");
  for (const name of listed.split("\0").filter((it) => it && !it.startsWith("tests/"))) {
    const file = path.join(ROOT, name);
    if (fs.existsSync(file)) source.copy(file, path.join("repository", name));
  }
  await git("init", "--quiet");
  await git("add", ".");
  await git("-c", "user.name=test", "-c", "user.email=test@localhost", "commit", "-qm", "Test");

  // Other suites are using the checkout's own folders, so the copy is what gets packed.
  delete process.env.CERTIBLOCK_BUILD_DIR;
  const packed = await source.tool("npm", "pack", "--json", "./repository");
  const tarball = await install(t, source.path(JSON.parse(packed)[0].filename));
  const cloned = await install(t, `git+file://${source.path("repository")}`);

  const names = [...tarball.files.keys()];
  assert.deepEqual([...cloned.files.keys()], names);
  for (const [name, bytes] of tarball.files) assert.ok(bytes.equals(cloned.files.get(name)), name);
  const expected = /^(README\.md|package\.json|dist\/(NOTICES|.*\.(js|d\.ts|wasm)))$/;
  assert.deepEqual(names.filter((name) => !expected.test(name)), []);

  tarball.work.write(
    "typed.ts",
    `import { CertiBlock, type Engine, LocalEngine } from "certiblock";
     import { install, type ScratchVm } from "certiblock/plugin";
     export const plug = (vm: ScratchVm) => [install(vm), install(vm, { url: "", fit: true })];
     export const engines: Engine[] = [new LocalEngine(), new CertiBlock({ url: "" })];
     // @ts-expect-error: the limit is a number.
     new LocalEngine({ memoryLimit: "1 GB" });`,
  );
  const tools = path.join(ROOT, "client/web/node_modules/.bin");
  const flags = ["--noEmit", "--strict", "--skipLibCheck", "--module", "nodenext"];
  await tarball.work.tool(path.join(tools, "tsc"), ...flags, "typed.ts");
  // For a browser, nothing of Node's may be imported.
  await tarball.work.tool(path.join(tools, "esbuild"), "--bundle", "--format=esm", "typed.ts");
});

test("the package has the SDK's dependencies and the command's version", async (t) => {
  const { dependencies, version, scripts } = manifest(ROOT);
  assert.deepEqual(dependencies, manifest(path.join(ROOT, "client/web")).dependencies);
  assert.equal(await new Workspace(t).text(0, "--version"), `certiblock ${version}\n`);
  assert.deepEqual(Object.keys(scripts), ["prepare"], "nothing may run on installing a tarball");
});
