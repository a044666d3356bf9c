import assert from "node:assert/strict";
import fs from "node:fs";
import { test } from "node:test";

import { Workspace } from "./workspace.js";

const VERIFY = ["verify", "out.sb3.receipt.json", "game.sb3", "out.sb3"];

test("keygen makes a pair that openssl reads, and replaces nothing", async (t) => {
  const work = new Workspace(t);
  const made = await work.json(0, "keygen", "-o", "k.pem");
  assert.equal(made.public_key, "k.pub.pem");
  assert.equal(fs.statSync(work.path("k.pem")).mode & 0o777, 0o600);
  const key = work.read("k.pem");
  assert.equal(
    await work.tool("openssl", "pkey", "-in", "k.pem", "-pubout"),
    `${work.read("k.pub.pem")}`,
  );
  await work.text(2, "keygen", "-o", "k.pem");
  await work.text(2, "keygen", "-o", "new.pem", "--public", "k.pem");
  assert.deepEqual(work.read("k.pem"), key);
  assert.deepEqual(work.list(), ["game.sb3", "home", "k.pem", "k.pub.pem"]);
});

test("verify trusts the keys given, or else the default key, and no other", async (t) => {
  const work = new Workspace(t);
  await work.text(0, "keygen", "-o", "old.pem");
  const { key_id } = await work.json(0, "keygen", "-o", "new.pem");
  await work.text(0, "optimize", "game.sb3", "-o", "out.sb3", "--signing-key", "new.pem");
  assert.match(await work.text(2, ...VERIFY), /--key FILE/);
  assert.equal((await work.json(1, ...VERIFY, "--key", "old.pub.pem")).verified, false);
  const both = await work.json(0, ...VERIFY, "--key", "old.pub.pem", "--key", "new.pub.pem");
  assert.deepEqual([both.verified, both.key_id], [true, key_id]);
  await work.text(2, ...VERIFY, "--key", "none.pem");

  await work.text(0, "optimize", "game.sb3", "--dry-run");
  await work.text(1, ...VERIFY);
  await work.text(0, "optimize", "game.sb3", "-o", "out.sb3");
  await work.text(0, ...VERIFY);
  await work.text(1, ...VERIFY, "--key", "new.pub.pem");
});

test("verify --lens refuses a receipt that promises less", async (t) => {
  const work = new Workspace(t);
  await work.text(0, "optimize", "game.sb3", "-o", "out.sb3");
  await work.text(0, ...VERIFY, "--lens", "player");
  await work.text(0, ...VERIFY, "--lens", "final");
  assert.match(await work.text(1, ...VERIFY, "--lens", "debug"), /coarser than debug/);
});

test("a mistaken call exits 2 with the cause, in JSON when asked", async (t) => {
  const work = new Workspace(t);
  for (const [cause, ...args] of [
    [/name a command/],
    [/"optimise" is not a command; use optimize, /, "optimise"],
    [/IN is required/, "optimize"],
    [/--fast/, "optimize", "game.sb3", "--fast"],
    [/--lens: best/, "optimize", "game.sb3", "--lens", "best"],
    [/--output: the value is empty/, "optimize", "game.sb3", "-o", ""],
    [/--key: the value is empty/, ...VERIFY, "--key", ""],
    [/none\.pem/, "optimize", "game.sb3", "--signing-key", "none.pem"],
  ]) {
    assert.match((await work.json(2, ...args)).error, cause);
    const plain = await work.run(...args);
    assert.deepEqual([plain.code, plain.stdout], [2, ""]);
    assert.match(plain.stderr, cause);
  }
  assert.deepEqual(work.list(), ["game.sb3", "home"]);
});

test("every command has help and takes --json", async (t) => {
  const work = new Workspace(t);
  const listed = (await work.text(0, "--help")).split("Commands:\n")[1].split("\n\n")[0];
  const commands = listed.match(/(?<=^ {2})\w+/gm);
  assert.ok(commands.length >= 5);
  for (const command of commands) assert.match(await work.text(0, command, "--help"), /--json/);
  assert.match(await work.text(0, "--version"), /^certiblock \d+\.\d+\.\d+\n$/);
  assert.match(
    await work.text(0, "families", "--obligations"),
    /^dead_code \(lens player\)\n.*\n {2}- /m,
  );
});
