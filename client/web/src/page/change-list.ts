// What can go, sprite by sprite. A sprite's things are drawn only once it is opened.
import type { Change, Project, ProjectAsset } from "../sdk/index.js";
import { element, pagedList } from "../ui/dom.js";
import { removalsBySprite, type SpriteChanges, tidyingOf } from "../ui/changes.js";
import { text } from "../ui/text.js";
import { capitalize, formatList, sentence, shorten } from "../ui/words.js";
import { ELLIPSIS, stackHeight } from "./blocks/convert.js";
import { drawScript } from "./blocks/draw.js";
import { FILES } from "./build-facts.js";
import { picture, soundPlayer } from "./media.js";
import { at, type Json, textOf, wornCostumeFile } from "./outline.js";
import type { Ticks } from "./ticks.js";

const SPRITES_PER_PAGE = 12;
const THINGS_PER_PAGE = 6;
const OPEN_AT_FIRST = 3;

/** How each kind of change is counted, and the shelf that it stands on. */
const KINDS = new Map(
  Object.entries({
    script: { noun: "script", shelf: "script" },
    tail: { noun: "script", shelf: "script" },
    statement: { noun: "block", shelf: "script" },
    costume: { noun: "costume", shelf: "media" },
    merge: { noun: "costume", shelf: "media" },
    sound: { noun: "sound", shelf: "media" },
    comment: { noun: "comment", shelf: "plain" },
    variable: { noun: "variable", shelf: "plain" },
    list: { noun: "list", shelf: "plain" },
    message: { noun: "message", shelf: "plain" },
    monitor: { noun: "monitor", shelf: "plain" },
    file: { noun: "file", shelf: "plain" },
  } as const),
);
const OTHER_KIND = { noun: "change", shelf: "plain" } as const;
const ALL_KINDS = [...KINDS.values(), OTHER_KIND];
type Kind = (typeof ALL_KINDS)[number];

const kindOf = ({ kind }: Change): Kind => KINDS.get(kind) ?? OTHER_KIND;

/** The changes for each value of `key` that has any, in the order of KINDS. */
function groupBy<Key extends keyof Kind>(changes: Change[], key: Key): [Kind[Key], Change[]][] {
  const groups = new Map(ALL_KINDS.map((kind): [Kind[Key], Change[]] => [kind[key], []]));
  for (const change of changes) groups.get(kindOf(change)[key])?.push(change);
  return [...groups].filter(([, group]) => group.length > 0);
}

function thing(
  shelf: string,
  { description, reason }: Pick<Change, "description" | "reason">,
  illustration?: HTMLElement,
  tick?: HTMLElement,
): HTMLLIElement {
  // Comments and whole scripts speak for themselves.
  const named = !illustration || shelf === "media" || illustration.textContent.includes(ELLIPSIS);
  return element(
    "li",
    { className: shelf },
    illustration,
    named && element("p", { className: "what" }, capitalize(description)),
    element("p", { className: "hint" }, sentence(reason)),
    tick,
  );
}

const logo = () => element("img", { className: "thumbnail", src: FILES.icon, alt: "" });

export class ChangeList {
  /** Drawn once, so that a tick leaves open cards and the focus as they are. */
  readonly content: HTMLElement[];
  readonly #assets: Map<string, ProjectAsset>;
  readonly #outline: Json;
  readonly #ticks: Ticks;
  readonly #tidyingLines = element("ul");
  readonly #tidying: HTMLElement;

  constructor(input: Project, outline: Json, ticks: Ticks) {
    this.#assets = new Map(input.assets.map((asset) => [asset.name, asset]));
    this.#outline = outline;
    this.#ticks = ticks;
    const sprites = removalsBySprite(ticks.offered);
    const cards = pagedList(sprites, SPRITES_PER_PAGE, (sprite) =>
      element("li", {}, this.#sprite(sprite, sprites.indexOf(sprite) < OPEN_AT_FIRST)),
    );
    this.#tidying = this.#card(
      logo(),
      text("changes.tidying"),
      text("changes.tidyingNote"),
      sprites.length < OPEN_AT_FIRST,
      () => [this.#tidyingLines],
    );
    const nothing = element("p", { className: "card" }, text("changes.none"));
    this.content = [sprites.length > 0 ? cards : nothing, this.#tidying];
  }

  showTidying(changes: Change[]): void {
    const strays = changes.filter(({ visible, tidying }) => !visible && !tidying);
    const lines = [...tidyingOf(changes), ...strays];
    this.#tidyingLines.replaceChildren(...lines.map((line) => thing("plain", line)));
    this.#tidying.hidden = lines.length === 0;
  }

  #card(
    thumbnail: HTMLElement,
    title: string,
    note: string,
    openAtFirst: boolean,
    shelves: () => HTMLElement[],
  ): HTMLElement {
    const words = element(
      "div",
      {},
      element("h3", {}, title),
      element("p", { className: "hint" }, note),
    );
    const heading = element("summary", {}, thumbnail, words);
    const details = element("details", { className: "card", open: openAtFirst }, heading);
    const fill = () => {
      if (!details.open || details.childElementCount > 1) return;
      details.append(element("div", { className: "things" }, ...shelves()));
    };
    details.ontoggle = fill;
    fill();
    return details;
  }

  #sprite({ target, name, changes }: SpriteChanges, openAtFirst: boolean): HTMLElement {
    const sprite = at(this.#outline, "targets", target);
    const worn = this.#assets.get(wornCostumeFile(sprite));
    const thumbnail = target < 0 ? logo() : picture(worn, "thumbnail", "");
    const isStage = at(sprite, "isStage") === true;
    const tally = groupBy(changes, "noun").map(([noun, group]) =>
      text(`count.${isStage && noun === "costume" ? "backdrop" : noun}`, { count: group.length }),
    );
    const note = text("changes.canGo", { things: formatList(tally) });
    return this.#card(thumbnail, name, note, openAtFirst, () =>
      this.#shelves(changes, at(sprite, "blocks")),
    );
  }

  #shelves(changes: Change[], blocks: Json): HTMLElement[] {
    // Old projects hold hundreds of stray reporters, which would bury the real scripts.
    const height = ({ kind, id }: Change) => (kind === "script" ? stackHeight(blocks, id) : 1);
    return groupBy(changes, "shelf").map(([shelf, group]) =>
      pagedList(
        group.sort((a, b) => height(b) - height(a)),
        THINGS_PER_PAGE,
        (change) => thing(shelf, change, this.#illustration(change), this.#tick(change)),
      ),
    );
  }

  #tick(change: Change): HTMLElement {
    const ariaLabel = text("changes.takeOutThing", { thing: change.description });
    const box = element("input", { type: "checkbox", ariaLabel });
    box.onchange = () => this.#ticks.set([change], box.checked);
    const state = element("span");
    this.#ticks.watch(() => {
      box.checked = this.#ticks.has(change);
      if (this.#ticks.isNeeded(change)) state.textContent = text("changes.needed");
      else
        state.textContent = text(
          this.#ticks.isGone(change) ? "changes.takenOut" : "changes.takeOut",
        );
    });
    return element("label", { className: "tick" }, box, state);
  }

  #illustration({ kind, target, id, file, description }: Change): HTMLElement | undefined {
    const sprite = at(this.#outline, "targets", target);
    const asset = this.#assets.get(file);
    switch (kind) {
      case "script":
      case "statement":
      case "tail": {
        // A tail is located by the block above it, which stays.
        const first = kind === "tail" ? textOf(at(sprite, "blocks", id, "next")) : id;
        const script = drawScript(at(sprite, "blocks"), first, kind === "statement");
        return script && element("div", { className: "blocks" }, script);
      }
      case "costume":
      case "merge":
        return picture(asset, "picture", description);
      case "sound":
        return asset && soundPlayer(asset, description);
      case "comment": {
        const note = shorten(textOf(at(sprite, "comments", id, "text")), 300);
        return note === "" ? undefined : element("blockquote", { className: "note" }, note);
      }
      default:
        return undefined;
    }
  }
}
