// Runs the built command.
import { execFile, spawn } from "node:child_process";
import { generateKeyPairSync } from "node:crypto";
import { once } from "node:events";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { createInterface } from "node:readline";

export const ROOT = resolve(import.meta.dirname, "../../..");
export const WEB = join(ROOT, "client/web");
export const BIN = resolve(ROOT, process.env.CERTIBLOCK_BIN ?? "build/bin");

/** Holds this process's files. */
export const TEMP = mkdtempSync(join(tmpdir(), "certiblock-web-"));
process.on("exit", () => rmSync(TEMP, { recursive: true, force: true }));

export function save(name, content) {
  const path = join(TEMP, name);
  writeFileSync(path, content);
  return path;
}

export function makeKeys(name) {
  const { privateKey, publicKey } = generateKeyPairSync("ed25519", {
    privateKeyEncoding: { type: "pkcs8", format: "pem" },
    publicKeyEncoding: { type: "spki", format: "pem" },
  });
  const privateFile = join(TEMP, `${name}.pem`);
  writeFileSync(privateFile, privateKey, { mode: 0o600 });
  return { privateKey, publicKey, privateFile, publicFile: save(`${name}.pub.pem`, publicKey) };
}

/** Resolves with the exit code and everything printed. */
export function certiblock(...args) {
  return new Promise((done) => {
    execFile(join(BIN, "certiblock"), args, (error, stdout, stderr) =>
      done({ code: error?.code ?? 0, output: stdout + stderr }),
    );
  });
}

/** Starts `certiblock serve` on free loopback ports, with a key of its own. */
export async function serve(...flags) {
  const keys = makeKeys("serve");
  const child = spawn(join(BIN, "certiblock"), [
    ...["serve", "--json", "--http", "127.0.0.1:0", "--listen", "127.0.0.1:0"],
    ...["--signing-key", keys.privateFile, "--page-dir", join(WEB, "dist/page"), ...flags],
  ]);
  let log = "";
  child.stderr.on("data", (text) => (log += text));
  process.on("exit", () => child.kill());
  const closed = once(child, "close");
  const [line] = await Promise.race([
    once(createInterface(child.stdout), "line"),
    closed.then(() => Promise.reject(new Error(`certiblock serve ended: ${log}`))),
  ]);
  const stop = () => {
    child.kill();
    return closed;
  };
  return { ...JSON.parse(line), keys, stop };
}
