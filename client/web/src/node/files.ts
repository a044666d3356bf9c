// wasm/command/files.cc is the other side.
import { Buffer } from "node:buffer";
import { randomFillSync } from "node:crypto";
import fs from "node:fs";
import process from "node:process";
import { isatty } from "node:tty";

import { codeOf, type Guest, systemCall } from "./guest.js";
import { fromWindows, toWindows } from "./paths.js";

const WINDOWS = process.platform === "win32";
const WIDE = { bigint: true } as const;
const BYTES = { encoding: "buffer" } as const;

/** Whoever shares a pipe or a terminal may have made it non-blocking. */
function blocking(transfer: () => number): number {
  for (;;) {
    try {
      return transfer();
    } catch (error) {
      if (codeOf(error) === "EOF") return 0;
      if (codeOf(error) !== "EAGAIN") throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 5);
    }
  }
}

function rename(from: fs.PathLike, to: fs.PathLike): void {
  try {
    fs.renameSync(from, to);
  } catch (error) {
    // Windows says only EPERM where a folder is in the way.
    const inTheWay = WINDOWS && fs.statSync(to, { throwIfNoEntry: false })?.isDirectory();
    throw inTheWay ? Object.assign(error as Error, { code: "ENOTEMPTY" }) : error;
  }
}

function remove(path: fs.PathLike): void {
  if (fs.lstatSync(path).isDirectory()) fs.rmdirSync(path);
  else fs.unlinkSync(path);
}

// Windows has no HOME unless a shell sets it.
function variable(name: string): string | undefined {
  if (!WINDOWS) return process.env[name];
  const value = process.env[name] ?? (name === "HOME" ? process.env.USERPROFILE : undefined);
  return value?.replaceAll("\\", "/");
}

export function fileImports(guest: Guest) {
  // As bytes, since a file's name need not be UTF-8.
  const path = (at: number) => (WINDOWS ? toWindows(`${guest.cString(at)}`) : guest.cString(at));
  const describe = ({ dev, ino, mode, size }: fs.BigIntStats, out: number) =>
    [dev, ino, mode, size].forEach((fact, i) => guest.data.setBigUint64(out + 8 * i, fact, true));

  const calls = {
    open: (at: number, access: number, mode: number) =>
      fs.openSync(path(at), `${guest.cString(access)}`, mode),
    close: (file: number) => fs.closeSync(file),
    read: (file: number, out: number, size: number) =>
      blocking(() => fs.readSync(file, guest.view(out, size), 0, size, null)),
    write: (file: number, at: number, size: number) =>
      blocking(() => fs.writeSync(file, guest.view(at, size))),
    fsync: (file: number) => fs.fsyncSync(file),
    isatty: (file: number) => Number(isatty(file)),
    columns: () => process.stderr.columns,
    fstat: (file: number, out: number) => describe(fs.fstatSync(file, WIDE), out),
    stat: (at: number, out: number) => describe(fs.statSync(path(at), WIDE), out),
    lstat: (at: number, out: number) => describe(fs.lstatSync(path(at), WIDE), out),
    fchmod: (file: number, mode: number) => fs.fchmodSync(file, mode),
    chmod: (at: number, mode: number) => fs.chmodSync(path(at), mode),
    mkdir: (at: number, mode: number) => fs.mkdirSync(path(at), mode),
    rename: (from: number, to: number) => rename(path(from), path(to)),
    link: (from: number, to: number) => fs.linkSync(path(from), path(to)),
    remove: (at: number) => remove(path(at)),
    realpath(at: number) {
      const real = fs.realpathSync.native(path(at), BYTES);
      return guest.offer(WINDOWS ? fromWindows(`${real}`) : real);
    },
    list(at: number) {
      const names = fs.readdirSync(path(at), BYTES);
      return guest.offer(Buffer.concat(names.flatMap((name) => [name, Buffer.of(0)])));
    },
    getenv: (name: number) => guest.offer(variable(`${guest.cString(name)}`)),
    random: (out: number, size: number) => void randomFillSync(guest.view(out, size)),
  };
  return Object.fromEntries(
    Object.entries<(...values: number[]) => number | void>(calls).map(([name, call]) => [
      name,
      systemCall(call),
    ]),
  );
}
