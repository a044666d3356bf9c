// The local engine against the native services, with one key.
import assert from "node:assert/strict";
import fs from "node:fs";
import { after, test } from "node:test";

import { CertiBlock, LocalEngine, readProject } from "certiblock";

import { serveNative } from "./native.js";
import { corpus, editedGame, KEY, needsCorpus, readTraps } from "./support.js";

const server = await serveNative(KEY);
after(server.stop);
const native = new CertiBlock(server);
const local = new LocalEngine({ signingKey: fs.readFileSync(KEY, "utf8") });

/** Gives the whole result, or the error, once it is found to be the same on both. */
async function onBoth(what, call) {
  const [expected, found] = await Promise.all(
    [native, local].map((engine) => call(engine).catch((error) => ({ error: String(error) }))),
  );
  assert.equal(found.error, expected.error, what);
  assert.equal(found.receipt, expected.receipt, what);
  assert.deepEqual(found, expected, what);
  return found;
}

const bare = (text) => ({ json: new TextEncoder().encode(text), assets: [] });

test("every trap gets the same verdict, receipt, differences and optimization", async (t) => {
  const traps = await readTraps();
  for (const { folder, before, after, family, lens, expect } of traps) {
    for (const options of [{ family, lens }, { lens }]) {
      const { verdict } = await onBoth(folder, (it) => it.check(before, after, options));
      assert.equal(verdict?.verdict, `${expect}ed`, folder);
    }
    await onBoth(folder, (it) => it.diff(before, after, { lens }));
    await onBoth(folder, (it) => it.optimize(before, { lens, reportKept: true, media: true }));
  }
  t.diagnostic(`${traps.length} traps`);
  assert.ok(traps.length > 0);
});

test("every real project gets the same result and receipt", needsCorpus, async (t) => {
  const files = corpus("projects");
  for (const file of files) {
    const input = await readProject(fs.readFileSync(file));
    const { project, verdict } = await onBoth(file, (it) => it.optimize(input));
    assert.equal(verdict.verdict, "accepted", file);
    await onBoth(file, (it) => it.diff(input, project));
  }
  t.diagnostic(`${files.length} projects`);
  assert.ok(files.length > 0);
});

test("the checker describes itself alike", async () => {
  const [expected, found] = await Promise.all([native.capabilities(), local.capabilities()]);
  assert.deepEqual({ ...found, limits: null }, { ...expected, limits: null });
  assert.equal(found.limits.maxJsonBytes, expected.limits.maxJsonBytes);
});

test("hundreds of differences are listed alike", async () => {
  const withVariables = (value) =>
    editedGame(({ targets }) => {
      for (let i = 0; i < 100; i++) {
        targets.forEach(({ variables }, t) => (variables[`v${t}-${i}`] = [`v${t}-${i}`, value]));
      }
    });
  const [first, second] = [0, 1].map((value) => bare(withVariables(value)));
  const { differences } = await onBoth("many", (it) => it.diff(first, second, { lens: "debug" }));
  assert.ok(differences.length >= 300);
});

const DEPTH = 20_000;
const LINKS = {
  "a long script": ["motion_movesteps", (below) => ({ next: below })],
  "nested loops": ["control_forever", (below) => ({ inputs: { SUBSTACK: [2, below] } })],
  "nested operators": ["operator_not", (below) => ({ inputs: { OPERAND: [2, below] } })],
};

for (const [name, [opcode, link]] of Object.entries(LINKS)) {
  test(`${DEPTH} blocks deep, ${name} cannot exhaust the stack`, async () => {
    const deep = (last) =>
      editedGame(({ targets }) => {
        for (let i = 0; i <= DEPTH; i++) {
          targets[1].blocks[`deep${i}`] = {
            ...{ opcode: i < DEPTH ? opcode : last, next: null, inputs: {}, fields: {} },
            ...{ parent: i > 0 ? `deep${i - 1}` : null, shadow: false, topLevel: i === 0 },
            ...(i < DEPTH && link(`deep${i + 1}`)),
          };
        }
      });
    const [first, second] = ["looks_show", "looks_hide"].map((last) => bare(deep(last)));
    assert.ok((await onBoth(name, (it) => it.optimize(first))).receipt);
    assert.ok((await onBoth(name, (it) => it.diff(first, second, { lens: "debug" }))).receipt);
  });
}

test("JSON that nests too deep is rejected alike", async () => {
  const game = editedGame(() => {});
  const deep = game.replace("{", `{"x":${"[".repeat(1e6)}${"]".repeat(1e6)},`);
  const { verdict } = await onBoth("after", (it) => it.check(bare(game), bare(deep)));
  assert.equal(verdict.rejection.obligation, "readable");
  assert.match((await onBoth("before", (it) => it.optimize(bare(deep)))).error, /nests/);
});

test("costumes are not taken for equal by a 32-bit hash of their centres", async () => {
  // The two halves of each number's bits are the other's, swapped.
  const [x, y] = [1.000000238418579, 2.000000476371497];
  const game = editedGame(({ targets: [, { costumes }] }) => {
    costumes.push(...[x, y].map((centre) => ({ ...costumes[0], rotationCenterX: centre })));
  });
  const { verdict } = await onBoth("centres", (it) => it.check(bare(game), bare(game)));
  assert.equal(verdict.verdict, "accepted");
});
