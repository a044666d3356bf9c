// The npm package's SDK under Node. It is compiled into dist/lib/node/.
import { readFile } from "node:fs/promises";
import { Worker } from "node:worker_threads";

import { LocalEngine as Portable, type LocalEngineOptions } from "../sdk/index.js";
import type { Platform } from "../sdk/local/platform.js";
import { SigningKey } from "../sdk/local/signing-key.js";
import { commandKey } from "./command.js";

export * from "../sdk/index.js";

const NODE: Platform = {
  read: async (path) => new Uint8Array(await readFile(path)),

  spawn(listen) {
    // The process's own flags, such as --eval's, may not suit a worker.
    const worker = new Worker(new URL("worker.js", import.meta.url), { execArgv: [] });
    worker.on("message", listen);
    worker.on("error", ({ message }: Error) => listen({ kind: "crash", message }));
    return {
      post: (job) => worker.postMessage(job, [job.request.buffer]),
      hold: (busy) => (busy ? worker.ref() : worker.unref()),
      stop: () => void worker.terminate(),
    };
  },

  deviceKey: async () =>
    SigningKey.fromPem(commandKey(new URL("../../command.wasm", import.meta.url))),
};

/** The device's key is the command's, so `certiblock verify` takes its receipts. */
export class LocalEngine extends Portable {
  constructor(options: Partial<LocalEngineOptions> = {}) {
    const { wasm = new URL("../../engine.wasm", import.meta.url) } = options;
    super({ ...options, wasm }, NODE);
  }
}
