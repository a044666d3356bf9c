import { text } from "./text.js";

type Child = Node | string | false | undefined;

/** Builds an element. Strings become text nodes, so a project's text is never read as markup. */
export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<Omit<HTMLElementTagNameMap[Tag], "innerHTML" | "outerHTML">> = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const node = Object.assign(document.createElement(tag), properties);
  node.append(...children.filter((child) => child !== false && child !== undefined));
  return node;
}

export function button(label: string, onclick: () => void, className = ""): HTMLButtonElement {
  return element("button", { type: "button", className, onclick }, label);
}

export function progressBar(): HTMLProgressElement {
  return element("progress", { ariaLabel: text("step.progress") });
}

/** Shows `items` in ever larger pages: a large project can lose thousands of things. */
export function pagedList<Item>(
  items: readonly Item[],
  pageSize: number,
  render: (item: Item) => HTMLLIElement,
): HTMLElement {
  const list = element("ul");
  const more = button("", () => showPage()?.focus(), "more");
  function showPage(): HTMLLIElement | undefined {
    const shown = list.childElementCount;
    const end = shown + Math.max(shown, pageSize);
    // The button would take as much room as the last item or two.
    const page = items.slice(shown, items.length - end > 2 ? end : undefined).map(render);
    list.append(...page);
    const left = items.length - list.childElementCount;
    more.textContent = text("list.more", { count: left });
    more.hidden = left === 0;
    if (page[0]) page[0].tabIndex = -1;
    return page[0];
  }
  showPage();
  return element("div", { className: "paged" }, list, more);
}
