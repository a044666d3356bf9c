import { CertiBlock } from "../sdk/index.js";
import { byId } from "./by-id.js";
import { ShrinkView } from "./shrink-view.js";
import { isReceiptFile, VerifyView } from "./verify-view.js";

const client = new CertiBlock({ url: new URL(".", location.href).href });
const shrink = new ShrinkView(client);
const verify = new VerifyView(client);

const isVerifying = () => location.hash === "#verify";

function showView(): void {
  byId("shrink-view").hidden = isVerifying();
  byId("verify-view").hidden = !isVerifying();
  for (const link of document.querySelectorAll("a")) {
    link.ariaCurrent = (link.hash === "#verify") === isVerifying() ? "page" : null;
  }
}

async function takeFiles(files: File[]): Promise<void> {
  if ((await Promise.all(files.map(isReceiptFile))).includes(true)) location.hash = "#verify";
  await (isVerifying() ? verify.take(files) : shrink.take(files));
}

addEventListener("hashchange", showView);
showView();

// The whole window takes drops: a near miss would otherwise leave the page.
addEventListener("dragover", (event) => {
  event.preventDefault();
  document.body.classList.add("dragging");
});
addEventListener("dragleave", () => document.body.classList.remove("dragging"));
addEventListener("drop", (event) => {
  event.preventDefault();
  document.body.classList.remove("dragging");
  void takeFiles([...(event.dataTransfer?.files ?? [])]);
});
