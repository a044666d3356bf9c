// The one way to the words of the page and the plugin, which live in src/messages.
import { IntlMessageFormat } from "intl-messageformat";

import { CATALOGUES, type Placeholders } from "../gen/catalogues.js";

export type Key = keyof Placeholders;
/** The messages that take no values. */
export type PlainKey = { [K in Key]: Placeholders[K] extends [] ? K : never }[Key];

const ENGLISH = "en";

/** The reader's first language that has a catalogue: "pt-BR" takes "pt" if it has none of its own. */
export const language: string =
  ((globalThis.navigator as Navigator | undefined)?.languages ?? [])
    .flatMap((tag) => [tag, tag.replace(/-.*/, "")])
    .find((tag) => Object.hasOwn(CATALOGUES, tag)) ?? ENGLISH;

const formats = new Map<Key, IntlMessageFormat>();

function formatOf(key: Key): IntlMessageFormat {
  let format = formats.get(key);
  if (!format) {
    // An untranslated message needs the plural rules of English.
    const source = CATALOGUES[language]?.[key] ? language : ENGLISH;
    format = new IntlMessageFormat(CATALOGUES[source]?.[key] ?? key, source);
    formats.set(key, format);
  }
  return format;
}

export function text<K extends Key>(key: K, ...[values]: Placeholders[K]): string {
  return formatOf(key).format(values) as string;
}

const wrapIn = (tag: string, className: string) => (parts: (Node | string)[]) => {
  const node = Object.assign(document.createElement(tag), { className });
  node.append(...parts);
  return node;
};
const TAGS = { b: wrapIn("b", ""), code: wrapIn("code", ""), hint: wrapIn("span", "hint") };

/** A message with tags. Only the catalogue's own become elements: values stay text. */
export function richText<K extends Key>(key: K, ...[values]: Placeholders[K]): DocumentFragment {
  const fragment = new DocumentFragment();
  fragment.append(...[formatOf(key).format<Node>({ ...values, ...TAGS })].flat());
  return fragment;
}
