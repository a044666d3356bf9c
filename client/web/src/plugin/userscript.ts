// Installs the plugin whenever the page shows an editor.
import { base64Decode } from "@bufbuild/protobuf/wire";

import { text } from "../ui/text.js";
import { findVm, install, type PluginOptions, type ScratchVm } from "./index.js";

/** Defined at the top of the built script, where its user can edit it. */
declare const CERTIBLOCK_OPTIONS: PluginOptions;
/** From bundle.js: the engine, in gzip and then base64. A script may not fetch from every editor. */
declare const BUILD: string;

async function wasm(): Promise<ArrayBuffer> {
  const packed = new Blob([new Uint8Array(base64Decode(BUILD))]);
  if (packed.size === 0) throw new Error(text("plugin.noEngine"));
  return new Response(packed.stream().pipeThrough(new DecompressionStream("gzip"))).arrayBuffer();
}

const options = { wasm, ...CERTIBLOCK_OPTIONS };
let current: ScratchVm | undefined;
let uninstall: (() => void) | undefined;

// Scratch's site opens and closes its editor without loading a page.
setInterval(() => {
  const vm = document.querySelector(".blocklyWorkspace") ? findVm() : undefined;
  if (vm === current) return;
  uninstall?.();
  current = vm;
  uninstall = vm && install(vm, options);
}, 1000);
