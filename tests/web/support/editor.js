// Serves the real Scratch editor. Its bundle is self-contained, so only that one package is
// fetched, and not the dependencies that it was built from.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, readFileSync, renameSync, rmSync } from "node:fs";
import { extname, join } from "node:path";

import { listen } from "./http.js";
import { ROOT, TEMP } from "./serve.js";

const VERSION = "15.1.1";
const INTEGRITY =
  "sha512-PJu+9HlhtETpKeVvIAVA7GTcbemBcLrXEe35GP4dnET2/AKP9riAAUAd0aP5jsddIGA2PzHyHjWihHMe3Ix7vw==";
const FOLDER = join(ROOT, "tests/web/node_modules/.cache", `scratch-gui-standalone-${VERSION}`);
const TYPES = { ".js": "text/javascript; charset=utf-8", ".svg": "image/svg+xml" };

const PAGE = `<!doctype html><meta charset="utf-8">
<style>html, body, #app { height: 100%; margin: 0 }</style>
<div id="app"></div>
<script src="scratch-gui-standalone.js"></script>
<script>
  const state = new GUI.EditorState({ locale: "en" });
  window.editorVm = state.store.getState().scratchGui.vm;
  editorVm.runtime.once("PROJECT_LOADED", () => { window.editorReady = true; });
  GUI.setAppElement(app);
  GUI.createStandaloneRoot(state, app).render({ projectId: "0", canSave: false });
</script>`;

function fetchEditor() {
  const pack = ["pack", `@scratch/scratch-gui-standalone@${VERSION}`, "--json", "--prefer-offline"];
  const [{ filename, integrity }] = JSON.parse(
    execFileSync("npm", pack, { cwd: TEMP, maxBuffer: 1 << 26 }),
  );
  assert.equal(integrity, INTEGRITY);
  const partial = `${FOLDER}.partial`;
  rmSync(partial, { recursive: true, force: true });
  mkdirSync(partial, { recursive: true });
  const wanted = ["scratch-gui-standalone.js", "chunks", "static/blocks-media"].map(
    (name) => `package/dist/${name}`,
  );
  execFileSync("tar", ["-xzf", join(TEMP, filename), "--strip-components=2", ...wanted], {
    cwd: partial,
  });
  renameSync(partial, FOLDER);
}

export function serveEditor() {
  if (!existsSync(FOLDER)) fetchEditor();
  return listen((request, response) => {
    const { pathname } = new URL(request.url, "http://127.0.0.1");
    const path = join(FOLDER, pathname);
    if (pathname === "/") response.writeHead(200, { "Content-Type": "text/html" }).end(PAGE);
    else if (!existsSync(path)) response.writeHead(404).end();
    else
      response
        .writeHead(200, { "Content-Type": TYPES[extname(path)] ?? "application/octet-stream" })
        .end(readFileSync(path));
  });
}
