import assert from "node:assert/strict";
import fs from "node:fs";
import { test } from "node:test";

import { Code } from "@connectrpc/connect";
import {
  EngineError,
  LocalEngine,
  OutOfMemoryError,
  readProject,
  VerificationError,
  verifyReceipt,
  writeProject,
} from "certiblock";

import { GAME } from "../cli/workspace.js";
import { serveNative } from "./native.js";
import { editedGame, KEY, NpmWorkspace, PUBLIC_KEY, readTraps } from "./support.js";

const signingKey = fs.readFileSync(KEY, "utf8");
const publicKey = fs.readFileSync(PUBLIC_KEY, "utf8");
const game = await readProject(fs.readFileSync(GAME));
const large = {
  ...game,
  json: new TextEncoder().encode(
    editedGame(({ targets }) => (targets[0].lists.large = ["large", Array(4e5).fill("item")])),
  ),
};

test("it reports its stages", async () => {
  const stages = new Set();
  const onProgress = ({ stage }) => stages.add(stage);
  await new LocalEngine({ signingKey }).optimize(game, { onProgress });
  assert.deepEqual([...stages], ["optimizing", "starting", "checking"]);
});

test("with media, it says how much of the pictures is done", async () => {
  const { before } = (await readTraps()).find(({ folder }) => folder.endsWith("encoding--palette"));
  const reports = [];
  const onProgress = (progress) => progress.stage === "pictures" && reports.push(progress);
  await new LocalEngine({ signingKey }).optimize(before, { media: true, onProgress });
  const { done, total } = reports.at(-1);
  assert.ok(total > 0);
  assert.equal(done, total);
});

test("cancelling ends that call alone, whether it runs, waits or has not begun", async () => {
  const engine = new LocalEngine({ signingKey });
  const expected = await engine.optimize(game);
  const [running, waiting] = [new AbortController(), new AbortController()];
  const onProgress = ({ stage }) => stage === "checking" && running.abort();
  const calls = Promise.allSettled([
    engine.optimize(large, { signal: running.signal, onProgress }),
    engine.optimize(game, { signal: waiting.signal }),
    engine.optimize(game, { signal: AbortSignal.abort() }),
    engine.optimize(game),
  ]);
  waiting.abort();
  const outcomes = (await calls).map(({ reason, value }) => reason?.code ?? value.receipt);
  assert.deepEqual(outcomes, [Code.Canceled, Code.Canceled, Code.Canceled, expected.receipt]);
});

test("closing cancels every call, and a later one works", async () => {
  const engine = new LocalEngine({ signingKey });
  const call = engine.optimize(game);
  engine.close();
  await assert.rejects(call, { code: Code.Canceled });
  assert.equal((await engine.optimize(game)).verdict.verdict, "accepted");
});

test("wherever memory runs out, the error says so and no verdict is signed", async () => {
  const outcomes = new Set();
  const expected = await new LocalEngine({ signingKey }).check(large, large);
  for (let mebibytes = 16; mebibytes < 200 && !outcomes.has(false); mebibytes *= 1.3) {
    const engine = new LocalEngine({ signingKey, memoryLimit: mebibytes * 2 ** 20 });
    const outcome = await engine.check(large, large).catch((error) => error);
    if (outcome instanceof Error) {
      assert.ok(outcome instanceof OutOfMemoryError, outcome.stack);
      assert.match(outcome.message, /too large for the memory/);
      assert.equal((await engine.optimize(game)).verdict.verdict, "accepted");
    } else {
      assert.equal(outcome.receipt, expected.receipt);
    }
    outcomes.add(outcome instanceof Error);
    engine.close();
  }
  assert.deepEqual([...outcomes], [true, false]);
});

test("an engine that cannot be loaded says why, and tries again", async () => {
  let bytes = new TextEncoder().encode("<html>Not found</html>");
  const engine = new LocalEngine({ signingKey, wasm: async () => bytes });
  await assert.rejects(engine.optimize(game), (error) => {
    return error instanceof EngineError && /cannot be loaded/.test(error.message);
  });
  bytes = fs.readFileSync(new URL("../../dist/engine.wasm", import.meta.url));
  assert.equal((await engine.optimize(game)).verdict.verdict, "accepted");
  await assert.rejects(new LocalEngine({ signingKey: publicKey }).optimize(game), /PKCS#8/);
});

test("by default it signs with the command's key, which it makes on first use", async (t) => {
  const work = new NpmWorkspace(t);
  process.env.CERTIBLOCK_HOME = work.path("home");
  const { project, receipt } = await new LocalEngine().optimize(game);
  work.write("small.sb3", await writeProject(project));
  work.write("receipt.json", receipt);
  await work.text(0, "verify", "receipt.json", "game.sb3", "small.sb3");
  await assert.rejects(verifyReceipt(receipt, [publicKey], game, project), VerificationError);
});

test("with a signer, only that checker is called, and its key signs", async (t) => {
  const server = await serveNative(KEY);
  t.after(server.stop);
  const called = new Set();
  const watched = (url, init) => called.add(new URL(url).pathname) && fetch(url, init);
  const signer = { url: server.url, trustedKeys: [publicKey], fetch: watched };
  const engine = new LocalEngine({ signer });
  const own = new LocalEngine({ signingKey });

  // Some of these are accepted only once the checker has seen a picture.
  const traps = (await readTraps()).filter(
    ({ family, expect }) => expect === "accept" && /^(visual|picture)_/.test(family),
  );
  for (const before of [game, ...traps.map((trap) => trap.before)]) {
    const receiptOf = async (it) => (await it.optimize(before, { media: true })).receipt;
    assert.equal(await receiptOf(engine), await receiptOf(own));
  }
  const [{ before, after }] = traps;
  assert.equal((await engine.diff(before, after)).receipt, (await own.diff(before, after)).receipt);
  assert.deepEqual([...called], ["/certiblock.v1.Checker/Check"]);
  assert.throws(() => new LocalEngine({ signer: { url: "https://example.org" } }), /trustedKeys/);
});
