// Runs a local engine's calls, inside its worker. wasm/engine.cc is the other side.
import { utf8 } from "../sdk/bytes.js";
import type { Answer, Job, Report } from "../sdk/local/messages.js";
import { type Digest, Instance } from "./instance.js";

interface EngineExports {
  call(path: number, pathSize: number, request: number, requestSize: number): void;
}

const STAGES = ["pictures", "checking"] as const;

// Memory never shrinks, so an instance that has grown past this is dropped.
const KEPT_BYTES = 256 << 20;

export function jobRunner(
  digest: Digest,
  post: (report: Report, transfer?: ArrayBuffer[]) => void,
): (job: Job) => void {
  let kept: Instance<EngineExports> | undefined;
  let answer: Answer | undefined;

  function start(instance: Instance<EngineExports>, module: WebAssembly.Module): void {
    instance.start(module, {
      host: {
        progress(index: 0 | 1, done: number, total: number) {
          const progress = { stage: STAGES[index], ...(total > 0 && { done, total }) };
          post({ kind: "progress", progress });
        },
        answer(code: number, at: number, size: number) {
          answer = { code, bytes: instance.view(at, size).slice() };
        },
      },
    });
  }

  return ({ module, memoryLimit, path, request }) => {
    const instance = kept ?? new Instance<EngineExports>(digest, memoryLimit);
    const fresh = !kept;
    kept = undefined;
    try {
      if (fresh) start(instance, module);
      const name = utf8(path);
      const [nameAt, requestAt] = [instance.give(name), instance.give(request)];
      instance.exports.call(nameAt, name.length, requestAt, request.length);
      if (instance.ranOutOfMemory || !answer) throw new Error("it gave no answer");
      post({ kind: "answer", ...answer }, [answer.bytes.buffer]);
      if (instance.exports.memory.buffer.byteLength <= KEPT_BYTES) kept = instance;
    } catch (error) {
      const message = error instanceof Error ? error.message : String(error);
      const lacksMemory = instance.ranOutOfMemory || /out of memory|allocat/i.test(message);
      post(lacksMemory ? { kind: "outOfMemory" } : { kind: "crash", message });
    } finally {
      answer = undefined;
    }
  };
}
