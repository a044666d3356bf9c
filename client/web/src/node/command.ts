// Runs command.wasm, which is the native command's own code.
import { readFileSync } from "node:fs";
import process from "node:process";

import { fromBinary, fromJsonString, toBinary, toJsonString } from "@bufbuild/protobuf";

import { CertificateSchema } from "../gen/certiblock/v1/types_pb.js";
import { EngineError } from "../sdk/errors.js";
import { fileImports } from "./files.js";
import { Guest } from "./guest.js";
import { keyImports } from "./keys.js";
import { slashedArguments, toWindows } from "./paths.js";

const WINDOWS = process.platform === "win32";

function certificateImports(guest: Guest) {
  return {
    certificateFromJson(at: number, size: number, failed: number) {
      try {
        const certificate = fromJsonString(CertificateSchema, guest.text(at, size));
        return guest.offer(toBinary(CertificateSchema, certificate));
      } catch (error) {
        guest.data.setUint8(failed, 1);
        return guest.offer((error as Error).message);
      }
    },
    certificateToJson(at: number, size: number) {
      const certificate = fromBinary(CertificateSchema, guest.view(at, size));
      return guest.offer(`${toJsonString(CertificateSchema, certificate, { prettySpaces: 1 })}\n`);
    },
  };
}

function start(guest: Guest, wasm: URL, given: readonly string[]) {
  const key = { found: false, text: "" };
  const host = {
    ...fileImports(guest),
    ...keyImports(guest),
    ...certificateImports(guest),
    take: guest.take,
    argument: (index: number) => guest.offer(given[index]),
    keyFile: (found: number, at: number) =>
      Object.assign(key, { found: found !== 0, text: `${guest.cString(at)}` }),
  };
  guest.start(new WebAssembly.Module(readFileSync(wasm)), { host });
  return key;
}

/** Returns the exit code. */
export function runCommand(wasm: URL, given: readonly string[]): number {
  const guest = new Guest();
  try {
    start(guest, wasm, WINDOWS ? slashedArguments(given) : given);
    return guest.exports.run();
  } catch (cause) {
    // After a trap, the C++ cannot report for itself.
    const [error, code] = guest.ranOutOfMemory
      ? ["out of memory", "RESOURCE_EXHAUSTED"]
      : [`the WebAssembly stopped: ${String(cause)}`, "INTERNAL"];
    if (given.includes("--json")) console.log(JSON.stringify({ error, code }));
    console.error(`certiblock: ${error}`);
    return 2;
  }
}

/** The command's signing key as PEM, made on first use. */
export function commandKey(wasm: URL): string {
  const guest = new Guest();
  const key = start(guest, wasm, []);
  guest.exports.findKeyFile();
  if (!key.found) throw new EngineError(key.text);
  return readFileSync(WINDOWS ? toWindows(key.text) : key.text, "utf8");
}
