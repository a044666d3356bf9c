// The plugin's buttons, and the panel that asks for consent or lists what has changed.
import type { Change, Comparison } from "../sdk/index.js";
import { differenceList, unprovedHeadline } from "../ui/differences.js";
import { button, element, pagedList, progressBar } from "../ui/dom.js";
import { explainError } from "../ui/explain-error.js";
import { removalsBySprite, tidyingOf } from "../ui/changes.js";
import { roomTakers } from "../ui/room.js";
import { richText, text } from "../ui/text.js";
import { capitalize, formatBytes } from "../ui/words.js";
import { PANEL_STYLE } from "./panel-style.js";
import { type Applied, ProjectChangedError, type Proposal } from "./proposal.js";

const PAGE_SIZE = 20;

type Line = Pick<Change, "description" | "reason">;

function changeItem({ description, reason }: Line): HTMLLIElement {
  const change = capitalize(description);
  return element("li", {}, reason === "" ? change : richText("plugin.change", { change, reason }));
}

function changeList(changes: Change[]): HTMLElement {
  const groups = [
    ...removalsBySprite(changes),
    { name: text("changes.tidying"), changes: tidyingOf(changes) },
  ];
  return pagedList(
    groups.filter((group) => group.changes.length > 0),
    PAGE_SIZE,
    (group) =>
      element(
        "li",
        {},
        element("h3", {}, group.name),
        pagedList<Line>(group.changes, PAGE_SIZE, changeItem),
      ),
  );
}

const paragraph = (words: string) => element("p", {}, words);

export class Panel {
  readonly host = element("div", { id: "certiblock-plugin" });
  readonly #root = this.host.attachShadow({ mode: "open" });
  readonly #propose: (signal: AbortSignal) => Promise<Proposal>;
  readonly #compare: (signal: AbortSignal) => Promise<Comparison>;
  /** The latest rewrite, which can be undone even after the panel was closed. */
  #applied?: Applied;

  constructor(
    propose: (signal: AbortSignal) => Promise<Proposal>,
    compare: (signal: AbortSignal) => Promise<Comparison>,
  ) {
    this.#compare = compare;
    this.#propose = propose;
    const sheet = new CSSStyleSheet();
    sheet.replaceSync(PANEL_STYLE);
    this.#root.adoptedStyleSheets = [sheet];
    // The editor would pass these keys on to the project.
    this.host.addEventListener("keydown", (event) => event.stopPropagation());
    this.#showLauncher();
  }

  #showLauncher(): HTMLButtonElement {
    const launcher = button(text("plugin.shrink"), () => void this.#look(), "primary");
    const review = button(text("plugin.review"), () => void this.#review());
    this.#root.replaceChildren(
      element("div", { className: "actions" }, this.#undoButton(), review, launcher),
    );
    return launcher;
  }

  #show(title: string, body: Node[], ...actions: (Node | undefined)[]): void {
    const heading = element("h2", { tabIndex: -1 }, title);
    const buttons = element("div", { className: "actions" }, ...actions);
    this.#root.replaceChildren(
      element(
        "section",
        { role: "dialog", ariaLabel: text("page.name") },
        heading,
        ...body,
        buttons,
      ),
    );
    heading.focus();
  }

  #closeButton(label = text("plugin.close")): HTMLButtonElement {
    return button(label, () => this.#showLauncher().focus());
  }

  #undoButton(): HTMLButtonElement | undefined {
    return this.#applied && button(text("plugin.undo"), () => void this.#undo(false));
  }

  #fail(title: string, error: unknown, retry = () => this.#look()): void {
    const again = button(text("plugin.again"), () => void retry(), "primary");
    this.#show(title, [paragraph(explainError(error))], again, this.#closeButton());
  }

  #look(): Promise<void> {
    return this.#ask(this.#propose, (proposal) => this.#offer(proposal));
  }

  #review(): Promise<void> {
    return this.#ask(this.#compare, (comparison) => this.#report(comparison));
  }

  async #ask<Answer>(
    question: (signal: AbortSignal) => Promise<Answer>,
    show: (answer: Answer) => void,
  ): Promise<void> {
    const call = new AbortController();
    const cancel = this.#closeButton(text("step.cancel"));
    cancel.addEventListener("click", () => call.abort());
    this.#show(text("plugin.looking"), [progressBar()], cancel);
    try {
      const answer = await question(call.signal);
      if (!call.signal.aborted) show(answer);
    } catch (error) {
      const retry = () => this.#ask(question, show);
      if (!call.signal.aborted) this.#fail(text("plugin.failed"), error, retry);
    }
  }

  #report(comparison: Comparison): void {
    const accepted = comparison.verdict.verdict === "accepted";
    const note = !accepted
      ? text("plugin.playingCounts")
      : comparison.differences.length === 0
        ? text("plugin.unchanged")
        : text("plugin.harmless");
    this.#show(
      accepted ? text("plugin.same") : unprovedHeadline(comparison),
      [paragraph(note), differenceList(comparison)],
      this.#closeButton(),
    );
  }

  #offer(proposal: Proposal): void {
    const { project, changes, verdict, after, largest } = proposal.optimization;
    const room =
      after?.fitsScratch === false ? [paragraph(text("plugin.tooBig")), roomTakers(largest)] : [];
    if (verdict.steps.length === 0) {
      this.#show(
        text("plugin.nothing"),
        [paragraph(text("plugin.tidy")), ...room],
        this.#closeButton(),
      );
      return;
    }
    const bytesAfter = Number(after?.uploadBytes ?? project.json.length);
    const sizes = { before: formatBytes(proposal.bytesBefore), after: formatBytes(bytesAfter) };
    this.#show(
      text("plugin.offer"),
      [
        paragraph(text("plugin.offerSize", sizes)),
        ...room,
        paragraph(text(verdict.lens === "debug" ? "plugin.keepsWork" : "plugin.removesWork")),
        changeList(changes),
      ],
      button(text("plugin.apply"), () => void this.#apply(proposal), "primary"),
      this.#closeButton(text("plugin.notNow")),
    );
  }

  async #apply(proposal: Proposal): Promise<void> {
    this.#show(text("plugin.applying"), [progressBar()]);
    try {
      this.#applied = await proposal.apply();
      const size = text("plugin.appliedSize", {
        before: formatBytes(proposal.bytesBefore),
        after: formatBytes(this.#applied.bytesAfter),
      });
      this.#show(
        text("plugin.applied"),
        [paragraph(size)],
        this.#undoButton(),
        this.#closeButton(),
      );
    } catch (error) {
      this.#fail(text("plugin.notApplied"), error);
    }
  }

  async #undo(discardEdits: boolean): Promise<void> {
    this.#show(text("plugin.undoing"), [progressBar()]);
    try {
      await this.#applied?.undo({ discardEdits });
      this.#applied = undefined;
      this.#show(
        text("plugin.undone"),
        [paragraph(text("plugin.undoneNote"))],
        this.#closeButton(),
      );
    } catch (error) {
      const insist =
        error instanceof ProjectChangedError
          ? button(text("plugin.undoAnyway"), () => void this.#undo(true))
          : undefined;
      this.#show(
        text("plugin.notUndone"),
        [paragraph(explainError(error))],
        this.#closeButton(text("plugin.keep")),
        insist,
      );
    }
  }
}
