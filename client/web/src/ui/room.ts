import type { SizeShare } from "../sdk/index.js";
import { element } from "./dom.js";
import { richText } from "./text.js";
import { capitalize, formatBytes, sentence } from "./words.js";

/** The largest parts of a project, each with what its author can do about it. */
export function roomTakers(largest: readonly SizeShare[]): HTMLElement {
  const items = largest.map(({ description, bytes, cure }) =>
    element(
      "li",
      {},
      richText("room.share", { part: capitalize(description), size: formatBytes(Number(bytes)) }),
      element("div", { className: "hint" }, sentence(cure)),
    ),
  );
  return element("ul", { className: "largest" }, ...items);
}
