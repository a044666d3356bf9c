// The npm package's SDK in a browser. It is compiled into dist/lib/wasm/.
import { LocalEngine as Portable, type LocalEngineOptions } from "../sdk/index.js";

export * from "../sdk/index.js";

export class LocalEngine extends Portable {
  constructor(options: Partial<LocalEngineOptions> = {}) {
    const { wasm = new URL("../../engine.wasm", import.meta.url) } = options;
    super({ ...options, wasm });
  }
}
