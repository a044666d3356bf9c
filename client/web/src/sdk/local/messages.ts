// What passes between a local engine and its worker.
import type { Bytes } from "../bytes.js";
import type { Progress } from "../progress.js";

export interface Job {
  module: WebAssembly.Module;
  memoryLimit: number;
  /** The RPC, as in "/certiblock.v1.Checker/Check". */
  path: string;
  request: Bytes;
}

/** `code` is a gRPC status. Unless it is 0, `bytes` are the error's text. */
export interface Answer {
  code: number;
  bytes: Bytes;
}

export type Report =
  | { kind: "progress"; progress: Progress }
  | ({ kind: "answer" } & Answer)
  | { kind: "outOfMemory" }
  | { kind: "crash"; message: string };

/** A running worker, of either platform. */
export interface Thread {
  post(job: Job): void;
  /** Whether it keeps the process alive. */
  hold(busy: boolean): void;
  stop(): void;
}
