// The built userscript in the real Scratch editor. No service runs until the last test.
import assert from "node:assert/strict";
import { after, beforeEach, test } from "node:test";

import { launch, newPage } from "./support/browser.js";
import { serveEditor } from "./support/editor.js";
import { sb3 } from "./support/projects.js";
import { serve } from "./support/serve.js";
import { buildUserscript } from "./support/site.js";

const editor = await serveEditor();
// The stage needs WebGL, which then runs on the processor.
const browser = await launch("--use-angle=swiftshader", "--enable-unsafe-swiftshader");
after(() => Promise.all([browser.close(), editor.stop()]));

const { page, faults } = await newPage(browser, { viewport: { width: 1100, height: 700 } });
await page.goto(editor.origin);
await page.waitForFunction("window.editorReady");
const userscript = await buildUserscript();
await page.addScriptTag({ content: userscript });
const posts = [];
page.on("request", (request) => request.method() === "POST" && posts.push(request.url()));

const panel = page.locator("#certiblock-plugin");
const press = (name) => panel.getByRole("button", { name, exact: true }).click();
const heading = (name) => panel.getByRole("heading", { name }).waitFor();
const saved = () => page.evaluate("editorVm.toJSON()");
const load = (bytes) =>
  page.evaluate((list) => window.editorVm.loadProject(Uint8Array.from(list).buffer), [...bytes]);
const nudge = () => page.evaluate("editorVm.editingTarget.setXY(editorVm.editingTarget.x + 7, 0)");

/** The scripts and comments that the editor has drawn, with their places. */
function workspace() {
  const drawn =
    ".blocklyWorkspace > .blocklyBlockCanvas > g, .blocklyWorkspace > .blocklyBubbleCanvas > g";
  return page
    .locator("svg.blocklySvg")
    .locator(drawn)
    .evaluateAll((nodes) =>
      nodes
        .map((node) => {
          const text = node.querySelector("textarea")?.value ?? node.textContent;
          return `${node.getAttribute("transform")} ${text.replace(/\s+/g, " ")}`;
        })
        .sort(),
    );
}

beforeEach(async () => {
  const close = panel.getByRole("button", { name: /^(Close|Not now)$/ });
  if (await close.isVisible()) await close.click();
  await load(sb3());
  await page.locator("svg.blocklySvg").getByText("parked").waitFor();
});

test("the optimized project opens with its scripts in place, and undo restores it", async () => {
  const [original, drawn] = [await saved(), await workspace()];
  for (const text of [/levels.*move/, /parked/, /Remember the bounce/])
    assert.match(drawn.join("\n"), text);

  await press("Shrink project");
  await heading("can be smaller");
  assert.match(await panel.getByRole("dialog").innerText(), /receipt is verified.*ids/s);
  assert.equal(await saved(), original);

  await press("Apply");
  await heading("Done");
  const optimized = await saved();
  assert.ok(optimized.length < original.length);
  assert.deepEqual(await workspace(), drawn);
  assert.deepEqual(
    JSON.parse(optimized).targets[1].costumes,
    JSON.parse(original).targets[1].costumes,
  );

  await press("Undo shrink");
  await heading("Undone");
  assert.equal(await saved(), original);
  assert.deepEqual(await workspace(), drawn);
  assert.deepEqual(faults, []);
});

test("nothing is applied if the project changed meanwhile", async () => {
  await press("Shrink project");
  await heading("can be smaller");
  await nudge();
  const changed = await saved();
  await press("Apply");
  await heading("Nothing was applied");
  assert.equal(await saved(), changed);
});

test("the optimized project runs, and undo asks before it discards later work", async () => {
  const original = await saved();
  await press("Shrink project");
  await press("Apply");
  await heading("Done");
  await press("Close");
  await page.evaluate("editorVm.greenFlag()");
  await page.waitForFunction("editorVm.editingTarget.x === 10");

  await press("Undo shrink");
  await heading("Not undone");
  assert.equal(JSON.parse(await saved()).targets[1].x, 10);
  await press("Undo anyway");
  await heading("Undone");
  assert.equal(await saved(), original);
});

test("changes are compared with the version that was loaded, across a shrink too", async () => {
  const review = () => press("Did my changes alter the game?");
  await review();
  await heading("No, it plays the same");
  await press("Close");
  await nudge();
  await press("Shrink project");
  await press("Apply");
  await heading("Done");
  await press("Close");
  await review();
  await heading("1 change may alter the game");
  assert.match(await panel.getByRole("dialog").innerText(), /Ball.*"x" changed from 0 to 7/s);
  assert.deepEqual(faults, []);
});

test("only with a url does it call a server", async (t) => {
  assert.deepEqual(posts, []);
  const server = await serve("--cors-origin", editor.origin);
  t.after(server.stop);
  const content = userscript.replace("OPTIONS = {}", `OPTIONS = { url: "${server.url}" }`);
  await panel.evaluate((host) => host.remove());
  await page.addScriptTag({ content });
  const original = await saved();
  await press("Shrink project");
  await press("Apply");
  await heading("Done");
  assert.ok((await saved()).length < original.length);
  assert.ok(posts.includes(`${server.url}certiblock.v1.Optimizer/Optimize`));
  assert.deepEqual(faults, []);
});
