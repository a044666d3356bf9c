// Runs programs side by side and follows their output, so that a test can act while they work.
import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { createHash } from "node:crypto";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import readline from "node:readline";
import { BIN } from "../workspace.js";

export const slow = { timeout: 300_000 };
export const statuses = (run) =>
  Object.fromEntries(run.records.map((record) => [record.path, record.cause ?? record.status]));
export const worked = (run) =>
  run.records.filter((record) => !record.reused).map((record) => record.path);

/** A process and the lines that it has printed so far. */
class Running {
  out = [];
  err = [];
  #ended = false;
  #waiting = new Set();

  constructor(command, args, options) {
    this.child = spawn(command, args, { stdio: ["ignore", "pipe", "pipe"], ...options });
    const wake = () => this.#waiting.forEach((look) => look());
    for (const [input, lines] of [
      [this.child.stdout, this.out],
      [this.child.stderr, this.err],
    ]) {
      let atEnd = false;
      input.on("end", () => (atEnd = true));
      readline.createInterface({ input }).on("line", (line) => {
        // A kill can cut the last line short.
        if (atEnd && this.child.killed) return;
        lines.push(line);
        wake();
      });
    }
    /** The exit code, or the signal's name. */
    this.exit = new Promise((resolve, reject) => {
      this.child.on("error", reject).on("close", (code, signal) => {
        this.#ended = true;
        wake();
        resolve(code ?? signal);
      });
    });
  }

  get records() {
    return this.out.map((line) => JSON.parse(line)).filter((line) => "path" in line);
  }

  get summary() {
    return this.out.map((line) => JSON.parse(line)).find((line) => line.summary)?.summary;
  }

  /** Waits for `condition` to give something, looking after each line. */
  until(condition) {
    return new Promise((resolve, reject) => {
      const look = () => {
        const value = condition(this);
        if (!value && !this.#ended) return;
        this.#waiting.delete(look);
        if (value) resolve(value);
        else reject(new Error(`ended before ${condition}:\n${this.err.join("\n")}`));
      };
      this.#waiting.add(look);
      look();
    });
  }

  /** The addresses that a service has bound. */
  async listening() {
    const announcement = (line) => line.includes('"event":"listening"');
    return JSON.parse(await this.until(() => this.err.find(announcement)));
  }

  async ends(expected = 0) {
    assert.equal(await this.exit, expected, this.err.join("\n"));
    return this;
  }
}

/** A folder to work in. It and every process started in it end with the test. */
export class Sandbox {
  #started = [];

  constructor(t, env = {}) {
    this.env = env;
    this.folder = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "certiblock-batch-")));
    t.after(async () => {
      for (const running of this.#started) running.child.kill("SIGKILL");
      await Promise.allSettled(this.#started.map((running) => running.exit));
      fs.rmSync(this.folder, { recursive: true });
    });
  }

  path(...parts) {
    return path.resolve(this.folder, ...parts);
  }

  start(command, args, env = {}) {
    const running = new Running(command, args, {
      cwd: this.folder,
      env: {
        ...process.env,
        PATH: `${BIN}:${process.env.PATH}`,
        CERTIBLOCK_HOME: this.path("home"),
        ...this.env,
        ...env,
      },
    });
    this.#started.push(running);
    return running;
  }

  certiblock(...args) {
    return this.start("certiblock", args);
  }

  batch(input, output, ...flags) {
    return this.certiblock("batch", input, "-o", output, "--json", ...flags);
  }

  write(name, content) {
    fs.mkdirSync(path.dirname(this.path(name)), { recursive: true });
    fs.writeFileSync(this.path(name), content);
  }

  /** Writes project `number` in the form that the name's ending calls for. */
  writeProject(name, number, listItems = 0) {
    const files = { "project.json": projectJson(number, listItems), [`${pictureId}.svg`]: picture };
    if (name.endsWith(".json")) return this.write(name, files["project.json"]);
    const folder = name.endsWith(".sb3") ? "unzipped" : name;
    for (const [file, content] of Object.entries(files)) this.write(`${folder}/${file}`, content);
    if (folder === name) return;
    execFileSync("cmake", ["-E", "tar", "cf", "../zipped", "--format=zip", ...Object.keys(files)], {
      cwd: this.path(folder),
    });
    this.write(name, fs.readFileSync(this.path("zipped")));
  }

  /** The digest of every file in a folder, by relative path, without the ledger. */
  digests(name, ...except) {
    const digests = {};
    for (const file of fs.readdirSync(this.path(name), { recursive: true }).sort()) {
      if (file.startsWith(".certiblock/") || !fs.statSync(this.path(name, file)).isFile()) continue;
      if (except.includes(file)) continue;
      digests[file] = createHash("sha256")
        .update(fs.readFileSync(this.path(name, file)))
        .digest("hex");
    }
    return digests;
  }

  verify(input, output, project, ...flags) {
    const result = this.path(output, project);
    return this.certiblock(
      "verify",
      `${result}.receipt.json`,
      this.path(input, project),
      result,
      ...flags,
    ).ends();
  }
}

/** The sum of a metric over its labels, at a service's metrics address. */
export async function metric(address, name) {
  const text = await (await fetch(`http://${address}/metrics`)).text();
  const samples = text.split("\n").filter((line) => line.split(/[{ ]/)[0] === name);
  return samples.reduce((sum, line) => sum + Number(line.split(" ").at(-1)), 0);
}

const picture =
  '<svg xmlns="http://www.w3.org/2000/svg" width="8" height="8"><rect width="8" height="8"/></svg>';
const pictureId = createHash("md5").update(picture).digest("hex");

// A script that runs, and a comment and a loose block that can go.
function projectJson(number, listItems) {
  const block = (opcode, more) => ({
    opcode,
    next: null,
    parent: null,
    inputs: {},
    fields: {},
    shadow: false,
    topLevel: false,
    ...more,
  });
  const target = (name, more) => ({
    isStage: name === "Stage",
    name,
    variables: {},
    lists: {},
    broadcasts: {},
    blocks: {},
    comments: {},
    currentCostume: 0,
    sounds: [],
    volume: 100,
    costumes: [
      { name: "square", assetId: pictureId, dataFormat: "svg", md5ext: `${pictureId}.svg` },
    ],
    ...more,
  });
  const top = { topLevel: true, x: 0, y: 0 };
  const sprite = target("Square", {
    lists: { words: ["words", Array.from({ length: listItems }, (_, item) => `word ${item}`)] },
    blocks: {
      flag: block("event_whenflagclicked", { ...top, next: "move" }),
      move: block("motion_movesteps", {
        parent: "flag",
        next: "say",
        inputs: { STEPS: [1, [4, `${number}`]] },
      }),
      say: block("looks_say", {
        parent: "move",
        inputs: { MESSAGE: [3, [13, "words", "words"], [10, ""]] },
      }),
      loose: block("looks_hide", top),
    },
    comments: {
      note: { blockId: null, x: 0, y: 0, width: 200, height: 200, minimized: false, text: "To do" },
    },
  });
  return JSON.stringify({
    targets: [target("Stage"), sprite],
    monitors: [],
    extensions: [],
    meta: { semver: "3.0.0" },
  });
}
