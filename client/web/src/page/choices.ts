// The kinds of change, each with one box for all of its things.
import type { Change, Optimization, OptimizeOptions } from "../sdk/index.js";
import { button, element } from "../ui/dom.js";
import { text } from "../ui/text.js";
import { formatNumber } from "../ui/words.js";
import type { Ticks } from "./ticks.js";

const group = (legend: string, hint: string, ...rest: HTMLElement[]) =>
  element(
    "fieldset",
    {},
    element("legend", {}, legend),
    element("p", { className: "hint" }, hint),
    ...rest,
  );

function byFamily(changes: readonly Change[]): [Change, ...Change[]][] {
  const groups = new Map<string, [Change, ...Change[]]>();
  for (const change of changes) {
    const known = groups.get(change.family);
    if (known) known.push(change);
    else groups.set(change.family, [change]);
  }
  return [...groups.values()];
}

export interface ChoiceSettings {
  hasPictures: boolean;
  onChange: () => void;
  /** Left out where the project fitted as it was, or never does. */
  onFit?: () => void;
}

export class Choices {
  readonly content: HTMLElement;
  readonly #ticks: Ticks;
  readonly #tidyingBoxes: HTMLInputElement[] = [];
  readonly #mediaBox = element("input", { type: "checkbox", name: "media" });

  constructor(offer: Optimization, ticks: Ticks, { hasPictures, onChange, onFit }: ChoiceSettings) {
    this.#ticks = ticks;
    const shortcuts = element(
      "div",
      { className: "actions" },
      onFit && button(text("choices.fit"), onFit, "primary"),
      button(text("choices.tickAll"), () => ticks.set(ticks.offered, true)),
      button(text("choices.keepAll"), () => ticks.set(ticks.offered, false)),
    );
    this.#mediaBox.onchange = onChange;
    const pictures = group(
      text("choices.pictures"),
      text("choices.picturesNote"),
      element("label", {}, this.#mediaBox, element("span", {}, text("choices.picturesBox"))),
    );
    const invisible = offer.changes.filter(({ visible }) => !visible);
    this.content = element(
      "div",
      { className: "groups" },
      hasPictures && pictures,
      group(
        text("choices.removals"),
        text("choices.removalsNote"),
        shortcuts,
        ...byFamily(ticks.offered).map((changes) => this.#removalRow(changes)),
      ),
      group(
        text("changes.tidying"),
        text("choices.tidyingNote"),
        ...byFamily(invisible).map(([{ family, title }]) => {
          const box = element("input", { type: "checkbox", name: family, onchange: onChange });
          box.defaultChecked = true;
          this.#tidyingBoxes.push(box);
          return element("label", {}, box, element("span", {}, title));
        }),
      ),
    );
  }

  #removalRow(changes: [Change, ...Change[]]): HTMLElement {
    const [{ family, title, tidying }] = changes;
    const box = element("input", { type: "checkbox", name: family });
    box.onchange = () => this.#ticks.set(changes, box.checked);
    this.#ticks.watch(() => {
      box.checked = changes.every(this.#ticks.has);
      box.indeterminate = !box.checked && changes.some(this.#ticks.has);
    });
    const amount = element("span", { className: "amount" }, formatNumber(changes.length));
    return element("label", {}, box, element("span", {}, title), !tidying && amount);
  }

  /** With `fit`, the optimizer picks among the author's things. */
  selection(fit: boolean): OptimizeOptions {
    const skip = this.#tidyingBoxes.filter(({ checked }) => !checked).map(({ name }) => name);
    const media = this.#mediaBox.checked;
    if (fit) return { skip, media, fit };
    const removeOnly = this.#ticks.offered.filter(this.#ticks.has);
    return removeOnly.length > 0 ? { skip, media, removeOnly } : { skip, media, lens: "debug" };
  }

  /** Notes the result on show. */
  settle(changes: Change[], fit: boolean): void {
    for (const box of [...this.#tidyingBoxes, this.#mediaBox]) box.defaultChecked = box.checked;
    this.#ticks.settle(changes, fit);
  }

  /** Goes back to the ticks of the result on show. */
  restore(): void {
    for (const box of [...this.#tidyingBoxes, this.#mediaBox]) box.checked = box.defaultChecked;
    this.#ticks.restore();
  }
}
