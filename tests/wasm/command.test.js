// The npm package's command against the native one: exit code, output and every file written.
import assert from "node:assert/strict";
import { generateKeyPairSync } from "node:crypto";
import fs from "node:fs";
import path from "node:path";
import { test } from "node:test";

import { fromWindows, slashedArguments, toWindows } from "../../dist/lib/node/paths.js";
import { BIN, GAME_FOLDER, ROOT, trap } from "../cli/workspace.js";
import { image, png, svg, wardrobe, writeFolder } from "../support/pictures.js";
import {
  COMMAND,
  corpus,
  editedGame,
  filesIn,
  needsCorpus,
  NpmWorkspace,
  PUBLIC_KEY,
  TRAP_ASSETS,
  Twins,
} from "./support.js";

async function expectAll(twins, cases) {
  for (const [code, line] of cases) {
    const result = await twins.run(...line.split(" "));
    assert.equal(result.code, code, `${line}\n${result.stdout}${result.stderr}`);
  }
}

test("optimize, check, diff and verify do the same", async (t) => {
  const twins = new Twins(t);
  const pair = "game.sb3 game.optimized.sb3";
  twins.each((work) => {
    work.copy(GAME_FOLDER, "folder");
    work.copy(TRAP_ASSETS, "assets");
    trap("empty_block--empty-loop-yields").forEach((file, i) => work.copy(file, `${i}.json`));
    fs.symlinkSync("game.sb3", work.path("link.sb3"));
  });
  await expectAll(twins, [
    [0, "optimize game.sb3 --why-kept --write-certificate certificate.json"],
    [0, "optimize game.sb3 --json"],
    [0, "optimize game.sb3 --lens debug --compact --keep Basket -o né/猫.sb3"],
    [0, "optimize folder"],
    [0, "optimize folder --fit"],
    [0, "optimize folder/project.json --assets folder -o bare.json"],
    [0, `verify game.optimized.sb3.receipt.json ${pair} --json`],
    [1, `verify game.optimized.sb3.receipt.json game.sb3 game.sb3`],
    [0, `check ${pair} --certificate certificate.json --receipt receipt.json`],
    [1, `check ${pair} --lens debug`],
    [0, `diff ${pair} --json`],
    [1, "diff 0.json 1.json --assets assets --write-certificate refused.json"],
    [0, "families --obligations"],
    [0, "--version"],
    [0, "optimize --help"],
    [2, "optimize missing.sb3 --json"],
    [2, "optimize game.sb3 --lens fisheye"],
    [2, "optimize game.sb3 -o link.sb3"],
    [2, "optimize game.sb3 -o game.sb3/below.sb3"],
    [2, "optimize game.sb3 -o folder"],
    [2, "optimize folder -o folder/inside"],
    [2, "optimise"],
  ]);
});

test("--media gives the same pictures and the same archive", async (t) => {
  const twins = new Twins(t);
  const pixel = (x, y) => [(x * y) % 256, x % 7, y, 255];
  const pictures = [png({ pixel, width: 200, height: 150 }), svg(image(png({ pixel })))];
  writeFolder(twins.npm.path("art"), wardrobe(pictures.map((bytes, i) => [`c${i}`, bytes])));
  await twins.npm.tool("zip", "-0qjrm", "art.sb3", "art");
  fs.rmSync(twins.npm.path("art"), { recursive: true, force: true });
  twins.native.copy(twins.npm.path("art.sb3"), "art.sb3");
  const { savings } = JSON.parse((await twins.optimize("art.sb3", "--media", "--lens=debug")).stdout);
  assert.equal(savings.find(({ family }) => family === "picture_encoding").edits, 2);
});

test("the tests' odd archives and encodings are read alike", async (t) => {
  const twins = new Twins(t);
  const tests = path.join(ROOT, "tests");
  for (const folder of ["archives/inputs", "cli/inputs"]) {
    for (const file of filesIn(path.join(tests, folder))) await twins.optimize(file);
  }
  for (const folder of filesIn(path.join(tests, "archives/cases"))) {
    await twins.run("check", path.join(folder, "before.sb3"), path.join(folder, "after.sb3"));
  }
  const json = editedGame(({ targets }) => (targets[1].name += " 😀 half"));
  const wide = Buffer.from(`\uFEFF${json.replace("half", "\uD83D")}`, "utf16le");
  for (const bytes of [wide, Buffer.from(wide).swap16()]) {
    twins.each((work) => work.write("wide.json", bytes));
    assert.equal((await twins.optimize("wide.json")).code, 0);
  }
});

test("a Zip64 place past 32 bits is not cut short", async (t) => {
  const twins = new Twins(t);
  const zip = twins.npm.read("game.sb3");
  const [entry, end] = ["PK\x01\x02", "PK\x05\x06"].map((mark) => zip.lastIndexOf(mark));
  const field = Buffer.from("010008000000000001000000", "hex");
  field.writeUInt32LE(zip.readUInt32LE(entry + 42), 4);
  zip.writeUInt32LE(0xffffffff, entry + 42);
  zip.writeUInt16LE(zip.readUInt16LE(entry + 30) + field.length, entry + 30);
  zip.writeUInt32LE(zip.readUInt32LE(end + 12) + field.length, end + 12);
  const far = Buffer.concat([zip.subarray(0, end), field, zip.subarray(end)]);
  twins.each((work) => work.write("far.sb3", far));
  assert.match((await twins.optimize("far.sb3")).stderr, /a listed file is not there/);
});

test("real and odd files give the same archive, receipt or error", needsCorpus, async (t) => {
  const twins = new Twins(t);
  // parity.test.js has every project; starting Node for each would take a minute.
  const files = [...corpus("odd"), ...corpus("projects").filter((_, i) => i % 10 === 0)];
  for (const file of files) await twins.optimize(file);
  assert.ok(files.length > 0);
});

test("either command's keys serve the other", async (t) => {
  const npm = new NpmWorkspace(t);
  const native = (...args) => npm.tool(path.join(BIN, "certiblock"), ...args);
  await npm.text(0, "optimize", "game.sb3", "-o", "out.sb3");
  assert.deepEqual(npm.list("home"), ["signing-key.pem", "signing-key.pub.pem"]);
  assert.equal(fs.statSync(npm.path("home/signing-key.pem")).mode & 0o777, 0o600);
  const verify = ["verify", "out.sb3.receipt.json", "game.sb3", "out.sb3"];
  await native(...verify);
  await npm.text(1, ...verify, "--key", PUBLIC_KEY);
  await npm.text(0, "keygen", "-o", "new.pem");
  await npm.text(2, "keygen", "-o", "new.pem");
  await native("optimize", "game.sb3", "-o", "out.sb3", "--signing-key", "new.pem");
  await npm.text(0, ...verify, "--key", "new.pub.pem");
});

test("keys of other kinds and forged receipts are refused alike", async (t) => {
  const twins = new Twins(t);
  const other = generateKeyPairSync("x25519", {
    privateKeyEncoding: { type: "pkcs8", format: "pem" },
    publicKeyEncoding: { type: "spki", format: "pem" },
  });
  await twins.run("optimize", "game.sb3", "-o", "out.sb3");
  const receipt = JSON.parse(twins.npm.read("out.sb3.receipt.json"));
  const payload = btoa(atob(receipt.payload).replace('"player"', '"debug"'));
  twins.each((work) => {
    work.write("other.pem", other.privateKey);
    work.write("other.pub.pem", other.publicKey);
    work.write("crlf.pem", fs.readFileSync(PUBLIC_KEY, "utf8").replaceAll("\n", "\r\n"));
    work.write("forged.json", JSON.stringify({ ...receipt, payload }));
  });
  const verify = "verify out.sb3.receipt.json game.sb3 out.sb3";
  await expectAll(twins, [
    [0, `${verify} --key crlf.pem`],
    [2, `${verify} --key other.pub.pem`],
    [2, `${verify} --key other.pem`],
    [2, `${verify} --key game.sb3`],
    [2, `${verify} --key home`],
    [2, "optimize game.sb3 --signing-key other.pem"],
    [1, "verify forged.json game.sb3 out.sb3"],
  ]);
});

test("what only the native command can do says so, and writes nothing", async (t) => {
  const work = new NpmWorkspace(t);
  for (const [what, line] of [
    ["--server", "optimize game.sb3 --server 127.0.0.1:1"],
    ["--conform", "optimize game.sb3 --conform"],
    ["batch", "batch . -o out --jobs 2"],
    ["conform", "conform game.sb3 game.sb3"],
    ["report", "report out"],
    ["serve", "serve --http 127.0.0.1:0"],
  ]) {
    const { error } = await work.json(2, ...line.split(" "));
    assert.ok(error.startsWith(`${what} needs the native certiblock command`), error);
  }
  assert.deepEqual(work.list(), ["game.sb3", "home"]);
});

test("a bad certificate and a full disk are errors, and nothing is left behind", async (t) => {
  const work = new NpmWorkspace(t);
  work.write("home/bad.json", '{"stpes": []}');
  const said = await work.text(2, "check", "game.sb3", "game.sb3", "--certificate", "home/bad.json");
  assert.match(said, /bad\.json: is not a certificate: .*stpes/);
  const limited = ["--fsize=4096", process.execPath, COMMAND, "optimize", "game.sb3"];
  const { code, stderr } = await work.exec("prlimit", limited);
  assert.deepEqual([code, work.list()], [2, ["game.sb3", "home"]]);
  assert.match(stderr, /cannot write game\.optimized\.sb3: File too large/);
});

test("Windows paths survive the way through POSIX code", () => {
  assert.equal(fromWindows("C:\\Users\\me"), "/C:/Users/me");
  for (const [posix, windows] of [
    ["/C:/Users/me/game.sb3", "C:/Users/me/game.sb3"],
    ["/C:/Users/me/D:/games/a.sb3", "D:/games/a.sb3"],
    ["d:/a.sb3", "d:/a.sb3"],
    ["/C:", "C:/"],
    ["games/a.sb3", "games/a.sb3"],
    [fromWindows("\\\\school\\pupils\\a.sb3"), "//school/pupils/a.sb3"],
  ]) {
    assert.equal(toWindows(posix), windows);
  }
  const given = ["a\\b.sb3", "--keep", "x\\y", "--keep=x\\y", "--output=c\\d"];
  assert.deepEqual(slashedArguments(given), given.with(0, "a/b.sb3").with(4, "--output=c/d"));
});
