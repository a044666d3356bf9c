// The npm package as scripts/package leaves it in dist/, and the native command beside it.
import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";

import { createAsset } from "certiblock";

import { ROOT, TRAPS, Workspace } from "../cli/workspace.js";

export const COMMAND = path.join(ROOT, "dist/certiblock.js");
export const KEY = path.join(ROOT, "tests/released/0.1.0/test-only-keys/signing-key.pem");
export const PUBLIC_KEY = KEY.replace(/pem$/, "pub.pem");

const CORPUS = process.env.CERTIBLOCK_CORPUS ?? path.join(ROOT, "../shared/corpus");
export const needsCorpus = { skip: !fs.existsSync(CORPUS) && `there is no corpus at ${CORPUS}` };

export const filesIn = (folder) => fs.readdirSync(folder).map((name) => path.join(folder, name));
export const corpus = (part) => filesIn(path.join(CORPUS, part));

export const TRAP_ASSETS = path.join(TRAPS, "assets");

async function assetsIn(folder) {
  const read = (file) => createAsset(path.basename(file), new Uint8Array(fs.readFileSync(file)));
  return fs.existsSync(folder) ? Promise.all(filesIn(folder).map(read)) : [];
}

/** Each trap's case.json, with its folder and its two projects. */
export async function readTraps() {
  const shared = await assetsIn(TRAP_ASSETS);
  const readTrap = async (folder) => {
    const facts = JSON.parse(fs.readFileSync(path.join(folder, "case.json")));
    const project = async (side, removed = []) => ({
      json: new Uint8Array(fs.readFileSync(path.join(folder, `${side}.json`))),
      assets: [
        ...shared.filter(({ name }) => !removed.includes(name)),
        ...(await assetsIn(path.join(folder, side))),
      ],
    });
    const [before, after] = [await project("before"), await project("after", facts.files_removed)];
    return { ...facts, folder, before, after };
  };
  return Promise.all(filesIn(path.join(TRAPS, "cases")).map(readTrap));
}

/** A workspace whose `certiblock` is the npm package's. */
export class NpmWorkspace extends Workspace {
  run = (...args) => this.exec(process.execPath, [COMMAND, ...args]);
}

function contentOf(folder) {
  return fs.readdirSync(folder, { recursive: true }).sort().map((name) => {
    const file = path.join(folder, name);
    const facts = fs.statSync(file);
    return { name, mode: facts.mode, bytes: facts.isFile() && fs.readFileSync(file) };
  });
}

/** Runs both commands with one key, each in a folder of its own, and requires the same of both. */
export class Twins {
  constructor(t) {
    this.native = new Workspace(t);
    this.npm = new NpmWorkspace(t);
    this.each((work) => work.copy(KEY, "home/signing-key.pem"));
  }

  each(prepare) {
    for (const work of [this.native, this.npm]) prepare(work);
  }

  /** Gives the exit code and the output, once they and every file are found to be equal. */
  async run(...args) {
    const [native, npm] = await Promise.all(
      [this.native, this.npm].map(async (work) => {
        const { code, stdout, stderr } = await work.run(...args);
        const text = (output) => output.replaceAll(work.folder, ".");
        return { code, stdout: text(stdout), stderr: text(stderr) };
      }),
    );
    assert.deepEqual({ args, ...npm }, { args, ...native });
    const [expected, found] = [this.native, this.npm].map(({ folder }) => contentOf(folder));
    const listing = (files) => files.map(({ name, mode }) => `${name} ${mode.toString(8)}`);
    assert.deepEqual(listing(found), listing(expected), args.join(" "));
    for (const [index, { name, bytes }] of expected.entries()) {
      assert.ok(!bytes || bytes.equals(found[index].bytes), `${args.join(" ")}: ${name} differs`);
    }
    return npm;
  }

  /** Optimizes a file, and leaves nothing behind. */
  async optimize(file, ...flags) {
    const result = await this.run("optimize", file, "-o", "out/result", "--json", ...flags);
    this.each((work) => fs.rmSync(work.path("out"), { recursive: true, force: true }));
    return result;
  }
}

/** The example, with `change(project.json)` applied. */
export function editedGame(change) {
  const json = JSON.parse(fs.readFileSync(path.join(ROOT, "examples/star-catcher/project.json")));
  change(json);
  return JSON.stringify(json);
}
