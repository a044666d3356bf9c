// The headline, the sizes against Scratch's limit, and the downloads.
import type { Bytes, Optimization, Project, SizeShare } from "../sdk/index.js";
import { button, element } from "../ui/dom.js";
import { capitalize, count, formatBytes, formatPercent } from "../ui/words.js";
import { download } from "./files.js";

export interface Outcome {
  title: string;
  input: Project;
  inputBytes: number;
  result: Optimization;
  output: Bytes;
  outputName: string;
  jsonLimit: number;
}

function headline({ title, input, inputBytes, result, output }: Outcome): string {
  const saved = input.json.length - result.project.json.length;
  if (saved > 0) return `“${title}” has ${formatPercent(saved, input.json.length)} less code!`;
  if (result.verdict.steps.length > 0 && output.length < inputBytes) {
    return `“${title}” is ${formatBytes(inputBytes - output.length)} smaller!`;
  }
  return `Nothing to take out of “${title}”`;
}

function bars(before: number, after: number, limit: number): HTMLElement {
  // On the limit's scale, most projects would be a sliver.
  const showsLimit = before > limit / 10;
  const scale = showsLimit ? Math.max(before, limit) : before;
  const row = (name: string, bytes: number) => {
    const fill = element("div", { className: `fill ${name}${bytes > limit ? " over" : ""}` });
    fill.style.width = `${(100 * bytes) / scale}%`;
    fill.style.setProperty("--from", String(before / bytes));
    const mark = element(
      "div",
      { className: "limit", hidden: !showsLimit },
      name === "before" && element("span", {}, "Limit"),
    );
    mark.style.left = `${(100 * limit) / scale}%`;
    const share = element(
      "span",
      { className: "hint" },
      ` · ${formatPercent(bytes, limit)} of the limit`,
    );
    return [
      element("b", {}, capitalize(name)),
      element("div", { className: "track" }, fill, mark),
      element("span", { className: "size" }, element("b", {}, formatBytes(bytes)), share),
    ];
  };
  return element("div", { className: "bars" }, ...row("before", before), ...row("after", after));
}

function standing(before: number, after: number, limit: number): HTMLElement {
  const rule = `Scratch's website saves up to ${formatBytes(limit).replace(".00", "")} of code.`;
  if (after > limit) {
    return element(
      "span",
      { className: "standing over" },
      `${rule} This is still ${formatBytes(after - limit)} too big.`,
    );
  }
  if (before <= limit) return element("span", {}, `${rule} `, element("b", {}, "Yours fits."));
  return element(
    "span",
    { className: "standing rescued" },
    `${rule} Yours was too big, and now it fits!`,
  );
}

function roomTakers(largest: SizeShare[]): HTMLElement[] {
  if (largest.length === 0) return [];
  const items = largest.map(({ description, bytes }) =>
    element("li", {}, `${capitalize(description)}: `, element("b", {}, formatBytes(Number(bytes)))),
  );
  return [
    element(
      "div",
      {},
      element("h3", {}, "What takes the room"),
      element("ul", { className: "largest" }, ...items),
    ),
  ];
}

export function summarize(outcome: Outcome): HTMLElement[] {
  const { input, inputBytes, result, output, outputName, jsonLimit } = outcome;
  const [before, after] = [input.json.length, result.project.json.length];
  const edits = result.verdict.steps.reduce((sum, step) => sum + step.edits, 0);
  const proof =
    edits > 0
      ? `✓ It plays the same: ${count(edits, "change")} proved safe.`
      : "✓ It plays the same.";
  const wholeFile = ` The whole file, with pictures and sounds, was ${formatBytes(inputBytes)} and is now ${formatBytes(output.length)}.`;
  return [
    element(
      "div",
      { className: "top" },
      element(
        "div",
        {},
        element("h2", { id: "headline", tabIndex: -1 }, headline(outcome)),
        element("p", { className: "proof" }, proof),
      ),
      element(
        "div",
        { className: "actions" },
        button("Download project", () => download(outputName, output), "primary"),
        button("Download receipt", () => download(`${outputName}.receipt.json`, result.receipt)),
      ),
    ),
    bars(before, after, jsonLimit),
    element(
      "p",
      { className: "hint" },
      standing(before, after, jsonLimit),
      input.assets.length > 0 && wholeFile,
    ),
    ...roomTakers(result.largest),
  ];
}
