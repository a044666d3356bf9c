import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { after, test } from "node:test";

import { unzipSync } from "fflate";

import { fileOf, png, wardrobe } from "../support/pictures.js";
import { drop, launch, newPage } from "./support/browser.js";
import { listen } from "./support/http.js";
import { assertVerifies, download, downloadBy, settled, textOf, tickAll } from "./support/page.js";
import { id, projectFiles, sb3, zip } from "./support/projects.js";
import { released } from "./support/released.js";
import { certiblock, makeKeys, save, serve } from "./support/serve.js";

const [server, browser] = await Promise.all([serve(), launch("--disable-gpu")]);
after(() => Promise.all([browser.close(), server.stop()]));

function pageTest(name, body, options) {
  test(name, async (t) => {
    const { page, faults } = await newPage(browser, options);
    t.after(() => page.close());
    await page.goto(server.url);
    await body(page, t);
    assert.deepEqual(faults, []);
  });
}

const spriteIn = ({ bytes }) =>
  JSON.parse(Buffer.from(unzipSync(bytes)["project.json"])).targets[1];

pageTest("from a drop to a download that the command verifies", async (page) => {
  const inFolder = Object.entries(projectFiles()).map(([name, content]) => [
    `game/${name}`,
    content,
  ]);
  const original = zip({
    ...Object.fromEntries(inFolder),
    "__MACOSX/game/._project.json": "litter",
  });
  await drop(page, { "My game.SB3": original });
  await settled(page);
  assert.match(await textOf(page, "#headline"), /“My game”: scripts and data \d+% smaller/);
  assert.match(
    await textOf(page, "#summary"),
    /Before.*of the limit.*After.*of the limit.*up to 5 MB/s,
  );

  const ball = page.locator("details", { has: page.getByRole("heading", { name: "Ball" }) });
  assert.equal(await ball.locator(".blocks svg").getAttribute("aria-label"), "say parked hide");
  assert.equal(
    await ball
      .locator("img.picture")
      .evaluate((image) => image.decode().then(() => image.naturalWidth)),
    40,
  );
  assert.equal(await ball.locator(".note").innerText(), "Remember the bounce");
  for (const reason of await ball.locator(".things li > .hint").allInnerTexts())
    assert.match(reason, /\w+ \w+/);

  assert.match(await textOf(page, "#summary"), /all your work is kept.*Load from your computer/s);
  const unharmed = spriteIn(await downloadBy(page, "Download project"));
  assert.deepEqual([unharmed.costumes.length, Object.keys(unharmed.blocks).length], [2, 5]);

  await tickAll(page);
  assert.doesNotMatch(await textOf(page, "#summary"), /all your work is kept/);
  const project = await downloadBy(page, "Download project");
  const receipt = await downloadBy(page, "Download receipt");
  assert.deepEqual(
    [project.name, receipt.name],
    ["My game.optimized.sb3", "My game.optimized.sb3.receipt.json"],
  );
  assert.equal(spriteIn(project).costumes.length, 1);
  await assertVerifies(original, project, receipt, server.keys.publicKey);
});

pageTest("everything works by keyboard, and only what is ticked goes", async (page) => {
  async function tabTo(locator, key = "Tab") {
    for (let presses = 0; presses < 60; ++presses) {
      await page.keyboard.press(key);
      if (await locator.evaluate((node) => node === document.activeElement)) return;
    }
    assert.fail(`${locator} is out of the keyboard's reach`);
  }
  const enter = () => page.keyboard.press("Enter");
  const original = sb3();

  const chooser = page.waitForEvent("filechooser");
  await tabTo(page.getByRole("button", { name: "Choose a project" }));
  await enter();
  await (await chooser).setFiles(save("game.sb3", original));
  await page.locator("#headline:focus").waitFor();

  await tabTo(page.getByRole("checkbox", { name: "Comments" }));
  await page.keyboard.press("Space");
  await settled(page);
  assert.equal(await page.locator(":focus").getAttribute("name"), "comment_cleanup");
  await tabTo(page.getByRole("checkbox", { name: "Take out costume" }));
  await page.keyboard.press("Space");
  await settled(page);
  assert.equal(await page.getByText("Taken out").count(), 2);

  await tabTo(page.locator("summary", { hasText: "Ball" }), "Shift+Tab");
  await enter();
  assert.equal(await page.locator(".blocks svg").isVisible(), false);

  await tabTo(page.getByRole("button", { name: "Download receipt" }), "Shift+Tab");
  const receipt = await download(page, enter);
  await page.keyboard.press("Shift+Tab");
  const project = await download(page, enter);
  const { comments, costumes, blocks } = spriteIn(project);
  assert.deepEqual([comments, costumes.length, Object.keys(blocks).length], [{}, 1, 5]);
  await assertVerifies(original, project, receipt, server.keys.publicKey);

  await tabTo(page.getByRole("link", { name: "Check a receipt" }), "Shift+Tab");
  await enter();
  await tabTo(page.getByRole("button", { name: "The receipt" }));
});

// Without the content security policy, so that it cannot hide a fault of the page's own.
pageTest(
  "names, comments and SVG costumes stay inert",
  async (page, t) => {
    const requests = [];
    const canary = await listen((request, response) =>
      response.end(String(requests.push(request.url))),
    );
    t.after(canary.stop);
    const text = "<img src=x onerror=alert(1)>] :: hat";
    const spareSvg = `<script>alert(2)</script><image href="${canary.origin}/image" onerror="alert(3)"/>
      <style>@import "${canary.origin}/style";</style><circle id="planted" r="9"/>`;
    await drop(page, { [`${text}.sb3`]: sb3({ text, spareSvg }) });
    await settled(page);
    await page.locator("img.picture").evaluate((image) => image.decode());
    for (const place of ["#headline", "summary h3", ".note", ".media .what", ".blocks svg"]) {
      assert.equal(await page.locator(place, { hasText: text }).count(), 1, place);
    }
    assert.match(await page.locator("img.picture").getAttribute("src"), /^data:/);

    await drop(page, { [text]: zip({ [`./${text}/project.json`]: "{}" }) });
    assert.ok((await textOf(page, ".problem p")).includes(text));
    assert.equal(await page.locator('#planted, img[src="x"], main script').count(), 0);
    assert.deepEqual(requests, []);
  },
  { bypassCSP: true },
);

pageTest("two versions and a receipt are verified, in any order", async (page) => {
  const other = makeKeys("other");
  const original = save("old.sb3", sb3());
  async function optimized(keys) {
    const output = `${original}.out`;
    const run = await certiblock(
      "optimize",
      original,
      "-o",
      output,
      "--signing-key",
      keys.privateFile,
    );
    assert.equal(run.code, 0, run.output);
    return { "new.sb3": readFileSync(output), proof: readFileSync(`${output}.receipt.json`) };
  }
  // Packed loosely, the new version is the larger file.
  const own = await optimized(server.keys);
  const loose = zip(unzipSync(own["new.sb3"]), { level: 0 });
  await drop(page, { ...own, "new.sb3": loose, "old.sb3": readFileSync(original) });
  assert.match(
    await textOf(page, ".success"),
    /Verified.*“new.sb3” is “old.sb3” with \d+ changes/s,
  );

  await page.locator("#after-file").setInputFiles(save("forged.sb3", sb3({ text: "Other" })));
  assert.match(await textOf(page, ".problem"), /Not verified.*new project is not the one/s);
  assert.equal(await page.locator(".success").count(), 0);

  await drop(page, { ...(await optimized(other)), "old.sb3": readFileSync(original) });
  await page.locator(".problem", { hasText: "not trusted" }).waitFor();
  await drop(page, { "other.pem": other.publicKey });
  assert.match(await textOf(page, ".success"), /trust its owner.*the key that you gave/s);
  assert.doesNotMatch(await textOf(page, ".success"), /known faults|swapped/);
});

pageTest("swapped files are put right, and an earlier checker's faults shown", async (page) => {
  const { before, after, receipt, key } = released("player");
  const files = { old: before, new: after, proof: receipt, key };
  for (const name of Object.keys(files)) files[name] = save(name, files[name]);
  const choose = (slot, name) => page.locator(`#${slot}-file`).setInputFiles(files[name]);
  await page.getByRole("link", { name: "Check a receipt" }).click();
  await choose("key", "key");
  await choose("before", "new");
  await choose("after", "proof");
  await choose("receipt", "old");
  assert.match(
    await textOf(page, ".success"),
    /“new” is “old”.*earlier checker \(0\.1\.0\).*empty hat.*files were swapped/s,
  );
  await choose("after", "proof");
  assert.match(await textOf(page, ".problem"), /“proof” is a receipt, not a project/);
});

pageTest("bad files and a lost server get a clear error, and the page carries on", async (page) => {
  const scratch2 = zip({ "project.json": '{"objName":"Stage","children":[],"info":{}}' });
  for (const [files, hasText] of [
    [{ "essay.txt": "My holiday" }, /essay.txt.*not a Scratch project/],
    [{ "half.sb3": sb3().subarray(0, 400) }, /cut short/],
    [{ "old.sb2": scratch2 }, /Scratch 2/],
    [{ "a.sb3": sb3(), "b.sb3": sb3() }, /One project at a time/],
  ]) {
    await drop(page, files);
    await page.getByRole("alert").filter({ hasText }).waitFor();
  }
  await page.route("**/Optimize", (route) => route.abort(), { times: 1 });
  await drop(page, { "game.sb3": sb3() });
  await page.getByRole("alert").filter({ hasText: "not answering" }).waitFor();

  await page.getByRole("button", { name: "Try an example" }).click();
  await settled(page);
  assert.equal(await page.locator(".problem").count(), 0);
});

pageTest(
  "progress shows, and no download is offered that does not match the ticks",
  async (page) => {
    await drop(page, { "game.sb3": sb3() });
    await settled(page);
    await page.route("**/Optimize", () => undefined, { times: 1 });
    await page.getByRole("checkbox", { name: "Comments" }).check();
    await page.getByRole("progressbar").waitFor();
    assert.equal(await page.locator("#summary").evaluate((summary) => summary.inert), true);

    await page.getByRole("button", { name: "Cancel" }).click();
    await settled(page);
    assert.equal(await page.getByRole("checkbox", { name: "Comments" }).isChecked(), false);
    assert.equal(await page.getByRole("progressbar").count(), 0);
  },
);

pageTest("of a script that never gets to its end, only the end is drawn", async (page) => {
  const project = JSON.parse(projectFiles()["project.json"]);
  Object.assign(project.targets[1].blocks[id("move")], { opcode: "control_forever", inputs: {} });
  await drop(page, { "project.json": JSON.stringify(project) });
  await settled(page);
  const tail = page.locator(".script", { hasText: "never gets past" }).locator("svg");
  assert.equal(await tail.getAttribute("aria-label"), "say levels");
  assert.equal((await downloadBy(page, "Download project")).name, "project.optimized.json");
});

pageTest("a removed sound can be heard", async (page) => {
  await page.getByRole("button", { name: "Try an example" }).click();
  await settled(page);
  await page.evaluate(() => {
    AudioBufferSourceNode.prototype.start = function () {
      window.seconds = this.buffer.duration;
    };
  });
  await page.getByRole("button", { name: 'Play sound "thud"' }).click();
  await page.getByRole("button", { name: 'Stop sound "thud"' }).waitFor();
  assert.ok((await page.evaluate(() => window.seconds)) > 0);
});

pageTest("a project that stays over the limit is told what takes the room", async (page) => {
  await drop(page, { "huge.sb3": sb3({ list: ["x".repeat(5.5 * 2 ** 20)] }) });
  await settled(page);
  assert.match(
    await textOf(page, "#summary"),
    /110% of the limit.*still 51\d KB too big.*What takes the room.*levels/s,
  );
});

pageTest("what a kept script needs stays, even if it is ticked", async (page) => {
  const project = JSON.parse(projectFiles()["project.json"]);
  project.targets[1].variables = { v: ["later", 0] };
  project.targets[1].blocks[id("parked")].inputs.MESSAGE = [3, [12, "later", "v"], [10, ""]];
  await drop(page, {
    "game.sb3": zip({ ...projectFiles(), "project.json": JSON.stringify(project) }),
  });
  await tickAll(page);
  await page.getByRole("checkbox", { name: "Take out script" }).uncheck();
  await settled(page);
  assert.match(await textOf(page, ".plain:has-text('later')"), /something you keep needs it/);
  const { variables, costumes } = spriteIn(await downloadBy(page, "Download project"));
  assert.deepEqual([Object.values(variables), costumes.length], [[["later", 0]], 1]);
});

pageTest("one button ticks just enough to fit", async (page) => {
  const project = JSON.parse(projectFiles()["project.json"]);
  project.targets[1].lists = { l: ["old levels", ["x".repeat(5.5 * 2 ** 20)]] };
  await drop(page, {
    "game.sb3": zip({ ...projectFiles(), "project.json": JSON.stringify(project) }),
  });
  await settled(page);
  assert.match(await textOf(page, "#summary"), /too big.*can fit if you let more go/s);
  await page.getByRole("button", { name: "just enough" }).click();
  await settled(page);
  assert.match(await textOf(page, "#summary"), /now it fits/);
  const ticked = page.locator("#changes :checked");
  assert.equal(await ticked.getAttribute("aria-label"), 'Take out list "old levels"');
});

pageTest("pictures are made smaller only once that is ticked", async (page) => {
  const picture = png({ width: 200, height: 200, pixel: (x) => [x, 0, 0, 255] });
  const original = zip(wardrobe([["fade", picture]]), { level: 0 });
  const costume = (project) => spriteIn(project).costumes[0];
  await drop(page, { "drawings.sb3": sb3() });
  await settled(page);
  assert.equal(await page.locator("[name=media]").count(), 0);
  await drop(page, { "art.sb3": original });
  await page.locator("#headline", { hasText: "“art”" }).waitFor();
  assert.equal(costume(await downloadBy(page, "Download project")).md5ext, fileOf(picture));
  assert.match(await textOf(page, "fieldset:has([name=media])"), /slow.*new names/s);

  await page.getByRole("checkbox", { name: "Make pictures smaller" }).check();
  await settled(page);
  assert.match(
    await textOf(page, "#summary"),
    /is \d+ KB smaller!.*The pictures are \d+ KB smaller/s,
  );
  const project = await downloadBy(page, "Download project");
  const { name, md5ext } = costume(project);
  assert.equal(name, "fade");
  assert.ok(unzipSync(project.bytes)[md5ext].length < picture.length / 10);
  const receipt = await downloadBy(page, "Download receipt");
  await assertVerifies(original, project, receipt, server.keys.publicKey);
});

pageTest("a page from another origin cannot call the services", async (page, t) => {
  const stranger = await listen((request, response) => response.end("Another site"));
  t.after(stranger.stop);
  const call = () =>
    page.evaluate(async (url) => {
      const request = {
        method: "POST",
        headers: { "Content-Type": "application/json" },
        body: "{}",
      };
      return fetch(url, request).then(
        ({ status }) => status,
        () => "blocked",
      );
    }, `${server.url}certiblock.v1.Checker/GetCapabilities`);
  assert.equal(await call(), 200);
  await page.goto(stranger.origin);
  assert.equal(await call(), "blocked");
});
