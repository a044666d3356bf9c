import { button, element, progressBar } from "../ui/dom.js";
import { explainError } from "../ui/explain-error.js";
import { text } from "../ui/text.js";

export interface Task {
  signal: AbortSignal;
  /** Says what is going on; `fraction` is left out where it is not known. Throws once cancelled. */
  report: (step: string, fraction?: number) => void;
}

/** Runs one piece of work at a time, and shows its progress or why it failed. */
export class TaskRunner {
  #current?: AbortController;
  readonly #step = element("span", { role: "status" });
  readonly #bar = progressBar();
  readonly #progress = element(
    "div",
    { className: "progress", hidden: true },
    this.#step,
    this.#bar,
    button(text("step.cancel"), () => this.cancel()),
  );
  readonly #alert = element("div", { role: "alert" });

  constructor(place: HTMLElement) {
    place.append(this.#progress, this.#alert);
  }

  cancel(): void {
    this.#current?.abort();
    this.#progress.hidden = true;
    this.#alert.replaceChildren();
  }

  fail(title: string, error: unknown): void {
    this.cancel();
    const why = element("p", {}, explainError(error));
    this.#alert.append(element("div", { className: "problem" }, element("h2", {}, title), why));
  }

  /** Newer work cancels older work. Resolves with nothing if the work failed or was cancelled. */
  async run<Result>(
    failureTitle: string,
    work: (task: Task) => Promise<Result>,
  ): Promise<Result | undefined> {
    this.cancel();
    const { signal } = (this.#current = new AbortController());
    const report = (step: string, fraction?: number) => {
      signal.throwIfAborted();
      this.#progress.hidden = false;
      if (this.#step.textContent !== step) this.#step.textContent = step;
      if (fraction === undefined) this.#bar.removeAttribute("value");
      else this.#bar.value = fraction;
    };
    try {
      const result = await work({ signal, report });
      signal.throwIfAborted();
      this.#progress.hidden = true;
      return result;
    } catch (error) {
      if (!signal.aborted) this.fail(failureTitle, error);
      return undefined;
    }
  }
}
