// Shows that differential fuzzing would notice a missing rule: the weakened driver waives one rule
// at a time, until the oracle sees a change in a rewrite that it alone refuses.

import { VM_VERSIONS } from "../../../oracle/worker/index.js";
import { Driver } from "../driver.js";
import { alone, blindProposals } from "../proposals.js";
import { LENS_RULES, RULES } from "../rules.js";

const TABLE = "waived rules";
const MOST_TRIED = 12;
const MOST_PLAYED = 3;

/** The weakened checker, started again whenever the lack of a rule makes it crash. */
class Weakened {
  #driver = null;

  constructor(campaign) {
    this.campaign = campaign;
  }

  async apply(program, attempts, rule) {
    if (!this.#driver) {
      this.#driver = new Driver(this.campaign.weakened);
      await this.#driver.store(this.campaign.driver.library);
    }
    return this.#driver.apply(program, attempts, rule).catch(() => {
      this.campaign.count(TABLE, rule.name, "crashes");
      this.#driver = null;
      return attempts.map(() => ({ refused: "crash" }));
    });
  }

  close() {
    this.#driver?.close();
  }
}

/** The attempts that the real checker refuses by this rule. */
function refusedBy(rule, subject, proposals) {
  if (rule.kind) {
    const ofKind = proposals.filter(({ edit }) => edit.kind === rule.kind);
    return ofKind.map((it) => alone({ ...it, lens: "debug" }, MOST_PLAYED));
  }
  const { obligation, reason = "", when = () => true } = rule;
  return proposals
    .filter(
      ({ refusal, edit }) =>
        refusal?.refused === obligation &&
        (refusal.reason ?? "").includes(reason) &&
        when({ ...subject, edit, refusal }),
    )
    .map((it) => alone(it, MOST_PLAYED));
}

class Hunt {
  #lastAgreed = new Map();

  constructor(campaign) {
    this.campaign = campaign;
    this.weakened = new Weakened(campaign);
  }

  /** Whether one of the attempts is accepted without the rule, and changes something. */
  async catches(rule, subject, attempts) {
    const { campaign, weakened } = this;
    const other = this.#lastAgreed.get(rule);
    const judge = (rewrite, vms = VM_VERSIONS) =>
      rule.inEditor
        ? campaign.referee.judgeInEditor(rewrite, vms[0], other)
        : campaign.referee.judge(rewrite, { vms });
    for (const rewrite of await weakened.apply(subject.program, attempts, rule)) {
      if (!rewrite?.after) continue;
      campaign.count(TABLE, rule.name, "rewrites played");
      const verdict = await judge(rewrite);
      if (verdict.outcome !== "mismatch") {
        if (rule.kind && !subject.has.damage) this.#lastAgreed.set(rule, rewrite);
        continue;
      }
      // Shrinking is slow, so it is kept for rules that were asked for by name.
      if (campaign.rule && campaign.work) {
        const checker = { apply: (program, tried) => weakened.apply(program, tried, rule) };
        const name = `without-${rule.name.replace(/\W+/g, "-")}`;
        console.error(await campaign.saveTrap(name, rewrite, verdict, judge, { checker, other }));
      }
      return true;
    }
    return false;
  }
}

/** With `campaign.rule`, only the rules whose names match that pattern are waived. */
export async function sharpness(campaign, count) {
  const open = new Set([...RULES, ...LENS_RULES].filter(({ name }) => name.match(campaign.rule)));
  if (open.size === 0) throw new Error(`no rule matches ${campaign.rule}`);
  const hunt = new Hunt(campaign);
  for await (const subject of campaign.generated((index) => index < count && open.size > 0)) {
    const { project, program, random, index } = subject;
    const wanted = new Set([...open].map(({ obligation }) => obligation));
    // Drawn for every family, so that a rule meets the same proposals whichever others are open.
    const proposals = blindProposals(campaign.families, project, program.files, random).filter(
      ({ family }) => wanted.has("readable") || family.obligations.some((it) => wanted.has(it)),
    );
    const refusals = await campaign.driver.diagnose(
      program,
      proposals.map((it) => alone(it)),
    );
    proposals.forEach((it, at) => (it.refusal = refusals[at]));
    for (const rule of open) {
      // These refuse every proposal, most of which name a block of the wrong sort.
      const blanket = ["readable", "well_formed"].includes(rule.obligation);
      const most = blanket ? Infinity : MOST_TRIED;
      const attempts = refusedBy(rule, subject, proposals).slice(0, most);
      if (attempts.length === 0 || !(await hunt.catches(rule, subject, attempts))) continue;
      campaign.count(TABLE, rule.name, "caught in project", index + 1);
      open.delete(rule);
    }
  }
  hunt.weakened.close();
  for (const { name } of open) campaign.fail({ name }, `not caught in ${count} projects`);
}
