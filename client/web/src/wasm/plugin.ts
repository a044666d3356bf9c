// The npm package's plugin, which finds the package's engine. It is compiled into dist/lib/wasm/.
import { install as installWith, type PluginOptions, type ScratchVm } from "../plugin/index.js";

export * from "../plugin/index.js";

export function install(vm: ScratchVm, options: Partial<PluginOptions> = {}): () => void {
  const wasm = new URL("../../engine.wasm", import.meta.url);
  return installWith(vm, { wasm, ...options });
}
