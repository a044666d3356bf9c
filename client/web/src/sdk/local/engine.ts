import { CertiBlock, type ClientOptions } from "../client.js";
import type { VerifyOptions } from "../receipt.js";
import { connect, requireKeysUnlessLocal } from "../remote.js";
import { BROWSER, type Platform } from "./platform.js";
import { Runner, type WasmSource } from "./runner.js";
import { SigningKey } from "./signing-key.js";
import { localTransport } from "./transport.js";

/** A checker's Connect port. */
export type Signer = Pick<ClientOptions, "url" | "token" | "fetch" | "trustedKeys">;

export interface LocalEngineOptions extends VerifyOptions {
  wasm: WasmSource;
  /** PKCS#8 PEM. Unless set, the device's own key, which is made on first use. */
  signingKey?: string;
  /**
   * Has this checker judge and sign in place of the device. It gets the certificate, both
   * project.json files and those pictures that a step needs.
   */
  signer?: Signer;
  /** In bytes. WebAssembly gives at most 2 GiB. */
  memoryLimit?: number;
}

/**
 * The checker and the optimizer, in a worker on this device. A receipt that the device signs
 * convinces only those who trust the device.
 */
export class LocalEngine extends CertiBlock {
  readonly #runner: Runner;
  readonly #loadKey?: () => Promise<SigningKey>;

  constructor(options: LocalEngineOptions, platform: Platform = BROWSER) {
    const { wasm, signingKey, signer, memoryLimit = Infinity, minChecker } = options;
    if (signer && signingKey !== undefined) {
      throw new TypeError("signingKey has no use with a signer, which has its own.");
    }
    if (!(memoryLimit > 0)) throw new TypeError("memoryLimit must be a number of bytes.");
    if (signer) requireKeysUnlessLocal(signer.url, signer.trustedKeys);

    const runner = new Runner(platform, wasm, memoryLimit);
    let key: SigningKey | undefined;
    const findKey = () =>
      signingKey === undefined ? platform.deviceKey() : SigningKey.fromPem(signingKey);
    const loadKey = signer ? undefined : async () => (key ??= await findKey());
    const local = localTransport(runner, loadKey);
    super({
      optimizer: local,
      checker: signer ? connect(signer.url, signer) : local,
      signsApart: Boolean(signer),
      trustedKeys: signer?.trustedKeys,
      minChecker,
    });
    this.#runner = runner;
    this.#loadKey = loadKey;
  }

  /** Fetches and compiles the engine ahead of the first call. After this it needs no network. */
  async load(): Promise<void> {
    await this.#runner.load();
  }

  /** False where the browser blocks storage, so that the key lasts only as long as the page. */
  async keyIsKept(): Promise<boolean> {
    return (await this.#loadKey?.())?.kept ?? true;
  }

  /** Cancels all calls and frees the worker. A later call starts another. */
  close(): void {
    this.#runner.close();
  }
}
