import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { test } from "node:test";

import { inPairs, trap, TRAPS, Workspace } from "./workspace.js";

const SAFE = trap("dead_code--loose-stack");
const UNSAFE = trap("dead_broadcast--receiver-other-case");

test("every trap gets its exit code", async (t) => {
  const work = new Workspace(t);
  const wrong = [];
  await inPairs(fs.readdirSync(path.join(TRAPS, "cases")), async (name) => {
    const about = JSON.parse(work.read(path.join(TRAPS, "cases", name, "case.json")));
    const { family, expect, lens = "player" } = about;
    // A bare project.json cannot show that a file has left the archive.
    if (about.files_removed) return;
    const assets = path.join(TRAPS, "assets");
    const unpacked = (json) => {
      const folder = path.join(name, path.basename(json, ".json"));
      for (const files of [assets, json.replace(/\.json$/, "")]) work.copy(files, folder);
      work.copy(json, path.join(folder, "project.json"));
      return folder;
    };
    const hasOwnFiles = fs.existsSync(path.join(TRAPS, "cases", name, "before"));
    const pair = hasOwnFiles ? trap(name).map(unpacked) : [...trap(name), "--assets", assets];
    const { code } = await work.run("check", ...pair, "--family", family, "--lens", lens);
    if (code !== (expect === "accept" ? 0 : 1)) wrong.push(`${name}: ${code}`);
  });
  assert.deepEqual(wrong, []);
});

test("a rejection names the obligation, the sprite and the reason", async (t) => {
  const work = new Workspace(t);
  const { accepted, rejection } = await work.json(1, "check", ...UNSAFE);
  assert.equal(accepted, false);
  const { families } = await work.json(0, "families");
  const { obligations } = families.find(({ name }) => name === "dead_broadcast");
  assert.ok(
    obligations.some(({ name }) => name === rejection.obligation),
    rejection.obligation,
  );
  const said = await work.text(1, "check", ...UNSAFE);
  assert.ok(said.startsWith(`Rejected: ${rejection.reason}\n`));
  assert.match(said, new RegExp(`Obligation: ${rejection.obligation}\n +Sprite: +\\w`));
});

test("--family and --lens bind, whatever a certificate says", async (t) => {
  const work = new Workspace(t);
  await work.text(0, "check", ...SAFE, "--write-certificate", "c.json", "--receipt", "r.json");
  await work.text(0, "verify", "r.json", ...SAFE);
  for (const source of [[], ["--certificate", "c.json"]]) {
    const check = (code, ...flags) => work.text(code, "check", ...SAFE, ...source, ...flags);
    assert.match(await check(0, "--family", "dead_code"), /player lens.\n +dead_code: 1 edit\n/);
    await check(1, "--family", "comment_cleanup");
    await check(1, "--lens", "debug");
    assert.match(await check(2, "--family", "dead_cod"), /dead_cod\b/);
  }
  await work.text(1, "check", ...UNSAFE, "--certificate", "c.json");
  work.write("c.json", "{]");
  assert.match(
    await work.text(2, "check", ...SAFE, "--certificate", "c.json"),
    /not a certificate/,
  );
});

test("the certificate of optimize checks, and gives the same receipt", async (t) => {
  const work = new Workspace(t);
  await work.text(0, "optimize", "game.sb3", "-o", "out.sb3", "--write-certificate", "c.json");
  await work.text(0, "check", "game.sb3", "out.sb3", "--certificate", "c.json", "--receipt", "r");
  assert.deepEqual(work.read("r"), work.read("out.sb3.receipt.json"));
  const overwrite = ["check", "game.sb3", "out.sb3", "--receipt", "out.sb3"];
  assert.match(await work.text(2, ...overwrite), /would change the input/);
});

test("JSON that Scratch refuses is a rejection after, and unusable before", async (t) => {
  const work = new Workspace(t);
  const [before, after] = SAFE;
  await work.text(
    0,
    "check",
    before,
    after,
    "--receipt",
    "r.json",
    "--write-certificate",
    "c.json",
  );
  const marked = `\ufeff${work.read(after)}`;
  for (const content of [marked, Buffer.from(marked, "utf16le"), "", "{", "{}"]) {
    work.write("bad.json", content);
    await work.text(1, "check", before, "bad.json");
    await work.text(1, "check", before, "bad.json", "--certificate", "c.json");
    await work.text(1, "verify", "r.json", before, "bad.json");
  }
  assert.match(await work.text(2, "check", "bad.json", after), /bad\.json: /);
  assert.match(
    await work.text(2, "check", "bad.json", after, "--certificate", "c.json"),
    /bad\.json: /,
  );
  assert.match(await work.text(2, "check", before, "none.json"), /none\.json: No such file/);

  work.write("marked.json", marked);
  await work.text(0, "check", "marked.json", after);
  await work.text(1, "check", "marked.json", "marked.json");
});

test("an edit that needs the pictures says how to give them", async (t) => {
  const said = await new Workspace(t).text(
    1,
    "check",
    ...trap("visual_dead_store--adjacent-moves"),
  );
  assert.match(said, /--assets DIR/);
});

test("--family allows the tidying that follows from its edits", async (t) => {
  const work = new Workspace(t);
  const check = ["check", ...trap("dead_broadcast--message-goes-too"), "--family"];
  const { steps } = await work.json(0, ...check, "dead_broadcast", "--write-certificate", "c.json");
  assert.deepEqual(
    steps.map(({ family }) => family),
    ["dead_broadcast", "unused_asset"],
  );
  await work.text(0, ...check, "dead_broadcast", "--certificate", "c.json");
  await work.text(1, ...check, "unused_asset", "--certificate", "c.json");
});
