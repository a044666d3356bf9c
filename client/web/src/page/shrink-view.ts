// From a dropped project to its downloads.
import {
  type Engine,
  type Project,
  ProjectError,
  readProject,
  writeProject,
} from "../sdk/index.js";
import { text } from "../ui/text.js";
import { EXAMPLE_NAME } from "./build-facts.js";
import { byId } from "./by-id.js";
import { ChangeList } from "./change-list.js";
import { Choices } from "./choices.js";
import { onChoice, startOf } from "./files.js";
import type { Host } from "./host.js";
import { holdsPng } from "./media.js";
import { parseOrNothing } from "./outline.js";
import { summarize } from "./summary.js";
import { during, type Task, TaskRunner } from "./task.js";
import { Ticks } from "./ticks.js";

interface Opened {
  client: Engine;
  file: File;
  isArchive: boolean;
  project: Project;
  jsonLimit: number;
  canFit: boolean;
  publicKeyPem: string;
  choices: Choices;
  changeList: ChangeList;
}

export class ShrinkView {
  readonly #tasks = new TaskRunner(byId("shrink-progress"));
  readonly #result = byId("result");
  #requests = 0;

  constructor(private readonly host: Host) {
    const picker = byId("project-file") as HTMLInputElement;
    onChoice(picker, (file) => void this.take([file]));
    byId("choose").onclick = () => picker.click();
    byId("example").onclick = () =>
      void this.#start(text("shrink.exampleFailed"), async () => {
        return new File([await host.example()], EXAMPLE_NAME);
      });
  }

  async take([file, ...others]: File[]): Promise<void> {
    if (!file) return;
    if (others.length > 0) {
      this.#tasks.fail(text("shrink.oneAtATime"), text("shrink.useBatch"));
      return;
    }
    await this.#start(text("shrink.failed", { file: file.name }), () => Promise.resolve(file));
  }

  async #start(failureTitle: string, getFile: () => Promise<File>): Promise<void> {
    ++this.#requests;
    this.host.receiptPanel?.reset();
    this.#reveal(false);
    const show = await this.#tasks.run(failureTitle, async (task) => {
      const client = await this.host.connect(task);
      task.report(text("step.opening"));
      return this.#shrink(await this.#open(client, await getFile(), task), task);
    });
    if (!show) return;
    show();
    byId("headline").focus();
  }

  async #open(client: Engine, file: File, task: Task): Promise<Opened> {
    const { signal, report } = task;
    const isArchive = (await startOf(file)).startsWith("PK");
    const project = await readProject(file, {
      repairEncoding: true,
      onProgress: (read, all) => report(text("step.opening"), read / all),
      signal,
    });
    const json = new TextDecoder().decode(project.json);
    if (!isArchive && !json.trimStart().startsWith("{")) {
      throw new ProjectError(text("shrink.notProject"));
    }
    report(text("step.finding"));
    const { scratchJsonLimit, publicKeyPem } = await client.capabilities(signal);
    const offer = await client.optimize(project, during(text("step.finding"), task));
    const canFit = offer.after?.fitsScratch ?? false;
    const onChange = () => void this.#redo(opened, false);
    const onFit =
      canFit && !offer.before?.fitsScratch ? () => void this.#redo(opened, true) : undefined;
    const hasPictures = project.assets.some(holdsPng);
    const ticks = new Ticks(offer.changes, onChange);
    const opened: Opened = {
      client,
      file,
      isArchive,
      project,
      jsonLimit: Number(scratchJsonLimit),
      canFit,
      publicKeyPem,
      choices: new Choices(offer, ticks, { hasPictures, onChange, onFit }),
      changeList: new ChangeList(project, parseOrNothing(json), ticks),
    };
    return opened;
  }

  async #redo(opened: Opened, fit: boolean): Promise<void> {
    const request = ++this.#requests;
    this.host.receiptPanel?.reset();
    // Until the new result is in, the downloads would not match the ticks.
    this.#result.classList.add("stale");
    byId("summary").inert = true;
    const show = await this.#tasks.run(text("shrink.choiceFailed"), (task) =>
      this.#shrink(opened, task, fit),
    );
    if (show) {
      show();
    } else if (request === this.#requests) {
      opened.choices.restore();
      this.#reveal(true);
    }
  }

  /** Resolves with a function that shows the result, so that cancelled work shows nothing. */
  async #shrink(opened: Opened, task: Task, fit = false): Promise<() => void> {
    const { client, file, project, choices, changeList } = opened;
    const call = during(text("step.shrinking"), task);
    const selection = choices.selection(fit);
    const result = await client.optimize(project, { ...selection, ...call });
    task.report(text("step.packing"));
    const output = opened.isArchive
      ? await writeProject(result.project, task.signal)
      : result.project.json;
    return () => {
      const stem = file.name.replace(/\.[^.]*$/, "");
      const outputName = `${stem}.optimized.${opened.isArchive ? "sb3" : "json"}`;
      const outcome = {
        title: stem,
        input: project,
        inputBytes: file.size,
        result,
        output,
        outputName,
        jsonLimit: opened.jsonLimit,
        canFit: opened.canFit,
        media: selection.media ?? false,
        publicKeyPem: opened.publicKeyPem,
      };
      byId("summary").replaceChildren(...summarize(outcome));
      if (this.host.receiptPanel) byId("summary").append(this.host.receiptPanel.render(outcome));
      choices.settle(result.changes, fit);
      changeList.showTidying(result.changes);
      // Putting the boxes in again would take the focus from the one just ticked.
      if (!choices.content.isConnected) {
        byId("choices").replaceChildren(choices.content);
        byId("changes").replaceChildren(...changeList.content);
      }
      this.#reveal(true);
    };
  }

  #reveal(hasResult: boolean): void {
    this.#result.hidden = !hasResult;
    this.#result.classList.remove("stale");
    byId("summary").inert = false;
    byId("shrink-view").classList.toggle("has-result", hasResult);
  }
}
