// build.js bundles this into a string. WebCrypto's digests would have to be awaited.
import { md5 } from "@noble/hashes/legacy.js";
import { sha256 } from "@noble/hashes/sha2.js";

import type { Job } from "../sdk/local/messages.js";
import { jobRunner } from "./jobs.js";

const run = jobRunner(
  (algorithm, bytes) => ({ sha256, md5 })[algorithm](bytes),
  (report, transfer) => postMessage(report, { transfer }),
);
addEventListener("message", ({ data }: MessageEvent<Job>) => run(data));
