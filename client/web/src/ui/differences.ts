// Shows what differs between two versions of a project.
import type { Comparison, JudgedDifference, Lens, Verdict } from "../sdk/index.js";
import { element, pagedList } from "./dom.js";
import { richText, text } from "./text.js";
import { capitalize, formatList, sentence } from "./words.js";

const PAGE_SIZE = 20;

export const promiseOf = ({ lens }: Verdict): string => text(`promise.${lens}`);

/** A picture of the difference, to stand above its lines. */
type Illustrate = (difference: JudgedDifference) => Node | undefined;

export function additionsNotice({ steps }: Verdict): HTMLElement | false {
  return steps.some(({ adds }) => adds) && element("p", {}, richText("differences.additions"));
}

export function unprovedHeadline({ differences, omitted }: Comparison): string {
  const count = differences.filter(({ proved }) => !proved).length;
  const mayBeMore = omitted > 0 && count === differences.length;
  return text(mayBeMore ? "differences.atLeast" : "differences.headline", { count });
}

function markedLines({ lines }: JudgedDifference): HTMLElement {
  return element(
    "pre",
    { className: "lines", tabIndex: 0 },
    ...lines.map(({ mark, text: line }) =>
      element(mark === "+" ? "ins" : mark === "-" ? "del" : "span", {}, `${mark} ${line}\n`),
    ),
  );
}

function groundsOf({ proved, families, reason }: JudgedDifference, lens: Lens): string {
  if (proved && families.length === 0) return text("differences.proved", { lens });
  if (proved) return text("differences.provedBy", { families: formatList(families), lens });
  if (reason === "") return text("differences.unproved");
  return sentence(text("differences.unprovedBecause", { reason }));
}

function differenceItem(it: JudgedDifference, lens: Lens, illustrate?: Illustrate): HTMLLIElement {
  return element(
    "li",
    { className: it.proved ? "difference proved" : "difference unproved" },
    element("p", { className: "what" }, capitalize(it.description)),
    element("p", { className: "hint" }, groundsOf(it, lens)),
    illustrate?.(it),
    it.lines.length > 0 && markedLines(it),
  );
}

/** What is not proved, and then what is, each sprite by sprite. */
export function differenceList(comparison: Comparison, illustrate?: Illustrate): HTMLElement {
  const { differences, omitted, verdict } = comparison;
  const sections = [false, true].flatMap((proved) => {
    const sprites = new Map<string, JudgedDifference[]>();
    for (const it of differences.filter((it) => it.proved === proved))
      sprites.set(it.sprite, [...(sprites.get(it.sprite) ?? []), it]);
    if (sprites.size === 0) return [];
    return [
      element("h3", {}, text(proved ? "differences.provedTitle" : "differences.unprovedTitle")),
      pagedList([...sprites], PAGE_SIZE, ([sprite, own]) =>
        element(
          "li",
          {},
          element("h4", {}, sprite === "" ? text("changes.wholeProject") : sprite),
          pagedList(own, PAGE_SIZE, (it) => differenceItem(it, verdict.lens, illustrate)),
        ),
      ),
    ];
  });
  const rest = omitted > 0 && element("p", {}, text("differences.omitted", { count: omitted }));
  return element("div", { className: "differences" }, ...sections, rest);
}
