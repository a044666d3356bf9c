// Steps that the tests of both pages take.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";

import { certiblock, save } from "./serve.js";

export const settled = (page) => page.locator("#result:not(.stale) #headline").waitFor();
export const textOf = (page, selector) => page.locator(selector).innerText();

export async function tickAll(page) {
  await page.getByRole("button", { name: "Tick all" }).click();
  await settled(page);
}

export async function download(page, start) {
  const [file] = await Promise.all([page.waitForEvent("download"), start()]);
  return { name: file.suggestedFilename(), bytes: readFileSync(await file.path()) };
}

export const downloadBy = (page, name) =>
  download(page, () => page.getByRole("button", { name }).click());

/** Has the native command verify two downloads. */
export async function assertVerifies(original, project, receipt, publicKey) {
  const paths = [
    save("receipt.json", receipt.bytes),
    save("before.sb3", original),
    save("after.sb3", project.bytes),
  ];
  const key = save("signer.pub.pem", publicKey);
  const { code, output } = await certiblock("verify", ...paths, "--key", key);
  assert.equal(code, 0, output);
}
