// What went, sprite by sprite. A sprite's things are drawn only once it is opened.
import type { Change, Project, ProjectAsset } from "../sdk/index.js";
import { element, pagedList } from "../ui/dom.js";
import {
  capitalize,
  count,
  groupBySprite,
  sentence,
  shorten,
  type SpriteChanges,
} from "../ui/words.js";
import { drawScript } from "./blocks/draw.js";
import { picture, soundPlayer } from "./media.js";
import { at, type Json, textOf, wornCostumeFile } from "./outline.js";

const SPRITES_PER_PAGE = 12;
const THINGS_PER_PAGE = 6;
const OPEN_AT_FIRST = 3;

/** How each kind of change is shown, in this order. */
const SHELVES = [
  { style: "script", kinds: ["script", "statement"] },
  { style: "media", kinds: ["costume", "sound"] },
  { style: "plain", kinds: [] as string[] },
];
const NOUNS = new Map(
  Object.entries({
    script: "script",
    statement: "block",
    costume: "costume",
    sound: "sound",
    comment: "comment",
    variable: "variable",
    list: "list",
  }),
);

const styleOf = ({ kind }: Change) =>
  SHELVES.find(({ kinds }) => kinds.includes(kind))?.style ?? "plain";

function tally(changes: Change[]): string {
  const named = [...NOUNS]
    .map(([kind, noun]) => ({
      noun,
      amount: changes.filter((change) => change.kind === kind).length,
    }))
    .filter(({ amount }) => amount > 0);
  const others = changes.filter(({ kind }) => !NOUNS.has(kind)).length;
  if (others > 0)
    named.push({ noun: named.length > 0 ? "other change" : "change", amount: others });
  return named.map(({ amount, noun }) => count(amount, noun)).join(" · ");
}

export class ChangeList {
  readonly #assets: Map<string, ProjectAsset>;
  readonly #outline: Json;
  /** The sprites that the user opened or closed, which stay so when a box is ticked. */
  readonly #opened = new Map<number, boolean>();

  constructor(input: Project, outline: Json) {
    this.#assets = new Map(input.assets.map((asset) => [asset.name, asset]));
    this.#outline = outline;
  }

  render(changes: Change[]): HTMLElement {
    if (changes.length === 0) return element("p", { className: "card" }, "Nothing was taken out.");
    const sprites = groupBySprite(changes);
    return pagedList(sprites, SPRITES_PER_PAGE, (sprite) =>
      this.#sprite(sprite, sprites.indexOf(sprite) < OPEN_AT_FIRST),
    );
  }

  #sprite({ target, name, changes }: SpriteChanges, openAtFirst: boolean): HTMLLIElement {
    const worn = this.#assets.get(wornCostumeFile(at(this.#outline, "targets", target)));
    const heading = element(
      "summary",
      {},
      target < 0
        ? element("img", { className: "thumbnail", src: "icon.svg", alt: "" })
        : picture(worn, "thumbnail", ""),
      element(
        "div",
        {},
        element("h3", {}, name),
        element("p", { className: "hint" }, tally(changes)),
      ),
    );
    const details = element(
      "details",
      { className: "card", open: this.#opened.get(target) ?? openAtFirst },
      heading,
    );
    const fill = () => {
      if (details.open && details.childElementCount === 1) details.append(this.#things(changes));
    };
    heading.onclick = () => this.#opened.set(target, !details.open);
    details.ontoggle = fill;
    fill();
    return element("li", {}, details);
  }

  #things(changes: Change[]): HTMLElement {
    const shelves = SHELVES.map(({ style }) =>
      changes.filter((change) => styleOf(change) === style),
    )
      .filter((shelf) => shelf.length > 0)
      .map((shelf) => pagedList(shelf, THINGS_PER_PAGE, (change) => this.#thing(change)));
    return element("div", { className: "things" }, ...shelves);
  }

  #thing(change: Change): HTMLLIElement {
    return element(
      "li",
      { className: styleOf(change) },
      this.#illustration(change),
      element("p", { className: "what" }, capitalize(change.description)),
      element("p", { className: "hint" }, sentence(change.reason)),
    );
  }

  #illustration({ kind, target, id, file, description }: Change): HTMLElement | undefined {
    const sprite = at(this.#outline, "targets", target);
    const asset = this.#assets.get(file);
    switch (kind) {
      case "script":
      case "statement": {
        const script = drawScript(at(sprite, "blocks"), id, kind === "statement");
        return script && element("div", { className: "blocks" }, script);
      }
      case "costume":
        return picture(asset, "picture", description);
      case "sound":
        return asset && soundPlayer(asset, description);
      case "comment": {
        const text = shorten(textOf(at(sprite, "comments", id, "text")), 300);
        return text === "" ? undefined : element("blockquote", { className: "note" }, text);
      }
      default:
        return undefined;
    }
  }
}
