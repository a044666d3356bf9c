// Installs the plugin whenever the page shows an editor.
import { findVm, install, type PluginOptions, type ScratchVm } from "./index.js";

/** Defined at the top of the built script, where its user can edit it. */
declare const CERTIBLOCK_OPTIONS: PluginOptions;

let current: ScratchVm | undefined;
let uninstall: (() => void) | undefined;

// Scratch's site opens and closes its editor without loading a page.
setInterval(() => {
  const vm = document.querySelector(".blocklyWorkspace") ? findVm() : undefined;
  if (vm === current) return;
  uninstall?.();
  current = vm;
  uninstall = vm && install(vm, CERTIBLOCK_OPTIONS);
}, 1000);
