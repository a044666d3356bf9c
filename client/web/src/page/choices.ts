// The kinds of change, each with a box to untick.
import type { Family, FamilySaving, Lens } from "../sdk/index.js";
import { element } from "../ui/dom.js";
import { capitalize, formatBytes } from "../ui/words.js";

/** A family that is not listed goes by the checker's own summary. */
const PLAIN_NAMES = new Map(
  Object.entries({
    comment_cleanup: "Comments",
    dead_broadcast: "Messages nobody hears",
    dead_code: "Scripts that never run",
    unused_asset: "Unused costumes, sounds and variables",
    variable_dead_store: "Values replaced right away",
    visual_dead_store: "Moves nobody sees",
  }),
);

const checkbox = (name: string, checked: boolean) =>
  element("input", { type: "checkbox", name, checked });

export class Choices {
  readonly #keepVisible = checkbox("keep-visible", false);
  readonly #rows;
  readonly #visible: HTMLFieldSetElement;
  readonly #content: HTMLElement;

  constructor(families: Family[], onChange: () => void) {
    this.#rows = families
      .filter(({ lens }) => lens !== "final")
      .map((family) => {
        const box = checkbox(family.name, true);
        const saving = element("span", { className: "saving" });
        const name = PLAIN_NAMES.get(family.name) ?? capitalize(family.summary);
        const label = element(
          "label",
          { title: capitalize(family.summary) },
          box,
          element("span", {}, name),
          saving,
        );
        return { family, box, saving, label };
      });
    const group = (legend: string, lens: Lens) =>
      element(
        "fieldset",
        {},
        element("legend", {}, legend),
        ...this.#rows.filter(({ family }) => family.lens === lens).map(({ label }) => label),
      );
    this.#visible = group("What may go?", "player");
    this.#content = element(
      "div",
      { className: "groups" },
      element(
        "label",
        {},
        this.#keepVisible,
        element("b", {}, "I am still working on it"),
        element("span", { className: "hint" }, "Keep everything that I can see in the editor."),
      ),
      this.#visible,
      group("Tidying you cannot see", "debug"),
    );
    this.#content.addEventListener("change", () => {
      this.#visible.disabled = this.#keepVisible.checked;
      onChange();
    });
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
    this.#visible.disabled = this.#keepVisible.checked;
  }

  show(place: HTMLElement, savings: FamilySaving[]): void {
    for (const box of this.#content.querySelectorAll("input")) box.defaultChecked = box.checked;
    for (const { family, saving } of this.#rows) {
      const found = savings.find((entry) => entry.family === family.name);
      const bytes = found ? Number(found.jsonBytes + found.assetBytes) : 0;
      saving.textContent = bytes > 0 ? `−${formatBytes(bytes)}` : "";
    }
    // Putting the boxes in again would take the focus from the one just ticked.
    if (this.#content.parentElement !== place) place.replaceChildren(this.#content);
  }
}
