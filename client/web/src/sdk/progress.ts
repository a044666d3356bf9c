import { createContextKey, createContextValues } from "@connectrpc/connect";

export interface Progress {
  /**
   * A stage can come more than once. "starting" and "pictures" come only from a local engine, and
   * "signing" only from one that has a server sign.
   */
  stage: "starting" | "optimizing" | "pictures" | "comparing" | "checking" | "signing";
  /** How much of `total` is done, where a stage can tell. */
  done?: number;
  total?: number;
}

export interface CallOptions {
  /** Aborting rejects the call with a ConnectError of Code.Canceled. */
  signal?: AbortSignal;
  onProgress?: (progress: Progress) => void;
}

/** Lets a transport tell the caller more. */
export const PROGRESS = createContextKey<(progress?: Progress) => void>(() => {});

/** Announces the stage of one RPC. Its transport returns to that stage by reporting nothing. */
export function rpcOptions(stage: Progress["stage"], { signal, onProgress }: CallOptions) {
  const report = (progress: Progress = { stage }) => onProgress?.(progress);
  report();
  return { signal, contextValues: createContextValues().set(PROGRESS, report) };
}
