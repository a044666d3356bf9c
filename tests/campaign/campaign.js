// What the parts share: the checker, the oracle, the projects, and the record of what happened.

import { mkdirSync, readdirSync } from "node:fs";
import { basename, join } from "node:path";

import { VM_VERSIONS } from "../../oracle/worker/index.js";
import { Driver } from "./driver.js";
import { generate } from "./generator/generate.js";
import { LIBRARY } from "./generator/media.js";
import { Random } from "./random.js";
import { Referee } from "./referee.js";
import { shrink, writeTrap } from "./shrink.js";

const MOST_TRAPS_SHRUNK = 12;
const EDITOR_TABLE = "editor check";

/** Ids that two projects share stay equal only if both have had them hashed, or neither. */
function hashedKinds({ steps }) {
  const kinds = new Set(steps.flatMap(({ edits }) => edits.map(({ kind }) => kind)));
  return ["hashed_argument_ids", "hashed_data_ids"].filter((it) => kinds.has(it)).join();
}

export class Campaign {
  /** Counts, by table, row and column. */
  tables = {};
  failures = [];
  #lastInEditor = new Map();

  /**
   * `work` is a folder for traps and saved outcomes; `corpus` is a folder of projects.
   * Of `jobs` campaigns side by side, each takes its own share of the generated projects.
   */
  static async start({ driver, weakened, seed = 1, work, corpus, rule, job = 0, jobs = 1 }) {
    if (work) mkdirSync(work, { recursive: true });
    const campaign = Object.assign(new Campaign(), {
      seed,
      work,
      corpus,
      weakened,
      rule,
      job,
      jobs,
      driver: new Driver(driver),
    });
    campaign.referee = new Referee(campaign.driver, work);
    // Generated projects hold no PNG; tests/checker/picture_property_test.cc tries that family.
    campaign.families = (await campaign.driver.families()).filter(
      ({ name }) => name !== "picture_encoding",
    );
    return campaign;
  }

  count(table, row, column, amount = 1) {
    const cells = ((this.tables[table] ??= {})[row] ??= {});
    cells[column] = (cells[column] ?? 0) + amount;
  }

  /** Takes in the record of another job. */
  add({ tables, failures }) {
    this.failures.push(...failures);
    for (const [table, rows] of Object.entries(tables)) {
      for (const [row, cells] of Object.entries(rows)) {
        for (const cell of Object.entries(cells)) this.count(table, row, ...cell);
      }
    }
  }

  total(table, column) {
    return Object.values(this.tables[table] ?? {}).reduce(
      (sum, row) => sum + (row[column] ?? 0),
      0,
    );
  }

  /** Yields subjects, {name, index, project, has, program, random}, while `wanted` says so. */
  async *generated(wanted) {
    await this.driver.store(LIBRARY);
    for (let index = this.job; wanted(index); index += this.jobs) {
      const name = `seed-${this.seed}-program-${index}`;
      this.count("projects", "generated", "count");
      yield { name, index, ...generate(this.seed, index), random: new Random(name) };
    }
  }

  /** The same for the corpus's projects that have at most so many bytes of JSON. */
  async *real(mostBytes = Infinity) {
    for (const file of this.corpus ? readdirSync(this.corpus).sort() : []) {
      const program = await this.driver.read(join(this.corpus, file));
      const usable = program && program.json.length <= mostBytes;
      this.count("projects", usable ? "real" : "real, too large or unreadable", "count");
      if (!usable) continue;
      const name = basename(file, ".sb3");
      const project = JSON.parse(program.json);
      yield { name, real: true, project, program, random: new Random(this.seed, name) };
    }
  }

  /** Plays an accepted rewrite, and counts the outcome in the row. A mismatch is a failure. */
  async confirm(subject, rewrite, [table, row], conditions) {
    const judge = (it, vms) => this.referee.judge(it, { ...conditions, vms });
    const verdict = await judge(rewrite);
    this.count(table, row, verdict.outcome);
    if (verdict.reason !== undefined) {
      // The oracle's time limit comes with no message.
      const reason = verdict.reason.replace(/".*/, "").trim() || "out of time";
      this.count("not adjudicable", reason, "rewrites");
    }
    if (verdict.outcome === "mismatch") await this.failWithTrap(subject, rewrite, verdict, judge);
    return verdict;
  }

  /** The same for the editor check, on the VMs by turns. */
  async confirmInEditor(subject, rewrite, row) {
    const vm = VM_VERSIONS[this.total(EDITOR_TABLE, "agree") % VM_VERSIONS.length];
    const peers = `${row} ${hashedKinds(rewrite)}`;
    const other = this.#lastInEditor.get(peers);
    const alike = (it) => hashedKinds(it) === hashedKinds(rewrite);
    const judge = (it, [version]) =>
      this.referee.judgeInEditor(it, version, alike(it) ? other : undefined);
    const verdict = await judge(rewrite, [vm]);
    this.count(EDITOR_TABLE, row, verdict.outcome);
    if (verdict.outcome === "mismatch") {
      await this.failWithTrap(subject, rewrite, verdict, judge, other);
    } else if (!subject.has.damage) {
      // One with damage might not open on the next VM.
      this.#lastInEditor.set(peers, rewrite);
    }
  }

  fail(subject, what) {
    this.failures.push(`${subject.name}: ${what}`);
    console.error(`FAILED ${this.failures.at(-1)}`);
  }

  async failWithTrap(subject, rewrite, verdict, judge, other) {
    const families = [...new Set(rewrite.steps.map(({ family }) => family))].join(" ");
    let what = `${families} on VM ${verdict.vm}: ${JSON.stringify(verdict.difference)}`;
    // A real project is someone else's, and slow to play.
    if (this.work && !subject.real && this.failures.length < MOST_TRAPS_SHRUNK) {
      const name = `${subject.name}-${this.failures.length}`;
      what += ` ${await this.saveTrap(name, rewrite, verdict, judge, { other })}`;
    }
    this.fail(subject, what);
  }

  /** `judge(rewrite, vms)` gives a verdict. `checker` is the driver that accepted the rewrite. */
  async saveTrap(name, rewrite, { vm }, judge, { checker = this.driver, other } = {}) {
    const fails = async (it) => (await judge(it, [vm])).outcome === "mismatch";
    const small = await shrink(checker, rewrite, fails);
    const verdicts = [];
    for (const version of VM_VERSIONS) verdicts.push(await judge(small, [version]));
    return writeTrap(join(this.work, "traps"), name, small, verdicts, other);
  }
}
