import assert from "node:assert/strict";
import { execFile } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { promisify } from "node:util";

import { sb3 } from "./support/projects.js";
import { certiblock, ROOT, save, serve, TEMP, WEB } from "./support/serve.js";

const run = (command, args, cwd = TEMP) => promisify(execFile)(command, args, { cwd });

test("the packed SDK installs with its types, and runs the example in the docs", async (t) => {
  await run("npm", ["pack", "--pack-destination", TEMP], WEB);
  const { version } = JSON.parse(readFileSync(join(WEB, "package.json")));
  save("package.json", '{"type": "module"}');
  await run("npm", [
    "install",
    "--prefer-offline",
    "--no-audit",
    `./certiblock-web-${version}.tgz`,
  ]);

  save(
    "typed.ts",
    `import { CertiBlock, type Project } from "@certiblock/web";
     import { install, type ScratchVm } from "@certiblock/web/plugin";
     declare const project: Project, vm: ScratchVm;
     const { changes } = await new CertiBlock({ url: "" }).optimize(project);
     export const reason: string = changes[0].reason;
     // @ts-expect-error: there is no such lens.
     install(vm, { url: "", lens: "fisheye" });`,
  );
  const flags = ["--noEmit", "--strict", "--skipLibCheck", "--module", "nodenext"];
  await run(join(WEB, "node_modules/.bin/tsc"), [...flags, "typed.ts"]);

  const server = await serve();
  t.after(server.stop);
  const [, example] = /```js\n(import .*?)```/s.exec(
    readFileSync(join(ROOT, "docs/editor.md"), "utf8"),
  );
  save("example.js", example.replace(/http:\/\/127\.0\.0\.1:\d+/, server.url));
  const input = save("game.sb3", sb3());
  assert.match((await run(process.execPath, ["example.js"])).stdout, /Ball: costume "spare"/);
  const output = join(TEMP, "small.sb3");
  const verified = await certiblock(
    "verify",
    `${output}.receipt.json`,
    input,
    output,
    "--key",
    server.keys.publicFile,
  );
  assert.equal(verified.code, 0, verified.output);
});
