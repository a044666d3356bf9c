// The static page, with nothing behind it but a file server.
import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { after, test } from "node:test";
import { pathToFileURL } from "node:url";
import { gzipSync } from "node:zlib";

import { image, png, svg, wardrobe } from "../support/pictures.js";
import { drop, launch, newPage } from "./support/browser.js";
import { listen } from "./support/http.js";
import { assertVerifies, downloadBy, settled, textOf, tickAll } from "./support/page.js";
import { sb3, zip } from "./support/projects.js";
import { save, serve } from "./support/serve.js";
import { buildSite, serveFiles } from "./support/site.js";

const MEMORY_PAGES = 1024; // Of 64 KiB.
const [site, browser] = await Promise.all([
  buildSite(),
  launch("--disable-gpu", `--js-flags=--wasm-max-mem-pages=${MEMORY_PAGES}`),
]);
after(() => browser.close());

/** Each test is a new device, with a host of its own. `prepare` comes before the first visit. */
function siteTest(name, body, prepare) {
  test(name, async (t) => {
    const host = await serveFiles(site);
    const { page, faults } = await newPage(browser);
    t.after(() => Promise.all([page.close(), host.stop()]));
    await prepare?.(page, host);
    await page.goto(host.url);
    await body(page, { host, t, faults });
    assert.deepEqual(faults, []);
  });
}

const keptOffline = (page) => page.getByText("now works offline").waitFor();
const alert = (page, hasText) => page.getByRole("alert").filter({ hasText }).waitFor();
const original = sb3();

async function shrink(page) {
  await drop(page, { "game.sb3": original });
  await settled(page);
}

async function downloadAll(page) {
  const project = await downloadBy(page, "Download project");
  const receipt = await downloadBy(page, "Download receipt");
  await page.getByText("Convince someone else").click();
  const key = await downloadBy(page, "this device's public key");
  return { project, receipt, key: key.bytes.toString() };
}

test("the whole download is under 1 MB compressed", (t) => {
  const sizes = readdirSync(site).map((name) => gzipSync(readFileSync(join(site, name))).length);
  const total = sizes.reduce((sum, size) => sum + size);
  t.diagnostic(`${total} bytes in gzip`);
  assert.ok(total < 1_000_000, `${total} bytes`);
});

siteTest("from a drop to a download, and again with the host gone", async (page, { host }) => {
  await shrink(page);
  await tickAll(page);
  assert.match(await textOf(page, "#headline"), /“game”: scripts and data \d+% smaller/);
  assert.match(await textOf(page, "#summary"), /convinces only those who trust this device/);
  const online = await downloadAll(page);
  await assertVerifies(original, online.project, online.receipt, online.key);

  await keptOffline(page);
  host.stop();
  await page.goto(`${host.url}index.html?from=bookmark`);
  await page.getByRole("button", { name: "Try an example" }).click();
  await settled(page);
  await page.reload();
  await shrink(page);
  await tickAll(page);
  assert.deepEqual(await downloadAll(page), online);

  const files = { "old.sb3": original, "new.sb3": online.project.bytes };
  await page.getByRole("link", { name: "Compare two versions" }).click();
  await drop(page, files);
  await page.getByRole("heading", { name: "✓ They play the same" }).waitFor();
  await drop(page, { ...files, "new.receipt.json": online.receipt.bytes });
  assert.match(
    await textOf(page, "#verdict .success"),
    /Verified.*Signed on this device.*only those who trust this device/s,
  );
});

siteTest("opened as a file, it says what it needs", async (page) => {
  await page.goto(pathToFileURL(join(site, "index.html")).href);
  assert.match(await textOf(page, "main"), /^This page works only from a web server/);
});

siteTest("no request carries the project, and none could", async (page, { host, faults }) => {
  await keptOffline(page);
  const ownFiles = ["", ...readdirSync(site)].map((name) => `GET ${name}`);
  const requests = [];
  page.context().on("request", (request) => requests.push(`${request.method()} ${request.url()}`));
  await shrink(page);
  await tickAll(page);
  await downloadAll(page);
  // The browser may look for an update at any time, and the page shows its icon.
  const isForIcon = (request) => /^GET .*\/icon\.\w+\.svg$/.test(request);
  const sent = requests.filter((request) => / http/.test(request) && !isForIcon(request));
  assert.deepEqual(sent, []);

  const outcomes = await page.evaluate((url) => {
    const send = `fetch("${url}", { method: "POST" }).then(() => "sent", () => "forbidden")`;
    const source = new Blob([`${send}.then(postMessage)`], { type: "text/javascript" });
    const worker = new Worker(URL.createObjectURL(source));
    return Promise.all([
      fetch(url, { method: "POST" }).then(
        () => "sent",
        () => "forbidden",
      ),
      new Promise((resolve) => (worker.onmessage = ({ data }) => resolve(data))),
    ]);
  }, `${host.origin}/upload`);
  assert.deepEqual(outcomes, ["forbidden", "forbidden"]);
  assert.deepEqual(
    host.requests.filter((request) => !ownFiles.includes(request)),
    [],
  );
  for (const fault of faults.splice(0)) assert.match(fault, /\/upload/);
});

siteTest(
  "smaller pictures show their progress, and a server can sign them",
  async (page, { host, t }) => {
    const server = await serve("--cors-origin", host.origin);
    t.after(server.stop);
    const fade = (green) => png({ width: 99, height: 99, pixel: (x) => [x, green, 0, 255] });
    const art = zip(wardrobe([0, 1].map((green) => [`fade ${green}`, svg(image(fade(green)))])));
    await drop(page, { "art.sb3": art });
    await settled(page);
    await page.locator("#shrink-progress .progress").evaluate((progress) => {
      window.shown = [];
      const note = () =>
        window.shown.push(`${progress.textContent} ${progress.children[1].position}`);
      new MutationObserver(note).observe(progress, { subtree: true, attributes: true });
    });
    await page.getByRole("checkbox", { name: "Make pictures smaller" }).check();
    await settled(page);
    assert.match((await page.evaluate("shown")).join("\n"), /Making the pictures smaller.* 0\.\d/);
    assert.match(await textOf(page, "#summary"), /The pictures are [\d.]+ KB smaller/);

    const { project } = await downloadAll(page);
    // The backdrop, which was looked into, and both versions of the two costumes.
    assert.match(await textOf(page, ".receipt form"), /and 5 whole pictures/);
    await page.getByLabel("The server's address").fill(server.url);
    await page.getByRole("button", { name: "Send for signing" }).click();
    const receipt = await downloadBy(page, "the server's receipt");
    await assertVerifies(art, project, receipt, server.keys.publicKey);
  },
);

siteTest("an update is taken whole or not at all", async (page, { host }) => {
  const release = () => page.locator("html").getAttribute("data-release");
  /** Resolves with what became of the new service worker. */
  const update = () =>
    page.evaluate(async () => {
      const { installing } = await (await navigator.serviceWorker.ready).update();
      while (!/redundant|activated/.test(installing.state))
        await new Promise((resolve) => (installing.onstatechange = resolve));
      return installing.state;
    });
  await keptOffline(page);
  const first = await release();

  Object.assign(host, { folder: await buildSite("second"), missing: /\.wasm$/ });
  assert.equal(await update(), "redundant");
  await page.reload();
  await shrink(page);
  assert.equal(await release(), first);

  host.missing = undefined;
  await page.evaluate(async () => void (await (await navigator.serviceWorker.ready).update()));
  await page.getByText("A new version of this page is ready").waitFor();
  host.stop();
  // The open page carries on as it was.
  await tickAll(page);
  await Promise.all([
    page.waitForEvent("load"),
    page.getByRole("button", { name: "Reload" }).click(),
  ]);
  await keptOffline(page);
  await shrink(page);
  assert.notEqual(await release(), first);
});

siteTest("a server signs on request, and is sent nothing before", async (page, { host, t }) => {
  const token = "open-sesame-0123456789";
  const strangers = [];
  const server = await serve("--cors-origin", host.origin, "--token-file", save("token", token));
  const closed = await serve();
  const stranger = await listen((request, response) => {
    strangers.push(request.url);
    const headers = { "Access-Control-Allow-Origin": "*", "Access-Control-Allow-Headers": "*" };
    response.writeHead(request.method === "OPTIONS" ? 204 : 404, headers).end();
  });
  t.after(() => Promise.all([server.stop(), closed.stop(), stranger.stop()]));
  async function send(address) {
    await page.getByLabel("The server's address").fill(address);
    await page.keyboard.press("Enter");
  }
  await shrink(page);
  const { project, key } = await downloadAll(page);
  assert.match(await textOf(page, ".receipt form"), /sends it all the scripts, comments and data/);

  await send("not an address");
  await alert(page, "is not a server's address");
  await send(stranger.origin);
  await alert(page, "your project was not sent");
  assert.ok(strangers.length > 0 && strangers.every((url) => url.endsWith("/GetCapabilities")));
  await send(closed.url);
  await alert(page, `--cors-origin ${host.origin}`);
  await send(server.url);
  await alert(page, "needs a valid token");

  await page.getByLabel("Its token").fill(token);
  await send(` ${new URL(server.url).host} `);
  const receipt = await downloadBy(page, "the server's receipt");
  const serverKey = (await downloadBy(page, "the server's public key")).bytes.toString();
  assert.equal(serverKey, server.keys.publicKey);
  assert.notEqual(serverKey, key);
  await assertVerifies(original, project, receipt, serverKey);

  await tickAll(page);
  assert.equal(await page.getByText("the server's receipt").count(), 0);

  await drop(page, { "old.sb3": original, "new.sb3": project.bytes, proof: receipt.bytes });
  await alert(page, "not trusted");
  await drop(page, { "server.pub.pem": serverKey });
  assert.match(await textOf(page, "#verdict .success"), /Verified.*the key that you gave/s);
});

siteTest(
  "work can be cancelled, and a project may be too large for memory",
  async (page, { host }) => {
    await keptOffline(page);
    host.stop();
    await shrink(page);
    // The worker never hears of the next call, which therefore lasts until it is cancelled.
    await page.evaluate(() => {
      Worker.prototype.postMessage = new Proxy(Worker.prototype.postMessage, {
        apply: (...call) => (window.swallowed ? Reflect.apply(...call) : (window.swallowed = true)),
      });
    });
    await page.getByRole("checkbox", { name: "Comments" }).check();
    await page.getByRole("status").filter({ hasText: "proving it" }).waitFor();
    await page.getByRole("progressbar").waitFor();
    await page.getByRole("button", { name: "Cancel" }).click();
    await settled(page);
    assert.equal(await page.getByRole("checkbox", { name: "Comments" }).isChecked(), false);
    assert.equal(await page.locator(":focus").getAttribute("name"), "comment_cleanup");

    await drop(page, { "huge.sb3": sb3({ list: Array(MEMORY_PAGES * 4000).fill(0) }) });
    await alert(page, /huge.sb3.*too large for the memory/);
    await shrink(page);
  },
);

siteTest(
  "a failed download is tried again, and a key that cannot be kept is owned up to",
  async (page, { host }) => {
    await drop(page, { "game.sb3": original });
    await alert(page, /could not be loaded.*status 404/);
    host.missing = undefined;
    await shrink(page);
    assert.match(await textOf(page, ".receipt"), /lasts only until the page is closed/);
  },
  (page, host) => {
    host.missing = /\.wasm$/;
    return page.addInitScript("Object.defineProperty(window, 'indexedDB', { value: undefined })");
  },
);
