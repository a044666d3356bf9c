import type { CallOptions, Progress } from "../sdk/index.js";
import { button, element, progressBar } from "../ui/dom.js";
import { explainError } from "../ui/explain-error.js";
import { text } from "../ui/text.js";

export interface Task {
  signal: AbortSignal;
  /** Says what is going on; `fraction` is left out where it is not known. Throws once cancelled. */
  report: (step: string, fraction?: number) => void;
}

/** Lets an engine's call be cancelled, and shows it as `step` unless the engine can tell more. */
export function during(step: string, { signal, report }: Task): CallOptions {
  const onProgress = ({ stage, done = 0, total }: Progress) => {
    if (signal.aborted) return;
    report(stage === "pictures" ? text("step.pictures") : step, total ? done / total : undefined);
  };
  return { signal, onProgress };
}

/** Runs one piece of work at a time, and shows its progress or why it failed. */
export class TaskRunner {
  #current?: AbortController;
  /** Takes the focus back from the Cancel button when that goes. */
  #startedFrom: Element | null = null;
  readonly #step = element("span", { ariaHidden: "true" });
  /** A live region is heard only if it was there before its words. */
  readonly #spokenStep = element("span", { role: "status", className: "unseen" });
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
    place.append(this.#spokenStep, this.#progress, this.#alert);
  }

  cancel(): void {
    this.#current?.abort();
    this.#showStep("");
    this.#alert.replaceChildren();
  }

  #showStep(step: string): void {
    const losesFocus = step === "" && this.#progress.contains(document.activeElement);
    if (losesFocus && this.#startedFrom instanceof HTMLElement) this.#startedFrom.focus();
    this.#progress.hidden = step === "";
    if (this.#step.textContent !== step)
      this.#spokenStep.textContent = this.#step.textContent = step;
  }

  fail(title: string, error: unknown): void {
    this.cancel();
    const why = element("p", {}, explainError(error));
    this.#alert.append(element("div", { className: "problem" }, element("h2", {}, title), why));
    // The box that was ticked may be far down the page.
    this.#alert.scrollIntoView({ block: "nearest" });
  }

  /** Newer work cancels older work. Resolves with nothing if the work failed or was cancelled. */
  async run<Result>(
    failureTitle: string,
    work: (task: Task) => Promise<Result>,
  ): Promise<Result | undefined> {
    this.cancel();
    this.#startedFrom = document.activeElement;
    const { signal } = (this.#current = new AbortController());
    const report = (step: string, fraction?: number) => {
      signal.throwIfAborted();
      this.#showStep(step);
      if (fraction === undefined) this.#bar.removeAttribute("value");
      else this.#bar.value = fraction;
    };
    try {
      const result = await work({ signal, report });
      signal.throwIfAborted();
      this.#showStep("");
      return result;
    } catch (error) {
      if (!signal.aborted) this.fail(failureTitle, error);
      return undefined;
    }
  }
}
