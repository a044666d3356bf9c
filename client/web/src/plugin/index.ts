// The reference editor plugin.
import {
  CertiBlock,
  type ClientOptions,
  LocalEngine,
  type LocalEngineOptions,
  type OptimizeOptions,
} from "../sdk/index.js";
import { Baseline } from "./baseline.js";
import { Panel } from "./panel.js";
import { propose } from "./proposal.js";
import type { ScratchVm } from "./vm.js";

export * from "./baseline.js";
export * from "./proposal.js";
export * from "./vm.js";

/** With a `url` it calls that server. Without, the engine runs in the editor's page. */
export type PluginOptions = (ClientOptions | (LocalEngineOptions & { url?: undefined })) &
  Pick<OptimizeOptions, "lens" | "only" | "skip" | "keep" | "fit">;

/** Adds the plugin's buttons to the editor that owns `vm`. The result removes them again. */
export function install(vm: ScratchVm, options: PluginOptions): () => void {
  const client = options.url === undefined ? new LocalEngine(options) : new CertiBlock(options);
  const { lens, only, skip, keep, fit } = options;
  const choices = { lens, only, skip, keep, fit };
  const baseline = new Baseline(vm);
  const { host } = new Panel(
    (signal) => propose(vm, client, { ...choices, signal }),
    async (signal) => client.diff(...(await baseline.versions()), { signal }),
  );
  document.body.append(host);
  return () => {
    baseline.stop();
    host.remove();
    if (client instanceof LocalEngine) client.close();
  };
}
