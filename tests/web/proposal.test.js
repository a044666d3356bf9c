// The plugin's rules in cases that the real editor does not produce on demand.
import assert from "node:assert/strict";
import { after, test } from "node:test";

import { unzipSync } from "fflate";

import { projectFiles, zip } from "./support/projects.js";
import { sdk } from "./support/sdk.js";
import { makeKeys, serve } from "./support/serve.js";

const server = await serve();
after(server.stop);
const client = new sdk.CertiBlock({ url: server.url });

/** Like the real VM, it empties itself before it loads. */
class FakeVm {
  project = JSON.parse(projectFiles()["project.json"]);
  failures = 0;
  runtime = { getSpriteTargetByName: () => undefined, emitProjectChanged: () => undefined };
  toJSON = () => JSON.stringify(this.project);
  saveProjectSb3 = async () =>
    new Blob([zip({ ...projectFiles(), "project.json": this.toJSON() })]);
  async loadProject(buffer) {
    this.project = {};
    if (this.failures-- > 0) throw new Error("out of memory");
    this.project = JSON.parse(Buffer.from(unzipSync(new Uint8Array(buffer))["project.json"]));
  }
}

test("a failed load puts the project back", async () => {
  const vm = new FakeVm();
  const original = vm.toJSON();
  const proposal = await sdk.propose(vm, client);
  vm.failures = 1;
  await assert.rejects(proposal.apply(), /yours was put back/);
  assert.equal(vm.toJSON(), original);
});

test("an edit made while the request is under way counts as a change", async () => {
  const vm = new FakeVm();
  const pending = sdk.propose(vm, client);
  vm.project.targets[1].x = 5;
  await assert.rejects((await pending).apply(), sdk.ProjectChangedError);
  assert.equal(vm.project.targets[1].x, 5);
});

test("a ticking timer monitor is no change", async () => {
  const vm = new FakeVm();
  const timer = {
    id: "timer",
    mode: "default",
    opcode: "sensing_timer",
    params: {},
    spriteName: null,
  };
  vm.project.monitors = [{ ...timer, value: 1, visible: true, x: 5, y: 5, width: 0, height: 0 }];
  const proposal = await sdk.propose(vm, client);
  vm.project.monitors[0].value = 2;
  assert.ok((await proposal.apply()).bytesAfter < proposal.bytesBefore);
});

test("comments go only when a coarser lens is asked for", async () => {
  for (const [options, comments] of [
    [{}, 1],
    [{ lens: undefined }, 1],
    [{ lens: "player" }, 0],
  ]) {
    const vm = new FakeVm();
    await (await sdk.propose(vm, client, options)).apply();
    assert.equal(Object.keys(vm.project.targets[1].comments ?? {}).length, comments);
  }
});

test("nothing is proposed without a trusted receipt", async () => {
  const wary = new sdk.CertiBlock({ url: server.url, trustedKeys: [makeKeys("other").publicKey] });
  await assert.rejects(sdk.propose(new FakeVm(), wary), sdk.VerificationError);
});
