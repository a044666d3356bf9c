// What the page does, wherever its engine runs.
import { language, type PlainKey, richText, text } from "../ui/text.js";
import { byId } from "./by-id.js";
import { CompareView } from "./compare-view.js";
import type { Host } from "./host.js";
import { ShrinkView } from "./shrink-view.js";
import { isReceiptFile, VerifyView } from "./verify-view.js";

const VIEWS = ["shrink", "compare", "verify"] as const;

const currentView = () => VIEWS.find((name) => location.hash === `#${name}`) ?? "shrink";

function showView(): void {
  for (const name of VIEWS) byId(`${name}-view`).hidden = name !== currentView();
  for (const link of document.querySelectorAll("a")) {
    link.ariaCurrent = link.hash === `#${currentView()}` ? "page" : null;
  }
}

/** The build has filled index.html in English. */
function translate(): void {
  document.documentElement.lang = language;
  for (const node of document.querySelectorAll<HTMLElement>("[data-text], [data-label]")) {
    const keys = node.dataset as { text?: PlainKey; label?: PlainKey };
    if (keys.text) node.replaceChildren(richText(keys.text));
    if (keys.label) node.ariaLabel = text(keys.label);
  }
}

/** The whole window takes drops: a near miss would otherwise leave the page. */
function onDrop(take: (files: File[]) => Promise<void>): void {
  addEventListener("dragover", (event) => {
    event.preventDefault();
    document.body.classList.add("dragging");
  });
  addEventListener("dragleave", () => document.body.classList.remove("dragging"));
  addEventListener("drop", (event) => {
    event.preventDefault();
    document.body.classList.remove("dragging");
    void take([...(event.dataTransfer?.files ?? [])]);
  });
}

export function startPage(host: Host): void {
  translate();
  const views = {
    shrink: new ShrinkView(host),
    compare: new CompareView(host),
    verify: new VerifyView(host),
  };
  addEventListener("hashchange", showView);
  showView();
  onDrop(async (files) => {
    if ((await Promise.all(files.map(isReceiptFile))).includes(true)) location.hash = "#verify";
    await views[currentView()].take(files);
  });
}
