// Bundles the two pages and the userscript.
import { createHash } from "node:crypto";
import { mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";

import { build } from "esbuild";

import { readCatalogues } from "./catalogues.js";

const EXAMPLE = "star-catcher.sb3";
const SERVER_OPTIONS = '{ url: "http://127.0.0.1:7410" }';

/** In the page itself, so that no host has to send it. The page forbids connections once loaded. */
const SITE_POLICY =
  "default-src 'none'; script-src 'self' 'wasm-unsafe-eval'; worker-src 'self' blob:; " +
  "style-src 'self'; img-src 'self' data:; connect-src 'self'; base-uri 'none'; form-action 'none'";

/** @param {string | Uint8Array} content */
const sha256 = (content) => createHash("sha256").update(content).digest();

/** @param {string | Uint8Array} content */
const shortDigest = (content) => sha256(content).toString("hex", 0, 8);

/** @param {string} path */
const here = (path) => join(import.meta.dirname, path);

/**
 * scratchblocks keeps its styles in a script, and the page may load them only from a file.
 * @type {import("esbuild").Plugin}
 */
const scratchblocksStyles = {
  name: "scratchblocks-styles",
  setup(bundler) {
    const namespace = "scratchblocks";
    bundler.onResolve({ filter: /^scratchblocks\.css$/ }, ({ path }) => ({ path, namespace }));
    bundler.onLoad({ filter: /.*/, namespace }, async () => ({
      contents: (await import("scratchblocks/scratch3/style.css.js")).default,
      loader: "css",
    }));
  },
};

/**
 * A style sheet, or a classic script: unlike a module, it runs whatever type a host gives it.
 * @param {string} entry
 * @param {unknown} facts Becomes the constant BUILD.
 */
async function bundle(entry, facts = null) {
  const { outputFiles } = await build({
    entryPoints: [here(`src/${entry}`)],
    bundle: true,
    minify: true,
    write: false,
    target: "es2022",
    format: "iife",
    // zip.js would find its workers by import.meta.url; it runs without them here.
    define: { BUILD: JSON.stringify(facts), "import.meta.url": '""' },
    plugins: [scratchblocksStyles],
  });
  return outputFiles[0].text;
}

/** The files of a page. They reach the disk only once all are made. */
class Folder {
  /** @type {Map<string, string | Uint8Array>} */
  files = new Map();

  /**
   * @param {string} name
   * @param {string | Uint8Array} content
   * @returns {string} The name by which to ask for it.
   */
  add(name, content) {
    this.files.set(name, content);
    return name;
  }

  /** @param {string} path */
  write(path) {
    rmSync(path, { recursive: true, force: true });
    mkdirSync(path, { recursive: true });
    for (const [name, content] of this.files) writeFileSync(join(path, name), content);
  }
}

/** Names each file by its content, so that no cache can hand a page the file of another release. */
class ContentNamedFolder extends Folder {
  /** @type {Folder["add"]} */
  add(name, content) {
    return super.add(name.replace(".", `.${shortDigest(content)}.`), content);
  }
}

/**
 * Adds what both pages have, and returns their HTML.
 * @param {Folder} folder
 * @param {string} entry
 * @param {{ engineBytes?: number, files?: Record<string, string> }} more Further facts.
 */
async function addPage(folder, entry, more = {}) {
  const icon = folder.add("icon.svg", readFileSync(here("src/page/icon.svg")));
  const example = folder.add("example.sb3", readFileSync(here(`../../examples/${EXAMPLE}`)));
  const facts = { ...more, exampleName: EXAMPLE, files: { icon, example, ...more.files } };
  const english = readCatalogues().en;
  return readFileSync(here("src/page/index.html"), "utf8")
    .replaceAll("icon.svg", icon)
    .replace("page.css", folder.add("page.css", await bundle("page/page.css")))
    .replace("page.js", folder.add("page.js", await bundle(entry, facts)))
    .replace(/data-text="(.*?)">/g, (tag, key) => tag + english[key]);
}

/** The page of `certiblock serve`. It has no engine of its own. */
export async function bundleServedPage() {
  const folder = new Folder();
  folder.add("index.html", await addPage(folder, "page/served.ts"));
  folder.write(here("dist/page"));
}

/**
 * The page for any static host.
 * @param {Uint8Array} engine
 */
export async function bundleSite(engine, path = here("dist/site")) {
  const folder = new ContentNamedFolder();
  const files = {
    engine: folder.add("engine.wasm", engine),
    courier: folder.add("courier.js", await bundle("page/site/courier-worker.ts")),
  };
  const page = await addPage(folder, "page/site/main.ts", { engineBytes: engine.length, files });
  const policy = `<meta http-equiv="Content-Security-Policy" content="${SITE_POLICY}" />`;
  const html = page.replace("<title", `${policy}\n    <title`);
  // The HTML names the script, which names all the rest.
  const release = shortDigest(html);
  const digests = Object.fromEntries(
    [...folder.files].map(([name, bytes]) => [name, `sha256-${sha256(bytes).toString("base64")}`]),
  );
  folder.files.set("offline.js", await bundle("page/site/service-worker.ts", { release, digests }));
  folder.files.set("index.html", html.replace("<html", `<html data-release="${release}"`));
  folder.write(path);
}

/** @param {Uint8Array} [engine] Without one, the script calls a server. */
export async function bundleUserscript(engine, path = here("dist/plugin")) {
  const options = engine ? `{}; // To use a server: ${SERVER_OPTIONS}` : `${SERVER_OPTIONS};`;
  const packed = engine ? gzipSync(engine, { level: 9 }).toString("base64") : "";
  const english = readCatalogues().en;
  const header = `// ==UserScript==
// @name     ${english["page.name"]}
// @description ${english["plugin.description"]}
// @match    https://turbowarp.org/*
// @match    https://scratch.mit.edu/projects/*
// @grant    none
// ==/UserScript==
var CERTIBLOCK_OPTIONS = ${options}
`;
  const folder = new Folder();
  folder.add("certiblock.user.js", header + (await bundle("plugin/userscript.ts", packed)));
  folder.write(path);
}
