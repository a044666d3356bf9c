import { Code, ConnectError } from "@connectrpc/connect";

import type { Bytes } from "../bytes.js";
import { EngineError, OutOfMemoryError } from "../errors.js";
import type { Progress } from "../progress.js";
import type { Answer, Report, Thread } from "./messages.js";
import type { Platform } from "./platform.js";

/** engine.wasm, or where it is, or how to get it once it is needed. */
export type WasmSource =
  | string
  | URL
  | BufferSource
  | WebAssembly.Module
  | (() => Promise<BufferSource>);

const describe = (error: unknown) => (error instanceof Error ? error.message : String(error));

/** Rejects as soon as the signal aborts, whatever becomes of the work. */
function unlessAborted<T>(work: Promise<T>, signal: AbortSignal): Promise<T> {
  return new Promise((resolve, reject) => {
    const abort = () => reject(new ConnectError(describe(signal.reason), Code.Canceled));
    if (signal.aborted) abort();
    signal.addEventListener("abort", abort);
    work.then(resolve, reject).finally(() => signal.removeEventListener("abort", abort));
  });
}

/** Runs calls in a worker, one at a time. Cancelling one ends the worker; the next starts another. */
export class Runner {
  #module?: Promise<WebAssembly.Module>;
  #thread?: Thread;
  #listen?: (report: Report) => void;
  #queue: Promise<unknown> = Promise.resolve();
  readonly #calls = new Set<AbortController>();

  constructor(
    private readonly platform: Platform,
    private readonly wasm: WasmSource,
    private readonly memoryLimit: number,
  ) {}

  load(): Promise<WebAssembly.Module> {
    return (this.#module ??= this.#compile().catch((cause: unknown) => {
      this.#module = undefined;
      throw new EngineError(`CertiBlock's engine cannot be loaded: ${describe(cause)}`, { cause });
    }));
  }

  async call(
    path: string,
    request: Bytes,
    report: (progress?: Progress) => void,
    signal?: AbortSignal,
  ): Promise<Answer> {
    const call = new AbortController();
    const abort = () => call.abort(signal?.reason);
    if (signal?.aborted) abort();
    signal?.addEventListener("abort", abort);
    this.#calls.add(call);
    const turn = this.#queue.then(() => this.#run(path, request, report, call.signal));
    // Holding on to the answer would hold a whole project.
    this.#queue = turn.then(ignore, ignore);
    try {
      return await unlessAborted(turn, call.signal);
    } finally {
      signal?.removeEventListener("abort", abort);
      this.#calls.delete(call);
    }
  }

  close(): void {
    for (const call of this.#calls) call.abort(new Error("the engine was closed"));
    this.#stop();
  }

  async #compile(): Promise<WebAssembly.Module> {
    const { wasm } = this;
    if (typeof wasm === "function") return WebAssembly.compile(await wasm());
    if (typeof wasm === "string" || wasm instanceof URL) {
      return WebAssembly.compile(await this.platform.read(wasm));
    }
    return wasm instanceof WebAssembly.Module ? wasm : WebAssembly.compile(wasm);
  }

  async #run(
    path: string,
    request: Bytes,
    report: (progress?: Progress) => void,
    signal: AbortSignal,
  ): Promise<Answer> {
    signal.throwIfAborted();
    const starting = !this.#thread;
    if (starting) report({ stage: "starting" });
    const module = await this.load();
    if (starting) report();
    signal.throwIfAborted();
    const answer = new Promise<Answer>((resolve, reject) => {
      this.#listen = (message) => {
        if (message.kind === "progress") report(message.progress);
        else if (message.kind === "answer") resolve(message);
        else if (message.kind === "outOfMemory") reject(new OutOfMemoryError());
        else reject(new EngineError(`CertiBlock's engine stopped: ${message.message}`));
      };
      this.#thread ??= this.#spawn();
      this.#thread.hold(true);
      this.#thread.post({ module, memoryLimit: this.memoryLimit, path, request });
    });
    try {
      return await unlessAborted(answer, signal);
    } catch (error) {
      this.#stop();
      throw error;
    } finally {
      this.#listen = undefined;
      this.#thread?.hold(false);
    }
  }

  #spawn(): Thread {
    try {
      const thread = this.platform.spawn((report) => {
        // A stopped worker's last words must not pass for the next call's answer.
        if (thread !== this.#thread) return;
        if (this.#listen) this.#listen(report);
        else this.#stop();
      });
      return thread;
    } catch (cause) {
      throw new EngineError(`CertiBlock's engine cannot start: ${describe(cause)}`, { cause });
    }
  }

  #stop(): void {
    this.#thread?.stop();
    this.#thread = undefined;
  }
}

function ignore(): void {}
