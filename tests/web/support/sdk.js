// The SDK and the plugin as modules, bundled from their sources.
import { createRequire } from "node:module";
import { join } from "node:path";
import { pathToFileURL } from "node:url";

import { TEMP, WEB } from "./serve.js";

const { build } = createRequire(join(WEB, "package.json"))("esbuild");

/** Writes one module with the exports of these files of client/web/src, and gives its path. */
export async function bundleSources(name, ...files) {
  const outfile = join(TEMP, `${name}.mjs`);
  const contents = files.map((file) => `export * from "./${file}";`).join("");
  await build({
    stdin: { contents, resolveDir: join(WEB, "src") },
    bundle: true,
    format: "esm",
    outfile,
  });
  return outfile;
}

export async function importSources(name, ...files) {
  return import(pathToFileURL(await bundleSources(name, ...files)));
}

export const sdk = await importSources("sdk", "sdk/index.ts", "plugin/proposal.ts");
