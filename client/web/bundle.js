// Bundles the page and the userscript.
import { mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";

import { build } from "esbuild";

import { readCatalogues } from "./catalogues.js";

const EXAMPLE = "star-catcher.sb3";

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

/**
 * Adds what both pages have, and returns their HTML.
 * @param {Folder} folder
 * @param {string} entry
 * @param {Record<string, string>} moreFiles
 */
async function addPage(folder, entry, moreFiles = {}) {
  const icon = folder.add("icon.svg", readFileSync(here("src/page/icon.svg")));
  const example = folder.add("example.sb3", readFileSync(here(`../../examples/${EXAMPLE}`)));
  const facts = { exampleName: EXAMPLE, files: { icon, example, ...moreFiles } };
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

export async function bundleUserscript() {
  const english = readCatalogues().en;
  const header = `// ==UserScript==
// @name     ${english["page.name"]}
// @description ${english["plugin.description"]}
// @match    https://turbowarp.org/*
// @match    https://scratch.mit.edu/projects/*
// @grant    none
// ==/UserScript==
var CERTIBLOCK_OPTIONS = { url: "http://127.0.0.1:7410" };
`;
  const folder = new Folder();
  folder.add("certiblock.user.js", header + (await bundle("plugin/userscript.ts")));
  folder.write(here("dist/plugin"));
}
