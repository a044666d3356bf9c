// What is drawn for a script, written out as text.
import assert from "node:assert/strict";
import { test } from "node:test";

import { importSources } from "./support/sdk.js";

const { toScript } = await importSources("blocks", "page/blocks/convert.ts");

function words(part) {
  if (part.isScript) return `{${part.blocks.map(words).join("; ")}}`;
  if (part.isInput) return part.isBoolean ? "<>" : `[${part.value}]`;
  if (!part.isBlock) return part.value ?? `@${part.name}`;
  const text = part.children.map(words).join(" ");
  return part.isBoolean ? `<${text}>` : part.isReporter ? `(${text})` : text;
}
const drawn = (blocks, alone = false) => words(toScript(blocks, "a", alone));
const number = (value) => [1, [4, value]];

test("slots are drawn in the editor's order, whatever the file's", () => {
  const blocks = {
    a: { opcode: "event_whenflagclicked", next: "b" },
    b: {
      opcode: "motion_gotoxy",
      next: "c",
      inputs: { Y: number(2), X: [3, [12, "score", "id"], [4, 0]] },
    },
    c: {
      opcode: "data_insertatlist",
      fields: { LIST: ["bag"] },
      inputs: { INDEX: number(1), ITEM: [3, "d"] },
    },
    d: { opcode: "operator_subtract", inputs: { NUM2: number(3), NUM1: number(5) } },
  };
  assert.equal(
    drawn(blocks),
    "{when @greenFlag clicked; go to x: (score) y: [2]; insert ([5] - [3]) at [1] of [bag]}",
  );
  assert.equal(drawn(blocks, true), "{when @greenFlag clicked}");
});

test("branches, empty conditions, menus and extensions", () => {
  const blocks = {
    a: { opcode: "control_if_else", inputs: { SUBSTACK2: [2, "b"] } },
    b: { opcode: "motion_goto", next: "d", inputs: { TO: [1, "c"] } },
    c: { opcode: "motion_goto_menu", shadow: true, fields: { TO: ["_mouse_"] } },
    d: { opcode: "pen_setPenSizeTo", next: "e", inputs: { SIZE: number(4) } },
    e: { opcode: "robot_dance", inputs: { BEATS: number(8) } },
  };
  assert.equal(
    drawn(blocks),
    "{if <> then {} else {go to [mouse-pointer]; set pen size to [4]; robot dance [8]}}",
  );
});

test("custom blocks", () => {
  const mutation = {
    proccode: "jump %s if %b",
    argumentids: '["h","c"]',
    argumentnames: '["height","safe"]',
  };
  const blocks = {
    a: { opcode: "procedures_definition", next: "c", inputs: { custom_block: [1, "b"] } },
    b: { opcode: "procedures_prototype", mutation },
    c: { opcode: "procedures_call", mutation, inputs: { h: number(9) } },
  };
  assert.equal(drawn(blocks), "{define jump (height) if <safe>; jump [9] if <>}");
});

test("a loose variable is a reporter, and a missing block is nothing", () => {
  assert.equal(drawn({ a: [12, "lives", "id", 0, 0] }), "{(lives)}");
  assert.equal(toScript({}, "constructor", false), undefined);
});

test("a script that is linked in circles is cut short", () => {
  const blocks = {
    a: { opcode: "control_repeat", next: "a", inputs: { TIMES: [3, "b"], SUBSTACK: [2, "a"] } },
    b: { opcode: "operator_add", inputs: { NUM1: [3, "b"], NUM2: [3, "b"] } },
  };
  assert.match(drawn(blocks), /· · ·/);
  assert.ok(drawn(blocks).length < 5000);
});
