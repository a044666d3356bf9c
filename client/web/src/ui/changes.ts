// Groups the changes that the service has worded.
import type { Change } from "../sdk/index.js";
import { text } from "./text.js";

export interface SpriteChanges {
  /** Index into the project's targets, or -1 for the whole project. */
  target: number;
  name: string;
  changes: Change[];
}

/** Sprites in the project's order, then the stage, then what concerns the whole project. */
export function removalsBySprite(changes: readonly Change[]): SpriteChanges[] {
  const groups = new Map<number, SpriteChanges>();
  for (const change of changes.filter(({ tidying }) => !tidying)) {
    const { target } = change;
    const name = target < 0 ? text("changes.wholeProject") : change.sprite;
    const group = groups.get(target) ?? { target, name, changes: [] };
    group.changes.push(change);
    groups.set(target, group);
  }
  const rank = ({ target }: SpriteChanges) => (target > 0 ? target : 2 ** 32 - target);
  return [...groups.values()].sort((a, b) => rank(a) - rank(b));
}

/** One line for each kind of tidying, however many sprites it touched. */
export function tidyingOf(changes: readonly Change[]): Pick<Change, "description" | "reason">[] {
  const reasons = new Map(
    changes.filter(({ tidying }) => tidying).map((it) => [it.title, it.reason]),
  );
  return [...reasons].map(([description, reason]) => ({ description, reason }));
}
