// Shows that differential fuzzing would notice a missing rule: the weakened driver waives one
// obligation at a time, until the oracle sees a change in a rewrite that it alone refuses.

import { Driver } from "../driver.js";
import { alone, blindProposals } from "../proposals.js";

// Left out: those whose waiver would have the checker follow a link that is not there (locator,
// overwritten, sound_reference, unshared, obscured), and those about what the oracle never runs
// (stock_blocks, not_settings).
// prettier-ignore
const WAIVABLE = [
  "tail_rule", "effect_free", "no_yield", "no_exit", "not_observed", "redraw_kept", "no_bubble",
  "no_pen", "unfenced", "no_outline", "not_backdrop", "not_cloud", "no_receiver", "literal_message",
  "never_runs", "not_awaited", "uncalled", "unread", "after_end", "does_nothing", "not_selected",
  "selected_by_name", "not_worn", "number_unread", "name_unread", "not_touched", "identical",
  "unambiguous", "unreferenced", "file_unnamed", "never_shown", "extension_stays", "message_stays",
  "intact", "plain_id", "fresh_id",
];
const TABLE = "waived obligations";
const MOST_PER_PROJECT = 3;

/** The weakened checker, started again whenever the lack of a rule makes it crash. */
class Weakened {
  #driver = null;

  constructor(campaign) {
    this.campaign = campaign;
  }

  async apply(program, attempts, obligation) {
    if (!this.#driver) {
      this.#driver = new Driver(this.campaign.weakened);
      await this.#driver.store(this.campaign.driver.library);
    }
    return this.#driver.apply(program, attempts, obligation).catch(() => {
      this.campaign.count(TABLE, obligation, "crashes");
      this.#driver = null;
      return [];
    });
  }

  close() {
    this.#driver?.close();
  }
}

export async function sharpness(campaign, count) {
  const { driver, referee } = campaign;
  const weakened = new Weakened(campaign);
  const open = new Set(WAIVABLE);
  for await (const subject of campaign.generated((index) => index < count && open.size > 0)) {
    const { project, program, random, index } = subject;
    const families = campaign.families.filter(({ obligations }) =>
      obligations.some((name) => open.has(name)),
    );
    const attempts = blindProposals(families, project, program.files, random).map((it) =>
      alone(it),
    );
    const verdicts = (await driver.apply(program, attempts)).map(({ refused }) => refused);
    for (const obligation of new Set(verdicts.filter((it) => open.has(it)))) {
      const refused = attempts.filter((_, at) => verdicts[at] === obligation);
      const capped = refused
        .slice(0, 4 * MOST_PER_PROJECT)
        .map((it) => ({ ...it, most: MOST_PER_PROJECT }));
      for (const rewrite of await weakened.apply(program, capped, obligation)) {
        if (!rewrite?.after) continue;
        campaign.count(TABLE, obligation, "rewrites played");
        if ((await referee.judge(rewrite)).outcome !== "mismatch") continue;
        campaign.count(TABLE, obligation, "caught in project", index + 1);
        open.delete(obligation);
        break;
      }
    }
  }
  weakened.close();
  for (const obligation of open) campaign.count(TABLE, obligation, "missed");
}
