// Clients that know nothing of CertiBlock but its protos.
import assert from "node:assert/strict";
import { once } from "node:events";
import { join } from "node:path";
import { after, test } from "node:test";
import { promisify } from "node:util";

import { Code, createClient } from "@connectrpc/connect";
import { createConnectTransport } from "@connectrpc/connect-web";
import grpc from "@grpc/grpc-js";
import { loadSync } from "@grpc/proto-loader";

import { projectFiles } from "./support/projects.js";
import { sdk } from "./support/sdk.js";
import { ROOT, serve } from "./support/serve.js";

const server = await serve();
const program = { projectJson: Buffer.from(projectFiles()["project.json"]) };

const { v1 } = grpc.loadPackageDefinition(
  loadSync("certiblock/v1/optimizer.proto", { includeDirs: [join(ROOT, "proto")], defaults: true }),
).certiblock;
const native = {
  checker: new v1.Checker(server.grpc, grpc.credentials.createInsecure()),
  optimizer: new v1.Optimizer(server.grpc, grpc.credentials.createInsecure()),
};
const promised = (client, ...methods) =>
  Object.fromEntries(methods.map((name) => [name, promisify(client[name].bind(client))]));

function overConnect(useBinaryFormat) {
  const transport = createConnectTransport({ baseUrl: server.url, useBinaryFormat });
  return {
    checker: createClient(sdk.Checker, transport),
    optimizer: createClient(sdk.Optimizer, transport),
  };
}

const clients = {
  "connect-web with JSON": overConnect(false),
  "connect-web with binary": overConnect(true),
  "grpc-js": {
    checker: promised(native.checker, "check", "getCapabilities"),
    optimizer: promised(native.optimizer, "optimize", "explain"),
  },
};

after(() => {
  for (const client of Object.values(native)) client.close();
  return server.stop();
});

for (const [name, { checker, optimizer }] of Object.entries(clients)) {
  test(`${name} optimizes, and checking the result gives the same receipt`, async () => {
    const result = await optimizer.optimize({ program });
    assert.ok(result.program.projectJson.length < program.projectJson.length);
    const check = await checker.check({
      before: program,
      after: result.program,
      certificate: result.certificate,
    });
    assert.equal(check.accepted, true);
    assert.equal(check.receipt, result.check.receipt);
    assert.equal((await checker.getCapabilities({})).publicKeyPem, server.keys.publicKey);
  });

  test(`${name} gets a rejection as an answer`, async () => {
    const changed = {
      projectJson: Buffer.from(program.projectJson.toString().replace('"10"', '"11"')),
    };
    const { certificate } = await optimizer.explain({ before: program, after: changed });
    const check = await checker.check({ before: program, after: changed, certificate });
    assert.equal(check.accepted, false);
    assert.equal(
      (await sdk.openReceipt(check.receipt, [server.keys.publicKey])).verdict,
      "rejected",
    );
  });

  test(`${name} gets INVALID_ARGUMENT for an unknown lens`, async () => {
    await assert.rejects(optimizer.optimize({ program, lens: "fisheye" }), {
      code: Code.InvalidArgument,
      message: /fisheye/,
    });
  });
}

test("grpc-js streams checks, and a bad item fails alone", async () => {
  const result = await clients["grpc-js"].optimizer.optimize({ program });
  const stream = native.checker.checkStream();
  const answers = [];
  stream.on("data", (answer) => answers.push(answer));
  stream.write({ check: {} });
  stream.end({
    check: { before: program, after: result.program, certificate: result.certificate },
  });
  await once(stream, "end");
  assert.equal(answers[0].error.code, grpc.status.INVALID_ARGUMENT);
  assert.equal(answers[1].check.receipt, result.check.receipt);
});
