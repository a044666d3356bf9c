import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { test } from "node:test";

import { fileOf, image, png, svg, wardrobe, writeFolder } from "../support/pictures.js";
import { BIN, Workspace } from "./workspace.js";

const stripes = (shade, options) => png({ pixel: (x) => [shade, x % 3, 0, 255], ...options });
const DAMAGED = stripes(3).subarray(0, 99);
const PICTURES = [stripes(1), svg(image(stripes(2))), DAMAGED];
const MEDIA = ["--media", "--lens", "debug"];

function writeProject(work, name, pictures = PICTURES) {
  writeFolder(work.path(name), wardrobe(pictures.map((bytes, i) => [`c${i}`, bytes])));
}

/** A workspace with the folder art, and art.sb3 in which nothing is deflated. */
async function studio(t) {
  const work = new Workspace(t);
  writeProject(work, "art");
  await work.tool("zip", "-0qjr", "art.sb3", "art");
  return work;
}

const picturesIn = (report) =>
  report.savings.find(({ family }) => family === "picture_encoding")?.edits ?? 0;

test("a result of --media verifies, and is accepted with or without its certificate", async (t) => {
  const work = await studio(t);
  for (const input of ["art.sb3", "art"]) {
    const out = `new-${input}`;
    const flags = [...MEDIA, "-o", out, "--write-certificate", "steps.json"];
    const report = await work.json(0, "optimize", input, ...flags);
    assert.equal(picturesIn(report), 2);
    const dry = await work.json(0, "optimize", input, ...MEDIA, "--dry-run");
    assert.deepEqual(dry.after, report.after);
    await work.text(0, "verify", `${out}.receipt.json`, input, out);
    await work.text(0, "check", input, out, "--certificate", "steps.json");
    await work.text(0, "check", out, input, "--lens", "debug");
    assert.match(await work.text(0, "diff", input, out), /Pictures.*\[picture_encoding\]/);
  }
  for (const name of work.list("new-art").filter((it) => it !== "project.json")) {
    assert.equal(fileOf(work.read(`new-art/${name}`)), name);
  }
  assert.deepEqual(work.read(`new-art/${fileOf(DAMAGED)}`), DAMAGED);
});

test("without --media every file stays, but a stored one is deflated", async (t) => {
  const work = await studio(t);
  const { before, after } = await work.json(0, "optimize", "art.sb3", "--lens", "debug");
  assert.equal(after.asset_bytes, before.asset_bytes);
  const listing = await work.tool("unzip", "-v", "art.optimized.sb3");
  assert.match(listing, new RegExp(`Defl.*${fileOf(PICTURES[0])}`));
  await work.tool("unzip", "-tq", "art.optimized.sb3");
});

test("--media deflates the archive harder", async (t) => {
  const work = new Workspace(t);
  const usual = await work.json(0, "optimize", "game.sb3", "--dry-run");
  const { after } = await work.json(0, "optimize", "game.sb3", "--media");
  assert.equal(after.digest, usual.after.digest);
  assert.ok(after.stored_bytes < usual.after.stored_bytes);
  await work.tool("unzip", "-tq", "game.optimized.sb3");
});

test("a bare project.json keeps its pictures, and is told so", async (t) => {
  const work = await studio(t);
  const flags = [...MEDIA, "--assets", "art", "-o", "new.json"];
  const text = await work.text(0, "optimize", "art/project.json", ...flags);
  assert.match(text, /Pictures were left alone, since only project.json is written/);
  assert.ok(work.read("new.json").includes(fileOf(PICTURES[0]).slice(0, 32)));
});

test("the services give the same bytes, and the Scratch VM sees the same costumes", async (t) => {
  const work = await studio(t);
  const { checker, optimizer } = await work.startServices();
  const remote = ["--server", checker.address, "--optimizer", optimizer.address];
  await work.text(0, "optimize", "art.sb3", ...MEDIA, "-o", "far.sb3", ...remote);
  await work.text(0, "check", "art.sb3", "far.sb3", ...remote);
  const play = ["--conform", "--ticks", "2", "--runs", "1"];
  assert.match(await work.text(0, "optimize", "art.sb3", ...MEDIA, ...play), /agree/);
  assert.deepEqual(work.read("far.sb3"), work.read("art.optimized.sb3"));
});

test("pictures past a server's limit are a clear error", async (t) => {
  const work = new Workspace(t);
  writeProject(work, "large", [stripes(1, { width: 600, height: 500 })]);
  await work.text(0, "keygen", "-o", "key.pem");
  const limit = ["--signing-key", "key.pem", "--max-message-mib", "1"];
  const { address } = await work.start("certiblock-server", ...limit);
  const text = await work.text(2, "optimize", "large", "--media", "--server", address);
  assert.match(text, /larger than the server's limit/);
  assert.ok(!fs.existsSync(work.path("large.optimized")));
});

test("a picture that is too large to send stays, and the others shrink", async (t) => {
  const work = new Workspace(t);
  const large = Buffer.concat([stripes(2), Buffer.alloc(64 << 20)]);
  writeProject(work, "large", [stripes(1), large]);
  const text = await work.text(0, "optimize", "large", ...MEDIA, "--dry-run");
  assert.match(text, /1 picture: the same pixels[^]*1 was left alone/);
});

test("a terminal gets a progress bar, and a pipe none", async (t) => {
  const work = await studio(t);
  const command = `TERM=xterm '${path.join(BIN, "certiblock")}' optimize art --media`;
  const shown = await work.tool("script", "-qec", command, "/dev/null");
  assert.match(shown, /\[\.{30}\] 0% of the pictures.*\[#{30}\] 100% of the pictures/s);
  assert.doesNotMatch(await work.text(0, "optimize", "art", "--media"), /of the pictures/);
});

test("a batch with --media redoes what was done without it, once", async (t) => {
  const work = await studio(t);
  work.copy("art", "in/folder");
  work.copy("art.sb3", "in/archive.sb3");
  const reused = async (...flags) => {
    const { stdout } = await work.run("batch", "in", "-o", "out", "--json", ...flags);
    const records = stdout.trim().split("\n").map(JSON.parse);
    return records.filter((it) => it.path).map((it) => [it.reused, picturesIn(it)]);
  };
  const both = (outcome) => [outcome, outcome];
  assert.deepEqual(await reused("--lens", "debug"), both([false, 0]));
  assert.deepEqual(await reused(...MEDIA), both([false, 2]));
  assert.deepEqual(await reused(...MEDIA), both([true, 2]));
  for (const name of ["folder", "archive.sb3"]) {
    await work.text(0, "verify", `out/${name}.receipt.json`, `in/${name}`, `out/${name}`);
  }
});

test("a tiny file that claims a huge size is refused in 200 MB of address space", async (t) => {
  const work = new Workspace(t);
  const capped = ["-c", 'ulimit -v 200000; exec "$0" "$@"', path.join(BIN, "certiblock")];
  // The second is within the limits, but its pixels are not there.
  for (const side of [2 ** 31 - 1, 4096]) {
    const claims = [side, side];
    writeProject(work, `a${side}`, [stripes(1, { claims })]);
    writeProject(work, `b${side}`, [stripes(1, { claims, level: 9 })]);
    const checked = await work.exec("sh", [...capped, "check", `a${side}`, `b${side}`, "--json"]);
    assert.equal(checked.code, 1, checked.stderr);
    assert.equal(JSON.parse(checked.stdout).rejection.obligation, "decodable");
    const optimized = await work.exec("sh", [...capped, "optimize", `a${side}`, "--media"]);
    assert.match(optimized.stdout, /No picture was made smaller/);
  }
});
