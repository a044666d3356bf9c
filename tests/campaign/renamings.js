// Proposals for the families that rename, by kind. Each thing is offered a fresh name, a near
// miss, a text of its target, the name of another of its sort, and a name with a meaning.

import { allBlocks } from "./blocks.js";

const SPRITE_MENUS = ["TO", "TOWARDS", "OBJECT", "TOUCHINGOBJECTMENU", "CLONE_OPTION"];

// prettier-ignore
const TRICKY = [
  "fresh", "new name", "αρχή", "1", "2 drums", "true", "size", "volume", "costume name", "Stage",
  "_mouse_", "_stage_", "next costume", "random backdrop", "last key pressed", "is compiled?",
  "toString", "\u2601 x", "tw:debugger;", "",
];

/** The texts of the project's fields with these names, and of its calls under "proccode". */
const textsIn = (project, fields) =>
  allBlocks(project)
    .flatMap(({ block }) => fields.map((it) => block.fields?.[it]?.[0] ?? block.mutation?.[it]))
    .filter((text) => typeof text === "string");

/** Proposes new names for things of a sort that blocks name in these `fields`. */
function renamer(fields, tricky, things) {
  return (target, random, project) => {
    const spelt = JSON.stringify(target).match(/(?<=\[(\d+,)?")[^"\\]*(?=")/g) ?? [];
    const rivals = [...new Set(textsIn(project, fields))];
    return things(target).flatMap(([id, name, ...first]) => {
      const old = String(name);
      const near = [old.toUpperCase(), `${old}2`, old.replace(/\d+$/, "")];
      const others = rivals.filter((it) => it !== old);
      const meaningful = random.chance(0.5) ? tricky : TRICKY;
      const names = [near, spelt, others, meaningful].flatMap((it) => random.pick(it) ?? []);
      return [`my ${old}`, ...names].map((it) => ({ id, values: [...first, it] }));
    });
  };
}

const entries = (table) => (target) =>
  Object.entries(target[table] ?? {}).map(([id, it]) => [id, Array.isArray(it) ? it[0] : it]);

const media = (list) => (target) => target[list].map(({ name }) => [name, name]);

const prototypes = ({ blocks }) =>
  Object.entries(blocks).filter(([, it]) => it?.opcode === "procedures_prototype" && it.mutation);

const argumentNames = ({ mutation }) =>
  [...String(mutation.argumentnames).matchAll(/"([^"]*)"/g)].map(([, name]) => name);

export const RENAMINGS = {
  variable_name: renamer(["VARIABLE", "PROPERTY"], ["size", "\u2601 x"], entries("variables")),
  list_name: renamer(["LIST"], TRICKY, entries("lists")),
  message_name: renamer(["BROADCAST_OPTION"], TRICKY, entries("broadcasts")),
  costume_name: renamer(["COSTUME", "BACKDROP"], ["1", "true"], media("costumes")),
  sound_name: renamer(["SOUND_MENU"], ["1", "true"], media("sounds")),
  sprite_name: renamer(SPRITE_MENUS, ["_mouse_", "_stage_"], ({ name }) => [["", name]]),
  custom_block_name: renamer(["proccode"], TRICKY, (target) =>
    prototypes(target).map(([id, it]) => [id, it.mutation.proccode]),
  ),
  argument_name: renamer(["VALUE"], ["last key pressed"], (target) =>
    prototypes(target).flatMap(([id, it]) => argumentNames(it).map((name) => [id, name, name])),
  ),
};
