// The static page and the userscript, bundled with the built engine, and a plain file server.
import { existsSync, readFileSync } from "node:fs";
import { extname, join, resolve } from "node:path";

import { bundleSite, bundleUserscript } from "../../../client/web/bundle.js";
import { listen } from "./http.js";
import { ROOT, TEMP } from "./serve.js";

const ENGINE = resolve(ROOT, process.env.CERTIBLOCK_BIN ?? "build/bin", "../wasm/engine.wasm");
const TYPES = {
  ".html": "text/html",
  ".js": "text/javascript",
  ".css": "text/css",
  ".svg": "image/svg+xml",
};

function readEngine() {
  if (!existsSync(ENGINE)) throw new Error(`There is no ${ENGINE}. scripts/package builds it.`);
  return readFileSync(ENGINE);
}

/** Resolves with the folder. Each `label` makes a release with another engine and script. */
export async function buildSite(label = "first") {
  // WebAssembly ignores a section of number 0.
  const section = Buffer.from([0, label.length + 1, label.length, ...Buffer.from(label)]);
  const folder = join(TEMP, `site-${label}`);
  await bundleSite(Buffer.concat([readEngine(), section]), folder);
  return folder;
}

export async function buildUserscript() {
  await bundleUserscript(readEngine(), join(TEMP, "plugin"));
  return readFileSync(join(TEMP, "plugin/certiblock.user.js"), "utf8");
}

/**
 * Serves `host.folder` below a sub-path, with no header but the commonest types. `host.requests`
 * gathers what is asked of it, and files that match `host.missing` are not found.
 */
export async function serveFiles(folder) {
  const base = "/class 4b/tools/";
  const host = { folder, requests: [], missing: undefined };
  const { origin, stop } = await listen((request, response) => {
    const path = decodeURIComponent(request.url.replace(/\?.*/, ""));
    host.requests.push(`${request.method} ${decodeURIComponent(request.url).replace(base, "")}`);
    const name = path.replace(base, "") || "index.html";
    const file = join(host.folder, name);
    if (!path.startsWith(base) || !existsSync(file) || host.missing?.test(name)) {
      response.writeHead(404).end("Not found");
      return;
    }
    response.writeHead(200, { "Content-Type": TYPES[extname(name)] ?? "application/octet-stream" });
    response.end(readFileSync(file));
  });
  return Object.assign(host, { origin, url: origin + base, stop });
}
