import { parentPort } from "node:worker_threads";

import { jobRunner } from "../wasm/jobs.js";
import { digest } from "./digest.js";

const run = jobRunner(digest, (report, transfer) => parentPort?.postMessage(report, transfer));
parentPort?.on("message", run);
