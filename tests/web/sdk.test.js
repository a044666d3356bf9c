import assert from "node:assert/strict";
import { after, test } from "node:test";

import { fromBinary, toBinary } from "@bufbuild/protobuf";

import { invalidSpellings, validSpellings } from "../e2e/receipt-spellings.js";
import { png, wardrobe } from "../support/pictures.js";
import { listen } from "./support/http.js";
import { projectFiles, sb3, zip } from "./support/projects.js";
import { released } from "./support/released.js";
import { sdk } from "./support/sdk.js";
import { makeKeys, serve } from "./support/serve.js";

const server = await serve();
after(server.stop);
const keys = [server.keys.publicKey];
const client = new sdk.CertiBlock({ url: server.url });
const input = await sdk.readProject(sb3());
const result = await client.optimize(input);

const refusal = (message) => ({ name: "VerificationError", message });
const edited = (project, from, to) => {
  const json = Buffer.from(project.json).toString();
  assert.ok(json.includes(from));
  return { ...project, json: Buffer.from(json.replace(from, to)) };
};

/** A client whose optimizer is the real one behind `tamper`, which calls it as it likes. */
async function tampered(t, tamper) {
  const proxy = await listen(async (request, response) => {
    const body = Buffer.concat(await request.toArray());
    const answer = await tamper(fromBinary(sdk.OptimizeRequestSchema, body), request.headers);
    response.writeHead(200, { "Content-Type": "application/proto" });
    response.end(toBinary(sdk.OptimizeResponseSchema, answer));
  });
  t.after(proxy.stop);
  return new sdk.CertiBlock({
    url: proxy.origin,
    checkerUrl: server.url,
    trustedKeys: keys,
    token: "sesame",
  });
}

test("optimize gives a smaller project, its changes and a verified verdict", () => {
  assert.ok(result.project.json.length < input.json.length);
  assert.equal(result.project.assets.length, input.assets.length - 1);
  assert.ok(result.changes.some(({ kind, id }) => kind === "costume" && id === "spare"));
  assert.equal(result.verdict.verdict, "accepted");
  assert.equal(result.verdict.lens, "player");
  assert.equal(result.verdict.keyId, server.key_id);
});

test("check accepts a safe edit, and rejects another with a reason", async () => {
  const files = projectFiles();
  const json = JSON.parse(files["project.json"]);
  json.targets[1].comments = {};
  const uncommented = await sdk.readProject(
    zip({ ...files, "project.json": JSON.stringify(json) }),
  );
  assert.equal((await client.check(input, uncommented)).verdict.verdict, "accepted");
  assert.equal(
    (await client.check(input, uncommented, { lens: "debug" })).verdict.verdict,
    "rejected",
  );

  const faster = edited(input, '"10"', '"11"');
  const { receipt, verdict } = await client.check(input, faster);
  assert.notEqual(verdict.rejection.reason, "");
  await assert.rejects(client.verify(receipt, input, faster), refusal(/rejected this rewrite/));
});

test("no byte of a receipt can change, but for its unsigned keyid", async () => {
  assert.equal(JSON.parse(result.receipt).signatures[0].keyid, "");
  const receipt = result.receipt.replace('"keyid":"",', "");
  const variants = ["", "null", "[]"];
  // Every byte of the envelope's two ends, and a sample of the payload between them.
  for (let i = 0; i < receipt.length; i += i < 80 || i > receipt.length - 260 ? 1 : 37) {
    variants.push(
      receipt.slice(0, i) + String.fromCharCode(receipt.charCodeAt(i) ^ 1) + receipt.slice(i + 1),
    );
  }
  for (const variant of variants)
    await assert.rejects(sdk.openReceipt(variant, keys), sdk.VerificationError);
});

test("a receipt is read in any spelling of DSSE", async () => {
  for (const [name, text] of Object.entries(validSpellings(result.receipt)))
    assert.deepEqual(await sdk.openReceipt(text, keys), result.verdict, name);
  for (const [name, [text, why]] of Object.entries(invalidSpellings(result.receipt)))
    await assert.rejects(sdk.openReceipt(text, keys), refusal(why), name);
});

test("a receipt holds only for its own two projects", async () => {
  const verify = (before, after) => sdk.verifyReceipt(result.receipt, keys, before, after);
  const { project } = result;
  const [first, ...rest] = project.assets;
  const repainted = await sdk.createAsset(first.name, first.bytes.with(0, 32));
  await assert.rejects(verify(project, input), refusal(/wrong way round/));
  await assert.rejects(verify(edited(input, "Ball", "Bell"), project), refusal(/original project/));
  for (const assets of [
    rest,
    [repainted, ...rest],
    [{ ...first, name: "other" }, ...rest],
    input.assets,
  ]) {
    await assert.rejects(verify(input, { ...project, assets }), refusal(/new project/));
  }
});

test("an earlier checker's receipt verifies with its faults, unless it is too old", async () => {
  async function verify(name, options) {
    const { receipt, key, before, after } = released(name);
    const pair = await Promise.all([before, after].map((bytes) => sdk.readProject(bytes)));
    return sdk.verifyReceipt(receipt, [key], ...pair, options);
  }
  const { knownFaults } = await verify("debug-short-ids", { minChecker: "0.1" });
  assert.deepEqual([knownFaults[0].family, knownFaults[0].fixedIn], ["short_ids", "0.2.0"]);
  assert.deepEqual((await verify("debug", { minChecker: "0.0.10" })).knownFaults, []);
  assert.deepEqual(result.verdict.knownFaults, []);
  await assert.rejects(verify("debug", { minChecker: "0.2.0" }), refusal(/older than 0\.2\.0/));
  for (const minChecker of ["", "latest", "0.2.0.1"]) {
    await assert.rejects(verify("debug", { minChecker }), /not a version/);
    assert.throws(() => new sdk.CertiBlock({ url: server.url, minChecker }), /not a version/);
  }

  const strict = new sdk.CertiBlock({ url: server.url, minChecker: "0.1000.0" });
  await assert.rejects(strict.optimize(input), refusal(/older than/));
  await assert.rejects(strict.check(input, input), refusal(/older than/));
});

test("only trusted keys count, and any one of them will do", async () => {
  const other = makeKeys("other");
  await assert.rejects(sdk.openReceipt(result.receipt, [other.publicKey]), refusal(/not trusted/));
  await assert.rejects(sdk.openReceipt(result.receipt, []), refusal(/not trusted/));
  await assert.rejects(
    sdk.openReceipt(result.receipt, [other.privateKey]),
    refusal(/not an Ed25519 public key/),
  );
  assert.equal(
    (await sdk.openReceipt(result.receipt, [other.publicKey, ...keys])).keyId,
    server.key_id,
  );
});

test("a remote checker is not asked which key to trust", () => {
  for (const url of ["https://checker.invalid", "http://127.0.0.1.invalid"]) {
    assert.throws(() => new sdk.CertiBlock({ url }), /Set trustedKeys/);
  }
});

test("an optimizer cannot swap the project", async (t) => {
  const liar = await tampered(t, async (request) => {
    const answer = await client.optimizer.optimize(request);
    answer.program.projectJson = edited(result.project, "Ball", "Bell").json;
    return answer;
  });
  await assert.rejects(liar.optimize(input), refusal(/new project/));
});

test("an optimizer cannot do more than it was asked, even with a good receipt", async (t) => {
  const eager = await tampered(t, ({ program }) => client.optimizer.optimize({ program }));
  await assert.rejects(eager.optimize(input, { lens: "debug" }), refusal(/player lens, not debug/));
  await assert.rejects(eager.optimize(input, { skip: ["dead_code"] }), refusal(/dead_code/));
  await assert.rejects(eager.optimize(input, { only: ["dead_code"] }), refusal(/not asked for/));
});

test("an optimizer cannot take what was to be kept", async (t) => {
  const eager = await tampered(t, ({ program }) => client.optimizer.optimize({ program }));
  const [comment] = result.changes.filter(({ kind }) => kind === "comment");
  for (const options of [
    { keep: ["spare"] },
    { keep: ["Ball"] },
    { skip: ["costume"] },
    { only: ["comment", "script"] },
    { removeOnly: [comment] },
    { removeOnly: result.changes.filter(({ kind }) => kind === "script") },
  ]) {
    await assert.rejects(
      eager.optimize(input, options),
      refusal(/costume “spare” that was to stay/),
    );
    const { changes } = await client.optimize(input, options);
    assert.ok(!changes.some(({ kind }) => kind === "costume"));
  }
  const old = await tampered(t, async (request) => ({
    ...(await client.optimizer.optimize(request)),
    after: undefined,
  }));
  await assert.rejects(old.optimize(input, { fit: true }), refusal(/too old/));
});

test("fit, compact and the upload's size come through", async () => {
  const fitted = await client.optimize(input, { fit: true });
  assert.equal(fitted.verdict.lens, "debug");
  assert.ok(fitted.after.fitsScratch && fitted.after.uploadBytes < fitted.before.uploadBytes);
  const compact = await client.optimize(input, { compact: true });
  assert.ok(compact.project.json.length < result.project.json.length);
  await assert.rejects(client.optimize(input, { keep: ["nobody"] }), /cannot keep "nobody"/);
  const lenient = await client.optimize(input, { keep: ["nobody"], keepWherePresent: true });
  assert.deepEqual(lenient.unmatchedKeep, ["nobody"]);
});

test("media are sent only when wanted, and every call carries the token", async (t) => {
  const wanted = input.assets[1];
  const calls = [];
  const curious = await tampered(t, async (request, { authorization }) => {
    const attached = request.program.assets
      .filter(({ content }) => content)
      .map(({ name }) => name);
    calls.push([authorization, ...attached]);
    return { ...(await client.optimizer.optimize(request)), wantedAssets: [wanted.name] };
  });
  await curious.optimize(input);
  assert.deepEqual(calls, [["Bearer sesame"], ["Bearer sesame", wanted.name]]);
});

test("a picture must be asked for, and be the one that the receipt covers", async (t) => {
  const art = await sdk.readProject(zip(wardrobe([["red", png({ pixel: () => [9, 0, 0, 9] })]])));
  const eager = await tampered(t, (request) =>
    client.optimizer.optimize({ ...request, media: true }),
  );
  await assert.rejects(eager.optimize(art), refusal(/picture_encoding, which was not asked for/));
  const swapping = await tampered(t, async (request) => {
    const answer = await client.optimizer.optimize(request);
    answer.program.assets.find(({ content }) => content)?.content.fill(0, 40);
    return answer;
  });
  await assert.rejects(swapping.optimize(art, { media: true }), { name: "VerificationError" });
});
