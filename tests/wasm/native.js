// The native services behind the SDK's remote client.
import { spawn } from "node:child_process";
import { once } from "node:events";
import path from "node:path";
import { createInterface } from "node:readline";

import { BIN } from "../cli/workspace.js";

// Compressing an answer would take the server longer than working it out.
function fetchPlain(url, init) {
  const headers = new Headers(init.headers);
  headers.set("accept-encoding", "identity");
  return fetch(url, { ...init, headers });
}

/** Starts `certiblock serve` on free loopback ports. */
export async function serveNative(keyFile) {
  const ports = ["--http", "127.0.0.1:0", "--listen", "127.0.0.1:0"];
  const flags = ["--json", ...ports, "--signing-key", keyFile, "--log-level", "error"];
  const child = spawn(path.join(BIN, "certiblock"), ["serve", ...flags], {
    stdio: ["ignore", "pipe", "inherit"],
  });
  process.on("exit", () => child.kill());
  const closed = once(child, "close");
  const [line] = await Promise.race([
    once(createInterface(child.stdout), "line"),
    closed.then(() => Promise.reject(new Error("certiblock serve ended"))),
  ]);
  const stop = () => child.kill() && closed;
  return { url: JSON.parse(line).url, fetch: fetchPlain, pid: child.pid, stop };
}
