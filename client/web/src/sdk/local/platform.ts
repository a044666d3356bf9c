import { ENGINE_WORKER } from "../../gen/engine-worker.js";
import { keyOfThisBrowser } from "./browser-key.js";
import type { Report, Thread } from "./messages.js";
import type { SigningKey } from "./signing-key.js";

/** What a local engine needs of a browser or of Node. */
export interface Platform {
  read(url: string | URL): Promise<BufferSource>;
  spawn(listen: (report: Report) => void): Thread;
  /** Made on first use. */
  deviceKey(): Promise<SigningKey>;
}

let workerUrl: string | undefined;

export const BROWSER: Platform = {
  async read(url) {
    const response = await fetch(url);
    if (!response.ok) throw new Error(`${response.url} answered ${response.status}`);
    return response.arrayBuffer();
  },

  // A blob starts on any origin, and again after a cancelled call with the network gone.
  spawn(listen) {
    workerUrl ??= URL.createObjectURL(new Blob([ENGINE_WORKER], { type: "text/javascript" }));
    const worker = new Worker(workerUrl);
    worker.onmessage = ({ data }: MessageEvent<Report>) => listen(data);
    worker.onerror = ({ message }) =>
      listen({ kind: "crash", message: message || "this page does not allow its worker" });
    return {
      post: (job) => worker.postMessage(job, [job.request.buffer]),
      hold() {},
      stop: () => worker.terminate(),
    };
  },

  deviceKey: keyOfThisBrowser,
};
