// The kinds of change, each with a box to untick.
import type { Family, FamilySaving, Lens } from "../sdk/index.js";
import { element } from "../ui/dom.js";
import { isTidying, plainName, TIDYING_TITLE } from "../ui/families.js";
import { formatBytes } from "../ui/words.js";

const checkbox = (name: string, checked: boolean) =>
  element("input", { type: "checkbox", name, checked });

function createRow(family: Family) {
  const box = checkbox(family.name, true);
  const name = element("span", {}, plainName(family.name) ?? family.summary);
  const saving = element("span", { className: "saving" });
  // Hidden until this kind finds something in the project.
  const label = element("label", { title: family.summary, hidden: true }, box, name, saving);
  return { family, box, saving, label };
}

export class Choices {
  readonly #keepVisible = checkbox("keep-visible", false);
  readonly #rows: ReturnType<typeof createRow>[];
  readonly #content: HTMLElement;

  constructor(families: Family[], onChange: () => void) {
    this.#rows = families.map(createRow);
    const group = (legend: string, tidying: boolean) => {
      const rows = this.#rows.filter(({ family }) => isTidying(family.name) === tidying);
      return element(
        "fieldset",
        {},
        element("legend", {}, legend),
        ...rows.map(({ label }) => label),
      );
    };
    const stillWorking = element(
      "label",
      {},
      this.#keepVisible,
      element("b", {}, "I am still working on it"),
      element("span", { className: "hint" }, "Keep everything I can see in the editor."),
    );
    this.#content = element(
      "div",
      { className: "groups", onchange: onChange },
      stillWorking,
      group("What may go?", false),
      group(TIDYING_TITLE, true),
    );
  }

  selection(): { lens: Lens; skip: string[] } {
    return {
      lens: this.#keepVisible.checked ? "debug" : "player",
      skip: this.#rows.filter(({ box }) => !box.checked).map(({ family }) => family.name),
    };
  }

  /** Goes back to the ticks of the result on show. */
  restore(): void {
    for (const box of this.#content.querySelectorAll("input")) box.checked = box.defaultChecked;
  }

  show(place: HTMLElement, savings: FamilySaving[]): void {
    for (const box of this.#content.querySelectorAll("input")) box.defaultChecked = box.checked;
    for (const { family, box, saving, label } of this.#rows) {
      const found = savings.find((entry) => entry.family === family.name);
      const bytes = found ? Number(found.jsonBytes + found.assetBytes) : 0;
      saving.textContent = bytes > 0 ? `−${formatBytes(bytes)}` : "";
      box.disabled = this.#keepVisible.checked && family.lens !== "debug";
      if (found?.edits) label.hidden = false;
    }
    // Putting the boxes in again would take the focus from the one just ticked.
    if (this.#content.parentElement !== place) place.replaceChildren(this.#content);
  }
}
