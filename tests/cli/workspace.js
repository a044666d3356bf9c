// A scratch folder, with a key store of its own, in which to run the built programs.
import assert from "node:assert/strict";
import { execFile, spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import readline from "node:readline";

export const ROOT = path.resolve(import.meta.dirname, "../..");
export const BIN = path.resolve(process.env.CERTIBLOCK_BIN ?? path.join(ROOT, "build/bin"));
export const GAME = path.join(ROOT, "examples/star-catcher.sb3");
export const GAME_FOLDER = path.join(ROOT, "examples/star-catcher");
export const TRAPS = path.join(ROOT, "tests/traps");

/** The before.json and after.json of a trap. */
export const trap = (name) =>
  ["before.json", "after.json"].map((file) => path.join(TRAPS, "cases", name, file));

export class Workspace {
  #services = [];

  /** Ends with the test `t`. */
  constructor(t) {
    this.folder = fs.mkdtempSync(path.join(os.tmpdir(), "certiblock-"));
    this.bin = BIN;
    t.after(async () => {
      await Promise.all(this.#services.map((stop) => stop()));
      fs.rmSync(this.folder, { recursive: true });
    });
    fs.mkdirSync(this.path("home"));
    fs.copyFileSync(GAME, this.path("game.sb3"));
  }

  path = (name) => path.resolve(this.folder, name);
  read = (name) => fs.readFileSync(this.path(name));
  write = (name, content) => fs.writeFileSync(this.path(name), content);
  list = (name = ".") => fs.readdirSync(this.path(name)).sort();
  copy = (from, to) => fs.cpSync(this.path(from), this.path(to), { recursive: true });

  /** Resolves whatever the exit code; a signal counts as its name. */
  exec(program, args) {
    const env = { ...process.env, CERTIBLOCK_HOME: this.path("home") };
    const options = { cwd: this.folder, env, timeout: 600_000, maxBuffer: 1 << 28 };
    return new Promise((resolve) => {
      execFile(program, args, options, (error, stdout, stderr) =>
        resolve({ code: error ? (error.signal ?? error.code) : 0, stdout, stderr }),
      );
    });
  }

  /** Runs another program, which must succeed, and gives its output. */
  async tool(program, ...args) {
    const { code, stdout, stderr } = await this.exec(program, args);
    assert.equal(code, 0, `${program} ${args.join(" ")}\n${stdout}${stderr}`);
    return stdout;
  }

  run = (...args) => this.exec(path.join(this.bin, "certiblock"), args);

  /** Runs certiblock, which must exit with `code`, and gives all that it printed. */
  async text(code, ...args) {
    const result = await this.run(...args);
    assert.equal(result.code, code, `${args.join(" ")}\n${result.stdout}${result.stderr}`);
    return result.stdout + result.stderr;
  }

  /** The same with --json, parsed. */
  async json(code, ...args) {
    const result = await this.run(...args, "--json");
    assert.equal(result.code, code, `${args.join(" ")}\n${result.stdout}${result.stderr}`);
    return JSON.parse(result.stdout);
  }

  /** Starts a service on a free port of loopback. */
  async start(program, ...args) {
    const child = spawn(path.join(this.bin, program), ["--listen", "127.0.0.1:0", ...args], {
      cwd: this.folder,
      stdio: ["ignore", "ignore", "pipe"],
    });
    const exited = once(child, "exit");
    const stop = async () => {
      child.kill();
      await exited;
    };
    this.#services.push(stop);
    const log = [];
    for await (const line of readline.createInterface(child.stderr)) {
      log.push(line);
      if (line.includes('"event":"listening"')) break;
    }
    child.stderr.resume();
    assert.match(log.at(-1) ?? "", /"event":"listening"/, log.join("\n"));
    return { address: JSON.parse(log.at(-1)).grpc, stop };
  }

  /** A checker that signs with service.pem, and an optimizer that asks it. */
  async startServices() {
    await this.text(0, "keygen", "-o", "service.pem");
    const checker = await this.start("certiblock-server", "--signing-key", "service.pem");
    const optimizer = await this.start("certiblock-optimizer", "--checker", checker.address);
    return { checker, optimizer };
  }
}

/** Calls `work` for each item, two at a time. */
export async function inPairs(items, work) {
  const queue = items.values();
  const drain = async () => {
    for (const item of queue) await work(item);
  };
  const results = await Promise.allSettled([drain(), drain()]);
  const failure = results.find(({ status }) => status === "rejected");
  if (failure) throw failure.reason;
}
