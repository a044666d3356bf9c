import { createHash } from "node:crypto";

import type { Digest } from "../wasm/instance.js";

export const digest: Digest = (algorithm, bytes) => createHash(algorithm).update(bytes).digest();
