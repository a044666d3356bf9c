// Turns src/messages/LANGUAGE.json, in ICU MessageFormat, into a module whose types make the compiler
// check every key and placeholder.
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";

import { IntlMessageFormat } from "intl-messageformat";

/** @typedef {Record<string, string>} Catalogue */
/** @typedef {ReturnType<IntlMessageFormat["getAst"]>} Parts */

const FOLDER = join(import.meta.dirname, "src/messages");

/**
 * A message's placeholders, and its tags in angle brackets.
 * @param {Parts} parts
 * @returns {string[]}
 */
function namesIn(parts) {
  return parts.flatMap((part) => {
    if ("children" in part) return [`<${part.value}>`, ...namesIn(part.children)];
    const isPlaceholder = "value" in part && part.type !== 0; // Type 0 is plain text.
    const cases = "options" in part ? Object.values(part.options) : [];
    return [
      ...(isPlaceholder ? [part.value] : []),
      ...cases.flatMap(({ value }) => namesIn(value)),
    ];
  });
}

/** @param {string} message */
const namesOf = (message) => [...new Set(namesIn(new IntlMessageFormat(message, "en").getAst()))];

/**
 * Throws if a translation could fail on the page. It may leave messages out.
 * @param {Catalogue} translation
 * @param {Catalogue} english
 */
export function checkTranslation(translation, english) {
  for (const [key, message] of Object.entries(translation)) {
    try {
      if (!Object.hasOwn(english, key)) throw new Error("English has no such message");
      const stranger = namesOf(message).find((name) => !namesOf(english[key]).includes(name));
      if (stranger) throw new Error(`the English message has no ${stranger}`);
    } catch (cause) {
      throw new Error(`"${key}": ${/** @type {Error} */ (cause).message}`, { cause });
    }
  }
}

/**
 * A byte-order mark is dropped. Any other encoding than UTF-8 is refused, and not garbled.
 * @param {Uint8Array} bytes
 * @returns {Catalogue}
 */
export const parseCatalogue = (bytes) =>
  JSON.parse(new TextDecoder("utf-8", { fatal: true }).decode(bytes));

/** @returns {Record<string, Catalogue>} By language. */
export function readCatalogues() {
  const english = parseCatalogue(readFileSync(join(FOLDER, "en.json")));
  const names = readdirSync(FOLDER).filter((name) => name.endsWith(".json"));
  return Object.fromEntries(
    names.map((name) => {
      try {
        const catalogue = parseCatalogue(readFileSync(join(FOLDER, name)));
        checkTranslation(catalogue, english);
        return [Intl.getCanonicalLocales(basename(name, ".json"))[0], catalogue];
      } catch (cause) {
        throw new Error(`src/messages/${name}: ${/** @type {Error} */ (cause).message}`, { cause });
      }
    }),
  );
}

export function writeCatalogues() {
  const catalogues = readCatalogues();
  const signatures = Object.entries(catalogues.en).map(([key, message]) => {
    const fields = namesOf(message).filter((name) => !name.startsWith("<"));
    const values = `{ ${fields.map((name) => `${name}: string | number`).join("; ")} }`;
    return `  "${key}": [${fields.length > 0 ? values : ""}];\n`;
  });
  writeFileSync(
    join(import.meta.dirname, "src/gen/catalogues.ts"),
    `export interface Placeholders {\n${signatures.join("")}}\n` +
      "export const CATALOGUES: Record<string, Record<string, string>> = " +
      `${JSON.stringify(catalogues, null, 2)};\n`,
  );
}
