import type { CertiBlock } from "../sdk/index.js";
import type { Task } from "./task.js";

/** What differs between the page of `certiblock serve` and the static one. */
export interface Host {
  /** Comes before any project is opened. */
  connect(task: Task): Promise<CertiBlock>;
  example(): Promise<BlobPart>;
}
