// Turns a project's blocks into scratchblocks' model. Going round its text syntax means that no
// name can pose as syntax.
import type { Command } from "scratchblocks/syntax/commands.js";
import { Block, Icon, Input, Label, type Part, Script } from "scratchblocks/syntax/model.js";

import { text } from "../../ui/text.js";
import { shorten } from "../../ui/words.js";
import { at, type Json, keysOf, parseOrNothing, textOf } from "../outline.js";
import { commandOf, slotsOf } from "./opcodes.js";

// The budget also ends a script that is linked in a circle.
const MAX_STATEMENTS = 12;
const MAX_BLOCKS = 120;
const MAX_TEXT = 40;

// The first item of a block that is stored as an array.
const COLOR = 9;
const MESSAGE = 11;
const VARIABLE = 12;
const LIST = 13;

const MENU_WORDS = new Map(
  Object.entries({
    _edge_: text("block.edge"),
    _mouse_: text("block.mouse"),
    _myself_: text("block.myself"),
    _random_: text("block.random"),
    _stage_: text("block.stage"),
  }),
);
const SHOUTED_FIELDS = new Set(["EFFECT", "CURRENTMENU", "WHENGREATERTHANMENU"]);

/** Stands for blocks that are not drawn. */
export const ELLIPSIS = "· · ·";

const label = (value: Json) => new Label(shorten(textOf(value), MAX_TEXT));
const input = (shape: string, value: Json) => new Input(shape, shorten(textOf(value), MAX_TEXT));
const ellipsis = (shape: string) => new Block({ shape, category: "grey" }, [new Label(ELLIPSIS)]);
const isBranch = (name: string) => name.startsWith("SUBSTACK");

/** The stack that starts at `id`, or only that block where `alone` is set. */
export function toScript(blocks: Json, id: string, alone: boolean): Script | undefined {
  if (!at(blocks, id)) return undefined;
  const converter = new Converter(blocks);
  return alone ? new Script([converter.block(at(blocks, id), "stack")]) : converter.stack(id);
}

/** How many blocks are stacked from `id` down, as far as they would be drawn. */
export function stackHeight(blocks: Json, id: string): number {
  let height = 0;
  for (let block = at(blocks, id); block && height < MAX_STATEMENTS; ++height) {
    block = at(blocks, textOf(at(block, "next")));
  }
  return height;
}

class Converter {
  private statementsLeft = MAX_STATEMENTS;
  private blocksLeft = MAX_BLOCKS;

  constructor(private readonly blocks: Json) {}

  stack(first: Json): Script {
    const drawn: Block[] = [];
    for (let block = this.find(first); block; block = this.find(at(block, "next"))) {
      if (this.statementsLeft-- <= 0) return new Script([...drawn, ellipsis("stack")]);
      drawn.push(this.block(block, "stack"));
    }
    return new Script(drawn);
  }

  /** `shape` is used where the opcode does not tell. */
  block(block: Json, shape: string): Block {
    if (this.blocksLeft-- <= 0) return ellipsis(shape);
    if (Array.isArray(block)) {
      const category = block[0] === LIST ? "list" : "variables";
      return new Block({ shape: "reporter", category }, [label(block[1])]);
    }
    const opcode = textOf(at(block, "opcode"));
    const named = (shape: string, category: string, field: string) =>
      new Block({ shape, category }, [label(at(block, "fields", field, 0))]);
    switch (opcode) {
      case "data_variable":
        return named("reporter", "variables", "VARIABLE");
      case "data_listcontents":
        return named("reporter", "list", "LIST");
      case "argument_reporter_string_number":
        return named("reporter", "custom-arg", "VALUE");
      case "argument_reporter_boolean":
        return named("boolean", "custom-arg", "VALUE");
      case "procedures_definition":
        return this.definition(this.find(at(block, "inputs", "custom_block", 1)));
      case "procedures_call":
        return this.call(block, shape);
    }
    const command = commandOf(opcode);
    if (command) return this.stock(block, opcode, command);
    const slots = this.slotNames(block).map((name) => this.slot(block, name));
    const branches = keysOf(at(block, "inputs")).filter(isBranch);
    return new Block({ shape, category: "grey" }, [
      label(opcode.replaceAll("_", " ")),
      ...slots,
      ...branches.map((name) => this.branch(block, name)),
    ]);
  }

  private find(id: Json): Json {
    return typeof id === "string" ? at(this.blocks, id) : undefined;
  }

  private slotNames(block: Json): string[] {
    const names = [...keysOf(at(block, "fields")), ...keysOf(at(block, "inputs"))];
    return names.filter((name) => !isBranch(name)).slice(0, MAX_BLOCKS);
  }

  private stock(block: Json, opcode: string, { spec, inputs, shape, category }: Command): Block {
    const names = slotsOf(opcode) ?? this.slotNames(block);
    const parts = splitAround(spec, /(%\d|@\w+)/).map((word): Part => {
      if (word.startsWith("@")) return new Icon(word.slice(1));
      if (!/^%\d$/.test(word)) return new Label(word);
      const index = Number(word[1]) - 1;
      return this.slot(block, names[index] ?? "", inputs?.[index] === "%b");
    });
    if (shape.startsWith("c-block")) parts.push(this.branch(block, "SUBSTACK"));
    if (opcode === "control_if_else")
      parts.push(new Label(text("block.else")), this.branch(block, "SUBSTACK2"));
    const carriesOn = opcode === "control_stop" && this.find(at(block, "next"));
    return new Block({ shape: carriesOn ? "stack" : shape, category }, parts);
  }

  private branch(block: Json, name: string): Script {
    return this.stack(at(block, "inputs", name, 1));
  }

  private slot(block: Json, name: string, isBoolean = false): Part {
    const field = at(block, "fields", name, 0);
    if (field !== undefined) {
      return input("dropdown", SHOUTED_FIELDS.has(name) ? textOf(field).toLowerCase() : field);
    }
    const value = at(block, "inputs", name, 1);
    if (Array.isArray(value)) {
      if (value[0] === VARIABLE || value[0] === LIST) return this.block(value, "reporter");
      const isColor = value[0] === COLOR && /^#[0-9a-f]{6}$/i.test(textOf(value[1]));
      if (isColor) return input("color", value[1]);
      return input(value[0] === MESSAGE ? "number-dropdown" : "string", value[1]);
    }
    const inner = this.find(value);
    if (!inner) return input(isBoolean ? "boolean" : "string", "");
    const [menu] = keysOf(at(inner, "fields"));
    if (at(inner, "shadow") !== true || menu === undefined) {
      return this.block(inner, isBoolean ? "boolean" : "reporter");
    }
    const choice = textOf(at(inner, "fields", menu, 0));
    return input("number-dropdown", MENU_WORDS.get(choice) ?? choice);
  }

  private definition(prototype: Json): Block {
    const outline = signature(prototype, "argumentnames", (name, isBoolean) => {
      const shape = isBoolean ? "boolean" : "reporter";
      return new Block({ shape, category: "custom-arg" }, [label(name)]);
    });
    return new Block({ shape: "define-hat", category: "custom" }, [
      new Label(text("block.define")),
      new Block({ shape: "outline", category: "custom" }, outline),
    ]);
  }

  private call(block: Json, shape: string): Block {
    const slot = (id: string, isBoolean: boolean) => this.slot(block, id, isBoolean);
    return new Block({ shape, category: "custom" }, signature(block, "argumentids", slot));
  }
}

function splitAround(words: string, pattern: RegExp): string[] {
  return words
    .split(pattern)
    .map((word) => word.trim())
    .filter((word) => word !== "");
}

/** A custom block's words, with `argument` called on each item of its mutation's `list`. */
function signature(
  block: Json,
  list: string,
  argument: (item: string, isBoolean: boolean) => Part,
): Part[] {
  const items = parseOrNothing(textOf(at(block, "mutation", list)));
  let next = 0;
  return splitAround(textOf(at(block, "mutation", "proccode")), /(%[sbn])/)
    .slice(0, MAX_BLOCKS)
    .map((word) =>
      /^%[sbn]$/.test(word) ? argument(textOf(at(items, next++)), word === "%b") : label(word),
    );
}
