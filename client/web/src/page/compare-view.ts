// Two versions in, a list of their differences out.
import type { JudgedDifference, Project } from "../sdk/index.js";
import { additionsNotice, differenceList, promiseOf, unprovedHeadline } from "../ui/differences.js";
import { button, element } from "../ui/dom.js";
import { text } from "../ui/text.js";
import { drawScript } from "./blocks/draw.js";
import { byId } from "./by-id.js";
import { readVersion } from "./files.js";
import type { Host } from "./host.js";
import { at, type Json, parseOrNothing } from "./outline.js";
import { Slot } from "./slot.js";
import { during, type Task, TaskRunner } from "./task.js";

const jsonOf = ({ json }: Project) => parseOrNothing(new TextDecoder().decode(json));

function drawVersions(before: Json, after: Json, difference: JudgedDifference): Node | undefined {
  const versions = [
    [text("compare.original"), before, difference.lines.length > 0 ? difference.before : undefined],
    [text("compare.new"), after, difference.after],
  ] as const;
  const figures = versions.flatMap(([caption, json, place]) => {
    const script =
      place && drawScript(at(json, "targets", place.target, "blocks"), place.id, false);
    if (!script) return [];
    return element("figure", { className: "blocks" }, element("figcaption", {}, caption), script);
  });
  return figures.length > 0 ? element("div", { className: "versions" }, ...figures) : undefined;
}

export class CompareView {
  readonly #tasks = new TaskRunner(byId("compare-progress"));
  readonly #before = this.#slot("first", text("slot.original"));
  readonly #after = this.#slot("second", text("slot.new"));

  constructor(private readonly host: Host) {}

  #slot(id: string, title: string): Slot {
    const slot = new Slot(id, title, text("slot.projectHint"), () => void this.#compare());
    byId("compare-slots").append(slot.node);
    return slot;
  }

  async take(files: File[]): Promise<void> {
    if (files.length > 2) {
      byId("comparison").replaceChildren();
      this.#tasks.fail(text("error.tooManyFiles"), text("compare.tooMany"));
      return;
    }
    const [first, second] = [...files].sort((a, b) => a.lastModified - b.lastModified);
    if (!first) return;
    if (second || !this.#before.file) this.#before.set(first);
    else this.#after.set(first);
    if (second) this.#after.set(second);
    await this.#compare();
  }

  #swap(): void {
    const before = this.#before.file;
    this.#before.set(this.#after.file);
    this.#after.set(before);
    void this.#compare();
  }

  async #compare(): Promise<void> {
    this.#tasks.cancel();
    byId("comparison").replaceChildren();
    const [before, after] = [this.#before.file, this.#after.file];
    if (!before || !after) return;
    const nodes = await this.#tasks.run(text("compare.failed"), (task) =>
      this.#list(before, after, task),
    );
    if (nodes) byId("comparison").replaceChildren(...nodes);
  }

  async #list(beforeFile: File, afterFile: File, task: Task): Promise<Node[]> {
    const client = await this.host.connect(task);
    const before = await readVersion(beforeFile, true, task);
    const after = await readVersion(afterFile, false, task);
    const comparison = await client.diff(before, after, during(text("step.comparing"), task));
    const { verdict, differences } = comparison;
    const accepted = verdict.verdict === "accepted";
    const headline = accepted
      ? text("compare.verdict", { promise: promiseOf(verdict) })
      : unprovedHeadline(comparison);
    const [first, second] = [jsonOf(before), jsonOf(after)];
    return [
      element(
        "div",
        { className: accepted ? "success" : "problem", role: "status" },
        element("h2", {}, headline),
        accepted && differences.length === 0 && element("p", {}, text("compare.same")),
        accepted && additionsNotice(verdict),
        button(text("compare.swap"), () => this.#swap()),
      ),
      differenceList(comparison, (difference) => drawVersions(first, second, difference)),
    ];
  }
}
