// The headline, the sizes against Scratch's limit, and the downloads.
import type { Bytes, Optimization, Project, Upload } from "../sdk/index.js";
import { button, element } from "../ui/dom.js";
import { roomTakers } from "../ui/room.js";
import { richText, text } from "../ui/text.js";
import { formatBytes, formatPercent } from "../ui/words.js";
import { download } from "./files.js";

export interface Outcome {
  title: string;
  input: Project;
  inputBytes: number;
  result: Optimization;
  output: Bytes;
  outputName: string;
  jsonLimit: number;
  /** Whether it would fit with every box ticked. */
  canFit: boolean;
  /** Whether smaller pictures were asked for. */
  media: boolean;
  /** Of the engine that signed the result. */
  publicKeyPem: string;
}

const sizeOf = (upload?: Upload) => Number(upload?.uploadBytes ?? 0);

function pictureSaving({ savings }: Optimization): number {
  return Number(savings.find(({ family }) => family === "picture_encoding")?.assetBytes ?? 0);
}

function pictureNote(result: Optimization): HTMLElement {
  const saved = pictureSaving(result);
  const note =
    saved > 0
      ? text("summary.picturesSmaller", { size: formatBytes(saved) })
      : text("summary.picturesSame");
  return element("p", {}, note);
}

function headline({ title, inputBytes, result, output }: Outcome): string {
  const [before, after] = [sizeOf(result.before), sizeOf(result.after)];
  const isSmaller = result.verdict.steps.length > 0 && output.length < inputBytes;
  const picturesLead = isSmaller && pictureSaving(result) > before - after;
  if (after < before && !picturesLead) {
    return text("summary.scriptsSmaller", {
      title,
      percent: formatPercent(before - after, before),
    });
  }
  if (isSmaller) {
    return text("summary.fileSmaller", { title, size: formatBytes(inputBytes - output.length) });
  }
  return text("summary.nothing", { title });
}

function bars(before: number, after: number, limit: number): HTMLElement {
  // On the limit's scale, most projects would be a sliver.
  const showsLimit = before > limit / 10;
  const scale = showsLimit ? Math.max(before, limit) : before;
  const row = (name: "before" | "after", bytes: number) => {
    const fill = element("div", { className: `fill ${name}${bytes > limit ? " over" : ""}` });
    fill.style.width = `${(100 * bytes) / scale}%`;
    fill.style.setProperty("--from", String(before / bytes));
    const mark = element(
      "div",
      { className: "limit", hidden: !showsLimit },
      name === "before" && element("span", {}, text("summary.limit")),
    );
    mark.style.left = `${(100 * limit) / scale}%`;
    const size = { size: formatBytes(bytes), percent: formatPercent(bytes, limit) };
    return [
      element("b", {}, text(`summary.${name}`)),
      element("div", { className: "track" }, fill, mark),
      element("span", { className: "size" }, richText("summary.size", size)),
    ];
  };
  return element("div", { className: "bars" }, ...row("before", before), ...row("after", after));
}

function standing({ result: { before, after }, jsonLimit, canFit }: Outcome): HTMLElement {
  const limit = formatBytes(jsonLimit);
  if (after?.fitsScratch) {
    return before?.fitsScratch
      ? element("span", {}, richText("summary.fits", { limit }))
      : element("span", { className: "standing rescued" }, text("summary.rescued"));
  }
  const excess = sizeOf(after) + Number(after?.marginBytes ?? 0) - jsonLimit;
  const sentences = [
    excess > 0 && text("summary.over", { limit, excess: formatBytes(excess) }),
    Boolean(after?.largeAssets) && text("summary.largeAsset"),
    canFit && text("summary.canFit"),
  ];
  return element("span", { className: "standing over" }, sentences.filter(Boolean).join(" "));
}

export function summarize(outcome: Outcome): HTMLElement[] {
  const { input, inputBytes, result, output, outputName, jsonLimit } = outcome;
  const count = result.verdict.steps.reduce((sum, step) => sum + step.edits, 0);
  const keepsAll = !result.changes.some(({ visible }) => visible);
  const proof = text(keepsAll ? "summary.proofAllKept" : "summary.proof", { count });
  const sizes = { before: formatBytes(inputBytes), after: formatBytes(output.length) };
  const wholeFile = input.assets.length > 0 && text("summary.wholeFile", sizes);
  const howToLoad = element("p", { className: "hint" }, richText("summary.howToLoad"));
  return [
    element(
      "div",
      { className: "top" },
      element(
        "div",
        {},
        element("h2", { id: "headline", tabIndex: -1 }, headline(outcome)),
        element("p", { className: "proof" }, proof),
        outcome.media && pictureNote(result),
      ),
      element(
        "div",
        { className: "actions" },
        button(text("summary.downloadProject"), () => download(outputName, output), "primary"),
        button(text("summary.downloadReceipt"), () =>
          download(`${outputName}.receipt.json`, result.receipt),
        ),
      ),
    ),
    bars(sizeOf(result.before), sizeOf(result.after), jsonLimit),
    element("p", { className: "hint" }, standing(outcome), " ", wholeFile),
    element(
      "div",
      { hidden: result.largest.length === 0 },
      element("h3", {}, text("room.title")),
      roomTakers(result.largest),
    ),
    ...(outputName.endsWith(".sb3") ? [howToLoad] : []),
  ];
}
