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

export class Campaign {
  /** Counts, by table, row and column. */
  tables = {};
  failures = [];

  /** `work` is a folder for traps and saved outcomes; `corpus` is a folder of projects. */
  static async start({ driver, weakened, seed = 1, work, corpus }) {
    if (work) mkdirSync(work, { recursive: true });
    const campaign = Object.assign(new Campaign(), {
      seed,
      work,
      corpus,
      weakened,
      driver: new Driver(driver),
    });
    campaign.referee = new Referee(campaign.driver, work);
    campaign.families = await campaign.driver.families();
    return campaign;
  }

  count(table, row, column, amount = 1) {
    const cells = ((this.tables[table] ??= {})[row] ??= {});
    cells[column] = (cells[column] ?? 0) + amount;
  }

  total(table, column) {
    return Object.values(this.tables[table] ?? {}).reduce(
      (sum, row) => sum + (row[column] ?? 0),
      0,
    );
  }

  /** Yields subjects, {name, project, program, random}, while `wanted` says so. */
  async *generated(wanted) {
    await this.driver.store(LIBRARY);
    for (let index = 0; wanted(index); index++) {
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
    const judge = (it) => this.referee.judge(it, conditions);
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

  fail(subject, what) {
    this.failures.push(`${subject.name}: ${what}`);
    console.error(`FAILED ${this.failures.at(-1)}`);
  }

  async failWithTrap(subject, rewrite, verdict, judge) {
    const families = [...new Set(rewrite.steps.map(({ family }) => family))].join(" ");
    let what = `${families} on VM ${verdict.vm}: ${JSON.stringify(verdict.difference)}`;
    // A real project is someone else's, and slow to play.
    if (this.work && !subject.real && this.failures.length < MOST_TRAPS_SHRUNK) {
      what += ` ${await this.saveTrap(`${subject.name}-${this.failures.length}`, rewrite, judge)}`;
    }
    this.fail(subject, what);
  }

  async saveTrap(name, rewrite, judge) {
    const fails = async (it) => (await judge(it)).outcome === "mismatch";
    const small = await shrink(this.driver, rewrite, fails);
    const verdicts = [];
    for (const vm of VM_VERSIONS) verdicts.push(await this.referee.judge(small, { vms: [vm] }));
    return writeTrap(join(this.work, "traps"), name, small, verdicts);
  }
}
