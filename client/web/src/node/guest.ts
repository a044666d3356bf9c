// How command.wasm's calls reach Node. wasm/command/node.h is the other side.
import { Buffer } from "node:buffer";

import { Instance } from "../wasm/instance.js";
import { digest } from "./digest.js";

export interface CommandExports {
  run(): number;
  findKeyFile(): void;
}

// Emscripten numbers errors as WASI does.
const ERRNO: Record<string, number> = {
  ...{ EACCES: 2, EAGAIN: 6, EBADF: 8, EBUSY: 10, EDQUOT: 19, EEXIST: 20, EFBIG: 22, EINTR: 27 },
  ...{ EINVAL: 28, EISDIR: 31, ELOOP: 32, EMFILE: 33, EMLINK: 34, ENAMETOOLONG: 37, ENFILE: 41 },
  ...{ ENOENT: 44, ENOMEM: 48, ENOSPC: 51, ENOSYS: 52, ENOTDIR: 54, ENOTEMPTY: 55, ENXIO: 60 },
  ...{ EPERM: 63, EPIPE: 64, EROFS: 69, EXDEV: 75, ENOTSUP: 138 },
};
const EIO = 29;

export const codeOf = (error: unknown) => (error as NodeJS.ErrnoException | undefined)?.code;

/** Turns a system error into minus its number. */
export function systemCall<Values extends unknown[]>(call: (...values: Values) => number | void) {
  return (...values: Values): number => {
    try {
      return call(...values) ?? 0;
    } catch (error) {
      const code = codeOf(error);
      if (code === undefined) throw error;
      return -(ERRNO[code] ?? EIO);
    }
  };
}

export class Guest extends Instance<CommandExports> {
  #offered: Uint8Array = new Uint8Array();

  constructor() {
    super(digest, Infinity);
  }

  /** Returns what the C++ passes to Taken. */
  offer(value: string | Uint8Array | undefined): number {
    if (value === undefined) return -1;
    this.#offered = typeof value === "string" ? Buffer.from(value) : value;
    return this.#offered.length;
  }

  readonly take = (out: number): void => this.write(out, this.#offered);

  /** A copy of the bytes up to a zero. */
  cString(start: number): Buffer {
    const memory = new Uint8Array(this.exports.memory.buffer);
    return Buffer.from(memory.subarray(start, memory.indexOf(0, start)));
  }
}
