// Draws scripts. scratchblocks' own render() sets inline styles, which the page's content security
// policy forbids, and repeats every icon in every picture.
import { init, newView } from "scratchblocks/scratch3/index.js";
import style from "scratchblocks/scratch3/style.js";

import type { Json } from "../outline.js";
import { toScript } from "./convert.js";

const SCALE = 0.7;
const STYLE = "high-contrast";
let prepared = false;

function svg(className: string): SVGSVGElement {
  const node = document.createElementNS("http://www.w3.org/2000/svg", "svg");
  node.classList.add(className);
  return node;
}

function prepare(): void {
  if (prepared) return;
  prepared = true;
  init(window);
  const icons = svg("icon-store");
  icons.ariaHidden = "true";
  icons.append(...style.makeHighContrastIcons());
  document.body.append(icons);
}

/** The stack that starts at `id` in a sprite's `blocks`, or only that block with `alone`. */
export function drawScript(blocks: Json, id: string, alone: boolean): SVGSVGElement | undefined {
  const script = toScript(blocks, id, alone);
  if (!script) return undefined;
  prepare();
  const view = newView(script);
  view.measure();
  const picture = svg(`scratchblocks-style-scratch3-${STYLE}`);
  picture.append(view.draw(STYLE));
  const width = view.width + 4;
  picture.setAttribute("viewBox", `0 0 ${width} ${view.height}`);
  picture.setAttribute("width", String(width * SCALE));
  picture.setAttribute("height", String(view.height * SCALE));
  picture.role = "img";
  picture.ariaLabel = [...picture.querySelectorAll("text")].map((t) => t.textContent).join(" ");
  return picture;
}
