// What a receipt from this device is worth, and the way to one from a server.
import { button, element } from "../../ui/dom.js";
import { richText, text } from "../../ui/text.js";
import { download } from "../files.js";
import type { Outcome } from "../summary.js";
import { TaskRunner } from "../task.js";
import { faultNotice, signerOf } from "../verdict.js";
import { askForSignature, parseAddress, type Signature } from "./server-signature.js";

const field = (label: string, input: HTMLInputElement) =>
  element("label", {}, element("span", {}, label), input);

function signedNotice(server: string, signature: Signature, outputName: string): HTMLElement {
  const { receipt, verdict, publicKeyPem } = signature;
  return element(
    "div",
    { className: "success" },
    element("h4", {}, text("signature.done", { server })),
    element("p", {}, text("signature.worth", signerOf(verdict))),
    faultNotice(verdict),
    element(
      "div",
      { className: "actions" },
      button(text("signature.receipt"), () => download(`${outputName}.receipt.json`, receipt)),
      button(text("signature.key"), () => download("server.pub.pem", publicKeyPem)),
    ),
  );
}

export class ReceiptPanel {
  keyIsKept = true;
  readonly #address = element("input", { required: true, inputMode: "url", spellcheck: false });
  readonly #token = element("input", { type: "password", pattern: "[ -~]*", autocomplete: "off" });
  readonly #progress = element("div");
  readonly #tasks = new TaskRunner(this.#progress);
  readonly #signed = element("div", { role: "status" });

  /** A signature is for one result, so it goes when that does. */
  reset(): void {
    this.#tasks.cancel();
    this.#signed.replaceChildren();
  }

  render(outcome: Outcome): HTMLElement {
    const { before, after } = outcome.result.rewrite;
    const files = [before, after].flatMap((program) => program?.assets ?? []);
    const count = files.filter(({ content }) => content).length;
    const form = element(
      "form",
      {},
      element("p", {}, richText("signature.whatIsSent", { count })),
      field(text("signature.address"), this.#address),
      field(text("signature.token"), this.#token),
      element("button", { className: "primary" }, text("signature.send")),
      element("p", { className: "hint" }, richText("signature.cors", { origin: location.origin })),
    );
    form.onsubmit = (event) => {
      event.preventDefault();
      void this.#send(outcome);
    };
    return element(
      "div",
      { className: "receipt" },
      element("p", { className: "hint" }, text("receipt.worth")),
      !this.keyIsKept && element("p", { role: "note" }, text("receipt.keyNotKept")),
      element(
        "details",
        {},
        element("summary", {}, text("receipt.more")),
        element("h3", {}, text("receipt.keyTitle")),
        element("p", {}, text("receipt.keyUse")),
        button(text("receipt.key"), () => download("device.pub.pem", outcome.publicKeyPem)),
        element("h3", {}, text("signature.title")),
        form,
        this.#progress,
        this.#signed,
      ),
    );
  }

  async #send({ input, result, outputName }: Outcome): Promise<void> {
    this.reset();
    const notice = await this.#tasks.run(text("signature.failed"), async ({ signal, report }) => {
      const server = {
        address: parseAddress(this.#address.value),
        token: this.#token.value.trim(),
      };
      report(text("step.signing", { server: server.address.host }));
      const signature = await askForSignature(server, input, result, signal);
      return signedNotice(server.address.host, signature, outputName);
    });
    if (notice) this.#signed.replaceChildren(notice);
  }
}
