// Loads all that the static page needs, and then shuts it off from the network.
import { type Engine, LocalEngine } from "../../sdk/index.js";
import { element } from "../../ui/dom.js";
import { text } from "../../ui/text.js";
import { ENGINE_BYTES, FILES } from "../build-facts.js";
import { fetchExample } from "../files.js";
import type { Host } from "../host.js";
import type { Task } from "../task.js";
import { ReceiptPanel } from "./receipt-panel.js";

/** A policy can be added to a page, but never taken back. Workers started from a blob inherit it. */
function forbidConnections(): void {
  const policy = { httpEquiv: "Content-Security-Policy", content: "connect-src 'none'" };
  document.head.append(element("meta", policy));
}

export class LocalHost implements Host {
  readonly signer = "device";
  readonly #engine = new LocalEngine({ wasm: () => this.#fetchEngine() });
  readonly receiptPanel = new ReceiptPanel();
  #example?: Promise<Blob>;
  #loading?: Promise<void>;
  #onFetched?: (fraction: number) => void;

  /** After a failure, the next call tries again. */
  load(): Promise<void> {
    return (this.#loading ??= (async () => {
      this.#example = fetchExample();
      const [engine] = await Promise.allSettled([this.#engine.load(), this.#example]);
      if (engine.status === "fulfilled") return forbidConnections();
      this.#loading = undefined;
      const { cause } = engine.reason as Error;
      const reason = cause instanceof Error ? cause.message : String(cause);
      throw new Error(text("site.notLoaded", { reason }), { cause });
    })());
  }

  async connect({ signal, report }: Task): Promise<Engine> {
    report(text("step.loading"));
    this.#onFetched = (fraction) => signal.aborted || report(text("step.loading"), fraction);
    await this.load();
    this.receiptPanel.keyIsKept = await this.#engine.keyIsKept();
    return this.#engine;
  }

  example(): Promise<Blob> {
    return this.#example ?? fetchExample();
  }

  async #fetchEngine(): Promise<ArrayBuffer> {
    const { ok, status, body } = await fetch(FILES.engine);
    if (!ok || !body) throw new Error(text("site.badStatus", { file: FILES.engine, status }));
    let fetched = 0;
    const counter = new TransformStream<Uint8Array, Uint8Array>({
      transform: (piece, stream) => {
        this.#onFetched?.((fetched += piece.length) / ENGINE_BYTES);
        stream.enqueue(piece);
      },
    });
    return new Response(body.pipeThrough(counter)).arrayBuffer();
  }
}
