// The families in a Scratch user's words.
import type { Change } from "../sdk/index.js";

/** These take out things that an author made, which are worth showing one by one. */
const REMOVALS = new Map(
  Object.entries({
    dead_code: "Scripts that never run",
    unused_asset: "Unused costumes, sounds and variables",
    comment_cleanup: "Comments",
    dead_broadcast: "Messages nobody hears",
    unread_write: "Values nobody reads",
    variable_dead_store: "Values replaced right away",
    visual_dead_store: "Moves and looks nobody sees",
    unreachable_tail: "Blocks after the end",
    empty_block: "Empty blocks",
    hidden_monitor: "Hidden monitors",
    stray_file: "Stray files",
  }),
);

/** These only write the same project more briefly. */
const TIDYING = new Map(
  Object.entries({
    short_ids: "Long hidden ids",
    default_keys: "Default settings",
    obscured_shadow: "Values under other blocks",
    script_position: "Exact places of scripts",
    stale_monitor_value: "Old values of hidden monitors",
  }),
);

export const TIDYING_TITLE = "Tidying behind the scenes";

export const isTidying = (family: string) => TIDYING.has(family);

export const plainName = (family: string) => REMOVALS.get(family) ?? TIDYING.get(family);

export interface SpriteChanges {
  /** Index into the project's targets, or -1 for the whole project. */
  target: number;
  name: string;
  changes: Change[];
}

/** Sprites in the project's order, then the stage, then what concerns the whole project. */
export function removalsBySprite(changes: readonly Change[]): SpriteChanges[] {
  const groups = new Map<number, SpriteChanges>();
  for (const change of changes.filter(({ family }) => !isTidying(family))) {
    const { target } = change;
    const name = target < 0 ? "The whole project" : change.sprite;
    const group = groups.get(target) ?? { target, name, changes: [] };
    group.changes.push(change);
    groups.set(target, group);
  }
  const rank = ({ target }: SpriteChanges) => (target > 0 ? target : 2 ** 32 - target);
  return [...groups.values()].sort((a, b) => rank(a) - rank(b));
}

/** One line for each kind of tidying, however many sprites it touched. */
export function tidyingOf(changes: readonly Change[]): Pick<Change, "description" | "reason">[] {
  return [...TIDYING].flatMap(([family, description]) => {
    const change = changes.find((change) => change.family === family);
    return change ? [{ description, reason: change.reason }] : [];
  });
}
