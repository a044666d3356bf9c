// What both WebAssembly modules need of their host. wasm/host.h is the other side.
import { type Bytes, utf8 } from "../sdk/bytes.js";

export type Digest = (algorithm: "sha256" | "md5", bytes: Uint8Array) => Uint8Array;

export type Imports = Record<string, Record<string, (...values: never[]) => unknown>>;

interface Exports {
  memory: WebAssembly.Memory;
  _initialize(): void;
  allocate(size: number): number;
}

const PAGE_BYTES = 65536;
const ENOSYS = 52;

export class Instance<Own> {
  exports!: Exports & Own;
  /** Once an allocation has failed, no result is worth having. */
  ranOutOfMemory = false;

  constructor(
    private readonly digest: Digest,
    private readonly memoryLimit: number,
  ) {}

  start(module: WebAssembly.Module, own: Imports): void {
    const shared: Imports = {
      host: {
        grow: (pages: number) => this.#grow(pages),
        sha256: (start: number, size: number, out: number) =>
          this.write(out, this.digest("sha256", this.view(start, size))),
        md5: (start: number, size: number, out: number) =>
          this.write(out, this.digest("md5", this.view(start, size))),
        scientific: (value: number, out: number) => {
          const text = utf8(value.toExponential().replace(/[+-](?=\d$)/, "$&0"));
          this.write(out, text);
          return text.length;
        },
      },
      wasi_snapshot_preview1: {
        proc_exit: () => {
          throw new Error("it aborted");
        },
        clock_time_get: (_clock: number, _precision: bigint, out: number) => {
          this.data.setBigUint64(out, BigInt(Date.now()) * 1_000_000n, true);
          return 0;
        },
        environ_sizes_get: (count: number, size: number) => {
          for (const out of [count, size]) this.data.setUint32(out, 0, true);
          return 0;
        },
        environ_get: () => 0,
      },
    };
    const imports: Imports = {};
    for (const { module: from, name } of WebAssembly.Module.imports(module)) {
      // The C library links system calls that nothing here makes.
      const absent = from === "wasi_snapshot_preview1" ? () => ENOSYS : undefined;
      const found = own[from]?.[name] ?? shared[from]?.[name] ?? absent;
      if (!found) throw new Error(`its WebAssembly is of another version, and needs ${name}`);
      (imports[from] ??= {})[name] = found;
    }
    this.exports = new WebAssembly.Instance(module, imports).exports as unknown as Exports & Own;
    this.exports._initialize();
  }

  get data(): DataView {
    return new DataView(this.exports.memory.buffer);
  }

  /** Good until the memory next grows. */
  view(start: number, size: number): Bytes {
    return new Uint8Array(this.exports.memory.buffer, start, size);
  }

  text(start: number, size: number): string {
    return new TextDecoder("utf-8", { ignoreBOM: true }).decode(this.view(start, size));
  }

  write(start: number, bytes: Uint8Array): void {
    this.view(start, bytes.length).set(bytes);
  }

  /** Copies the bytes into memory that the module then owns. */
  give(bytes: Uint8Array): number {
    const start = bytes.length < 2 ** 31 ? this.exports.allocate(bytes.length + 1) : 0;
    if (start === 0) {
      this.ranOutOfMemory = true;
      throw new RangeError("out of memory");
    }
    this.write(start, bytes);
    return start;
  }

  #grow(pages: number): boolean {
    const { memory } = this.exports;
    const held = memory.buffer.byteLength / PAGE_BYTES;
    // Each growth is slow, so it takes some to spare where it can.
    for (const more of [Math.max(pages, held >> 2), pages]) {
      if ((held + more) * PAGE_BYTES > this.memoryLimit) continue;
      try {
        memory.grow(more);
        return true;
      } catch {
        continue;
      }
    }
    this.ranOutOfMemory = true;
    return false;
  }
}
