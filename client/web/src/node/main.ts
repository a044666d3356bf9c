#!/usr/bin/env node
// The npm package's command. It is bundled into dist/, beside its WebAssembly.
import process from "node:process";

import { runCommand } from "./command.js";

// A limit on file size then fails the write, as a full disk does, and nothing is left behind.
if (process.platform !== "win32") process.on("SIGXFSZ", () => {});
process.exitCode = runCommand(new URL("command.wasm", import.meta.url), process.argv.slice(2));
