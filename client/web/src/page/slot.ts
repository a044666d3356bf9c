import { button, element } from "../ui/dom.js";
import { text } from "../ui/text.js";
import { onChoice } from "./files.js";

/** A place for one file. */
export class Slot {
  file?: File;
  readonly node: HTMLElement;
  readonly #note: HTMLElement;

  constructor(
    id: string,
    title: string,
    private readonly hint: string,
    onChosen: () => void,
  ) {
    const picker = element("input", { type: "file", id: `${id}-file`, hidden: true });
    onChoice(picker, (file) => {
      this.set(file);
      onChosen();
    });
    const choose = button(text("slot.choose"), () => picker.click());
    choose.ariaLabel = text("slot.chooseFor", { slot: title });
    this.#note = element("p", { className: "hint" }, hint);
    this.node = element(
      "div",
      { className: "slot" },
      element("h2", {}, title),
      this.#note,
      choose,
      picker,
    );
  }

  set(file: File | undefined): void {
    this.file = file;
    this.#note.textContent = file?.name ?? this.hint;
    this.node.classList.toggle("filled", file !== undefined);
  }
}
