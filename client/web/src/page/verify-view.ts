// Two versions and a receipt in, a verdict out. The engine gives only its public key.
import { digestProject, openReceipt, VerificationError, verifyReceipt } from "../sdk/index.js";
import { additionsNotice, promiseOf } from "../ui/differences.js";
import { element } from "../ui/dom.js";
import { richText, text } from "../ui/text.js";
import { byId } from "./by-id.js";
import { readVersion, startOf } from "./files.js";
import type { Host } from "./host.js";
import { Slot } from "./slot.js";
import { type Task, TaskRunner } from "./task.js";
import { faultNotice, signerOf } from "./verdict.js";

const MAX_TEXT_BYTES = 16 << 20;

export async function isReceiptFile(file: File): Promise<boolean> {
  return /\.receipt.*\.json$/i.test(file.name) || (await startOf(file)).includes('"payloadType"');
}

/** Keeps a byte-order mark, which Blob.text() would hide from the verifier. */
async function exactText(file: File): Promise<string> {
  if (file.size > MAX_TEXT_BYTES)
    throw new VerificationError(text("verify.tooBig", { file: file.name }));
  return new TextDecoder("utf-8", { ignoreBOM: true }).decode(await file.arrayBuffer());
}

export class VerifyView {
  readonly #tasks = new TaskRunner(byId("verify-progress"));
  readonly #before = this.#slot("before", text("slot.original"), text("slot.projectHint"));
  readonly #after = this.#slot("after", text("slot.new"), text("slot.projectHint"));
  readonly #receipt = this.#slot("receipt", text("slot.receipt"), text("slot.receiptHint"));
  readonly #key = this.#slot("key", text("slot.key"), text("slot.keyHint"));

  constructor(private readonly host: Host) {}

  #slot(id: string, title: string, hint: string): Slot {
    const slot = new Slot(id, title, hint, () => void this.#verify(false));
    byId("slots").append(slot.node);
    return slot;
  }

  async take(files: File[]): Promise<void> {
    const projects: File[] = [];
    for (const file of files) {
      if (await isReceiptFile(file)) this.#receipt.set(file);
      else if ((await startOf(file)).startsWith("-----BEGIN")) this.#key.set(file);
      else projects.push(file);
    }
    // A first guess: the receipt tells which is which.
    projects.sort((a, b) => b.size - a.size);
    if (projects.length > 2) {
      byId("verdict").replaceChildren();
      this.#tasks.fail(text("error.tooManyFiles"), text("verify.tooMany"));
      return;
    }
    for (const file of projects) {
      if (this.#before.file && this.#after.file)
        for (const slot of [this.#before, this.#after]) slot.set(undefined);
      (this.#before.file ? this.#after : this.#before).set(file);
    }
    await this.#verify(true);
  }

  async #verify(dropped: boolean): Promise<void> {
    this.#tasks.cancel();
    byId("verdict").replaceChildren();
    const [before, after, receipt] = [this.#before.file, this.#after.file, this.#receipt.file];
    if (!before || !after || !receipt) return;
    const message = await this.#tasks.run(text("verify.failed"), async (task) => {
      const success = await this.#judge(...(await this.#sort(before, after, receipt, task)), task);
      // Dropped files had no places of the user's choosing.
      if (!dropped && (this.#before.file !== before || this.#after.file !== after))
        success.append(element("p", {}, text("verify.swapped")));
      return success;
    });
    if (message) byId("verdict").replaceChildren(message);
  }

  /** Moves a receipt that stands in a project's place to its own. */
  async #sort(before: File, after: File, receipt: File, task: Task): Promise<[File, File, File]> {
    if (!(await isReceiptFile(receipt))) {
      if (await isReceiptFile(before)) [before, receipt] = [receipt, before];
      else if (await isReceiptFile(after)) [after, receipt] = [receipt, after];
    }
    for (const file of [before, after]) {
      if ((await startOf(file)).startsWith('{"payloadType"'))
        throw new VerificationError(text("verify.notProject", { file: file.name }));
    }
    task.signal.throwIfAborted();
    this.#before.set(before);
    this.#after.set(after);
    this.#receipt.set(receipt);
    return [before, after, receipt];
  }

  async #judge(before: File, after: File, receiptFile: File, task: Task): Promise<HTMLElement> {
    const client = await this.host.connect(task);
    task.report(text("step.verifying"));
    const receipt = await exactText(receiptFile);
    const keyFile = this.#key.file;
    const ownKey = await client.capabilities(task.signal);
    const keys = [ownKey.publicKeyPem, ...(keyFile ? [await exactText(keyFile)] : [])];
    const claim = await openReceipt(receipt, keys);

    let original = await readVersion(before, true, task);
    if ((await digestProject(original)).program !== claim.before.program) {
      const other = await readVersion(after, true, task);
      if ((await digestProject(other)).program === claim.before.program) {
        task.signal.throwIfAborted();
        [original, before, after] = [other, after, before];
        this.#before.set(before);
        this.#after.set(after);
      }
    }
    const verdict = await verifyReceipt(
      receipt,
      keys,
      original,
      await readVersion(after, false, task),
    );
    const count = verdict.steps.reduce((sum, step) => sum + step.edits, 0);
    const isOwn = verdict.keyId === ownKey.keyId;
    const signer = isOwn ? this.host.signer : "other";
    return element(
      "div",
      { className: "success" },
      element("h2", {}, text("verify.verdict", { promise: promiseOf(verdict) })),
      element("p", {}, text("verify.changes", { before: before.name, after: after.name, count })),
      additionsNotice(verdict),
      faultNotice(verdict),
      !isOwn && element("p", {}, richText("verify.trustOwner")),
      element("p", { className: "hint" }, text(`signedBy.${signer}`, signerOf(verdict))),
    );
  }
}
