// Rewrites the project that an editor has open. It has no user interface of its own.
import {
  type Engine,
  type Optimization,
  type OptimizeOptions,
  readProject,
  writeProject,
} from "../sdk/index.js";
import { text } from "../ui/text.js";
import type { ScratchVm } from "./vm.js";

/** Going on would overwrite something that was done in the editor meanwhile. */
export class ProjectChangedError extends Error {
  override name = "ProjectChangedError";
}

/** A verified rewrite that has not touched the editor yet. */
export interface Proposal {
  optimization: Optimization;
  /** The size of project.json as it was. */
  bytesBefore: number;
  /** Throws ProjectChangedError, and applies nothing, if the project has changed since. */
  apply(): Promise<Applied>;
}

export interface Applied {
  /** The size of project.json as this editor will save it, which writes some defaults back. */
  bytesAfter: number;
  /** Throws ProjectChangedError if that would lose later edits, unless told to discard them. */
  undo(options?: { discardEdits?: boolean }): Promise<void>;
}

const byteLength = (json: string) => new TextEncoder().encode(json).length;

/** All that the editor would save, but for monitors' readings: a timer's never stands still. */
function stateOf(vm: ScratchVm): string {
  const project = JSON.parse(vm.toJSON()) as { monitors?: { value?: unknown }[] };
  for (const monitor of project.monitors ?? []) delete monitor.value;
  return JSON.stringify(project);
}

const replacing = new WeakSet<ScratchVm>();

/** Whether the project that is loading is a rewrite of the open one, or its undoing. */
export const isBeingReplaced = (vm: ScratchVm): boolean => replacing.has(vm);

/** Loading empties the editor first, so a failure must put `fallback` back. */
async function replaceProject(
  vm: ScratchVm,
  sb3: ArrayBuffer,
  fallback: ArrayBuffer,
): Promise<void> {
  const selected = vm.editingTarget?.getName() ?? "";
  replacing.add(vm);
  try {
    await vm.loadProject(sb3);
  } catch (cause) {
    await vm.loadProject(fallback);
    throw new Error(text("plugin.putBack"), { cause });
  } finally {
    replacing.delete(vm);
  }
  const sprite = vm.runtime.getSpriteTargetByName(selected);
  if (sprite) vm.setEditingTarget(sprite.id);
  vm.runtime.emitProjectChanged();
}

/** Asks for a rewrite of the open project, by default at the `debug` lens unless it is to `fit`. */
export async function propose(
  vm: ScratchVm,
  client: Engine,
  options: OptimizeOptions = {},
): Promise<Proposal> {
  const stateBefore = stateOf(vm);
  const original = await (await vm.saveProjectSb3()).arrayBuffer();
  const input = await readProject(new Uint8Array(original));
  const lens = options.lens ?? (options.fit ? "player" : "debug");
  const optimization = await client.optimize(input, { ...options, lens });

  async function apply(): Promise<Applied> {
    const rewritten = (await writeProject(optimization.project)).slice().buffer;
    // Nothing is awaited between this test and the load.
    if (stateOf(vm) !== stateBefore) {
      throw new ProjectChangedError(text("plugin.changedMeanwhile"));
    }
    await replaceProject(vm, rewritten, original);
    const stateAfter = stateOf(vm);
    return {
      bytesAfter: byteLength(vm.toJSON()),
      async undo({ discardEdits = false } = {}) {
        const current = await (await vm.saveProjectSb3()).arrayBuffer();
        if (!discardEdits && stateOf(vm) !== stateAfter) {
          throw new ProjectChangedError(text("plugin.changedSince"));
        }
        await replaceProject(vm, original, current);
      },
    };
  }
  return { optimization, bytesBefore: input.json.length, apply };
}
