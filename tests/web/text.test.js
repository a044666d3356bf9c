// The page and the plugin take all of their words from the catalogue.
import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { test } from "node:test";

import { checkTranslation, parseCatalogue, readCatalogues } from "../../client/web/catalogues.js";
import { save, WEB } from "./support/serve.js";

const require = createRequire(join(WEB, "package.json"));
const ts = require("typescript");
const english = readCatalogues().en;
const read = (path) => readFileSync(join(WEB, path), "utf8");
const sources = readdirSync(join(WEB, "src"), { recursive: true })
  .filter((path) => /^(page|plugin|ui)\/.*\.ts$/.test(path))
  .map((path) => `src/${path}`);

/** Words for machines that look like words for people. */
const NOT_PROSE = /^(Ed25519|Authorization|Bearer |\w+Error|connect-src 'none'|index\.html .*)$/;
const SHOWN_PROPERTY = /^(textContent|innerText|ariaLabel|alt|title|placeholder)$/;

/** Whether the value of `node` is put on show as it is. */
function isShown(node) {
  const { parent } = node;
  if (ts.isConditionalExpression(parent)) return node !== parent.condition && isShown(parent);
  if (ts.isPropertyAssignment(parent)) return SHOWN_PROPERTY.test(parent.name.getText());
  if (ts.isBinaryExpression(parent)) {
    const operator = parent.operatorToken.getText();
    if (operator === "=") return SHOWN_PROPERTY.test(parent.left.name?.text);
    return ["+", "&&", "||", "??"].includes(operator) && isShown(parent);
  }
  if (!ts.isCallExpression(parent) && !ts.isNewExpression(parent)) return false;
  const callee = parent.expression.name?.text ?? parent.expression.text;
  const place = parent.arguments.indexOf(node);
  if (callee === "element") return place >= 2;
  if (/^(button|paragraph|report|sentence|capitalize|Label)$/.test(callee)) return place === 0;
  return /^(append|replaceChildren|fail)$/.test(callee);
}

/** The literals of a source that a reader could see, and sentences that are glued to others. */
function strayText(source) {
  const found = [];
  (function visit(node) {
    if (ts.isImportDeclaration(node) || ts.isTypeNode(node)) return;
    if (ts.isPropertyAssignment(node) && node.name.getText() === "className") return;
    const isButtonClass = node.parent?.arguments?.[2] === node;
    if (isButtonClass && node.parent.expression.getText() === "button") return;
    const spans = node.templateSpans ?? [];
    const literals = ts.isStringLiteralLike(node) ? [node] : spans.map(({ literal }) => literal);
    for (const { text } of node.head ? [node.head, ...literals] : literals) {
      const isProse = /^\p{Lu}\p{Ll}+\b(?!-)|\p{Ll}{2} \p{L}/u.test(text) && !NOT_PROSE.test(text);
      if (isProse || (/\p{L}/u.test(text) && isShown(node))) found.push(text);
    }
    const isMessage = ts.isCallExpression(node) && node.expression.getText() === "text";
    const isGlued = node.parent?.operatorToken?.getText() === "+" || node.parent?.literal;
    if (isMessage && isGlued) found.push(node.getText());
    ts.forEachChild(node, visit);
  })(ts.createSourceFile("source.ts", source, ts.ScriptTarget.Latest, true));
  return found;
}

test("stray text is found in each of its forms", () => {
  for (const source of [
    'const title = "Done";',
    "const note = `${count} things to go`;",
    'element("p", {}, wanted && "yes");',
    'button(on ? "stop" : text("sound.play"), toggle);',
    "node.textContent = `${count}px`;",
    'element("img", { alt: "logo" });',
    'const both = text("slot.new") + text("slot.key");',
    'const both = `${text("slot.new")}: ${name}`;',
  ]) {
    assert.notDeepEqual(strayText(source), [], source);
  }
});

test("no source has text of its own", () => {
  // A style sheet, and the names of Scratch's inputs.
  const wordless = /panel-style|opcodes/;
  assert.ok(sources.length > 25);
  for (const path of sources.filter((path) => !wordless.test(path)))
    assert.deepEqual(strayText(read(path)), [], path);

  const html = read("src/page/index.html");
  assert.equal(html.replace(/<[^>]*>/g, "").trim(), "");
  assert.doesNotMatch(html, /\s(aria-label|alt|title|placeholder|value)="[^"]/);
  for (const [, key] of html.matchAll(/data-(?:text|label)="(.*?)"/g)) assert.ok(english[key], key);
  for (const name of readdirSync(join(WEB, "src/page/styles")))
    assert.doesNotMatch(read(`src/page/styles/${name}`), /content: "[^"]/);
});

test("every message is used", () => {
  const all = [...sources, "src/page/index.html", "bundle.js"].map(read).join("\n");
  // A key may also be put together, as `count.${noun}` is.
  const isUsed = (key) => all.includes(`"${key}"`) || all.includes(key.replace(/\..*/, ".${"));
  assert.deepEqual(
    Object.keys(english).filter((key) => !isUsed(key)),
    [],
  );
});

test("a translation that could fail on the page is refused", () => {
  for (const [translation, reason] of [
    [{ "slot.choice": "Wybierz" }, /"slot.choice": English has no such message/],
    [{ "shrink.failed": "{plik}" }, /has no plik/],
    [{ "slot.new": "<b>Nowa</b>" }, /has no <b>/],
    [{ "count.list": "{count, plural, one {# lista}}" }, /"count.list": MISSING_OTHER_CLAUSE/],
  ]) {
    assert.throws(() => checkTranslation(translation, english), reason);
  }
});

test("a catalogue is read as UTF-8, or not at all", () => {
  const json = '{"slot.choose": "Wähle"}';
  assert.deepEqual(parseCatalogue(Buffer.from(`\uFEFF${json}`)), JSON.parse(json));
  assert.throws(() => parseCatalogue(Buffer.from(json, "latin1")), /utf-8/);
});

/** The modules that format words, as a build with these translations would have them. */
async function importWords(translations) {
  const contents = `import { CATALOGUES } from "./gen/catalogues.ts";
    Object.assign(CATALOGUES, ${JSON.stringify(translations)});
    export default { ...require("./ui/text.ts"), ...require("./ui/words.ts") };`;
  const { outputFiles } = await require("esbuild").build({
    stdin: { contents, resolveDir: join(WEB, "src") },
    ...{ bundle: true, format: "esm", write: false },
  });
  return (await import(save("words.mjs", outputFiles[0].text))).default;
}

test("a translation has its own plurals and numbers, and English fills its gaps", async (t) => {
  const pl = { "count.list": "{count, plural, one {# lista} few {# listy} other {# list}}" };
  checkTranslation(pl, english);
  const navigator = { languages: ["tlh", "pl-PL", "en"] };
  Object.defineProperty(globalThis, "navigator", { value: navigator, configurable: true });
  t.after(() => delete globalThis.navigator);
  const { text, formatBytes } = await importWords({ pl });
  assert.deepEqual(
    [1, 22, 25].map((count) => text("count.list", { count })),
    ["1 lista", "22 listy", "25 list"],
  );
  assert.equal(text("count.sound", { count: 22 }), "22 sounds");
  assert.equal(formatBytes(1536), "1,5 KB");
});
