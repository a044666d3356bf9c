import type { Engine } from "../sdk/index.js";
import type { Outcome } from "./summary.js";
import type { Task } from "./task.js";

/** What differs between the page of `certiblock serve` and the static one. */
export interface Host {
  /** Whose key signs the engine's receipts. */
  readonly signer: "server" | "device";
  /** Stands below each result. It is reset once that result no longer matches the ticks. */
  readonly receiptPanel?: { render(outcome: Outcome): HTMLElement; reset(): void };
  /** Comes before any project is opened. */
  connect(task: Task): Promise<Engine>;
  example(): Promise<Blob>;
}
